// The operations of IEEE 754 that `Math` lacks.

const bits = new DataView(new ArrayBuffer(8));

/** Whether `x` is below zero or is -0. JavaScript does not keep the sign of a NaN, which counts as positive. */
export function signBit(x: number): boolean {
  return x < 0 || Object.is(x, -0);
}

/** The magnitude of `magnitude` with the sign of `sign`. */
export function copySign(magnitude: number, sign: number): number {
  return signBit(sign) ? -Math.abs(magnitude) : Math.abs(magnitude);
}

/** Whether `x` is either infinity. */
export function isInfinite(x: number): boolean {
  return Math.abs(x) === Infinity;
}

/** The nearest integer, and of two the even one. */
export function roundEven(x: number): number {
  const up = Math.round(x);
  return up - x === 0.5 && up % 2 !== 0 ? up - 1 : up;
}

/** `nextAfter` in a float type of `bytes` bytes. Floats of one sign are in the order of their bits. */
function adjacent(x: number, toward: number, bytes: 4 | 8): number {
  if (!(x < toward || x > toward)) return Number.isNaN(x) ? x : toward;
  const start = x === 0 ? copySign(0, toward) : x;
  const step = toward > x === signBit(start) ? -1 : 1;
  if (bytes === 4) {
    bits.setFloat32(0, start);
    bits.setUint32(0, bits.getUint32(0) + step);
    return bits.getFloat32(0);
  }
  bits.setFloat64(0, start);
  const low = bits.getUint32(4) + step;
  bits.setUint32(4, low);
  bits.setUint32(0, bits.getUint32(0) + Math.floor(low / 2 ** 32));
  return bits.getFloat64(0);
}

/** The float64 next to `x` in the direction of `toward`, or `toward` if they are equal. */
export function nextAfter(x: number, toward: number): number {
  return adjacent(x, toward, 8);
}

/** The same among float32s. */
export function nextAfter32(x: number, toward: number): number {
  return adjacent(x, toward, 4);
}
