// Fused multiply-add emulated by rounding to odd (Boldo and Melquiond), as in src/math/fma.h.
import { type DoubleWord, twoProduct, twoSum } from './double-word.ts';
import { decompose, scale } from './scaling.ts';

const bits = new DataView(new ArrayBuffer(8));

/**
 * Rounds an inexact double word to the neighbour with an odd last bit, so that a later rounding to fewer bits
 * sees on which side of a tie it lies.
 */
function roundToOdd([hi, lo]: DoubleWord): number {
  bits.setFloat64(0, hi);
  if (lo === 0 || !Number.isFinite(lo) || bits.getUint8(7) % 2 === 1) return hi;
  bits.setBigUint64(0, bits.getBigUint64(0) + (hi < 0 === lo < 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

/** `a * b + c` rounded correctly, and a value with the sign of its error, barring overflow and underflow. */
function unscaledFma(a: number, b: number, c: number): DoubleWord {
  const [product, productError] = twoProduct(a, b);
  const [sum, sumError] = twoSum(c, product);
  return twoSum(sum, roundToOdd(twoSum(sumError, productError)));
}

/** The same for finite operands of any size with a nonzero product, by way of their significands. */
function scaledFma(a: number, b: number, c: number): number {
  const [x, y, z] = [decompose(a), decompose(b), decompose(c)];
  const exponent = x.exponent + y.exponent;
  const gap = z.exponent - exponent;
  if (gap > 60) return c;
  // An addend that is far below the product's last bit only breaks ties, so its size does not matter.
  const [sum, error] = unscaledFma(x.significand, y.significand, scale(z.significand, Math.max(gap, -120)));

  // A subnormal result is rounded a second time, and may meet a tie that the first rounding made.
  const result = scale(sum, exponent);
  const dropped = sum - scale(result, -exponent);
  if (Math.abs(dropped) !== scale(1, -1075 - exponent) || !(dropped * error > 0)) return result;
  return Math.sign(sum) * Math.abs(scale(sum + dropped, exponent));
}

/** `a * b + c`, rounded once. */
export function fma(a: number, b: number, c: number): number {
  const size = Math.abs(a * b);
  if (size > 1e-270 && size + Math.abs(a) + Math.abs(b) + Math.abs(c) < 1e299) return unscaledFma(a, b, c)[0];
  if (a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return a * b + c;
  return Number.isFinite(c) ? scaledFma(a, b, c) : c;
}

/** `a * b + c` for float32 operands, as a number that `Math.fround` rounds correctly. */
export function fma32(a: number, b: number, c: number): number {
  return roundToOdd(twoSum(a * b, c));
}
