// The plain loops that call a scalar function. A row has its own process, so V8 sees one function and inlines it.
import type { FloatArray } from '#harness';

/** Stores `fn` of each element of `x`. */
export function unaryLoop(fn: (x: number) => number, x: FloatArray, out: FloatArray): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = fn(x[i]);
  return out;
}

/** Stores `fn` of each pair of elements of `x` and `y`. */
export function binaryLoop(
  fn: (x: number, y: number) => number,
  x: FloatArray,
  y: FloatArray,
  out: FloatArray,
): FloatArray {
  for (let i = 0; i < out.length; i++) out[i] = fn(x[i], y[i]);
  return out;
}
