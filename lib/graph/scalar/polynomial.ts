/** `c[first] + c[first + 1] x + ...`, by Horner's rule. */
export function polynomial(x: number, c: readonly number[], first = 0): number {
  let sum = 0;
  for (let k = c.length - 1; k >= first; k--) sum = sum * x + c[k];
  return sum;
}

/** The same, where the first two entries of `c` are its constant term as a double word. */
export function widePolynomial(x: number, c: readonly number[]): number {
  return c[0] + (c[1] + x * polynomial(x, c, 2));
}
