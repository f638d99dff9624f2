/** `floorDiv` as `FloorDiv`. */
export function capitalised(name: string): string {
  return name[0].toUpperCase() + name.slice(1);
}

/** `floorDiv` as `floor_div`, and `firstNaN` as `first_nan`. */
export function snakeCase(name: string): string {
  return name.replace('NaN', 'Nan').replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}
