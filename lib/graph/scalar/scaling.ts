/** The value `significand * 2 ** exponent`. */
export interface Scaled {
  readonly significand: number;
  readonly exponent: number;
}

const bits = new DataView(new ArrayBuffer(8));

function normalPowerOfTwo(exponent: number): number {
  bits.setUint32(0, (exponent + 1023) << 20);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** `x * 2 ** n` for any integer `n`, as C's `ldexp`. It rounds once unless `x` and the result are both extreme. */
export function scale(x: number, n: number): number {
  const clamped = Math.min(Math.max(n, -2044), 2044);
  const half = clamped >> 1;
  return x * normalPowerOfTwo(half) * normalPowerOfTwo(clamped - half);
}

/**
 * As C's `frexp`, but with 1 <= |significand| < 2. Zero, infinity and NaN are their own significands, and the
 * exponent of zero is so low that a product with it is below every other product.
 */
export function decompose(x: number): Scaled {
  if (x === 0) return { significand: x, exponent: -8192 };
  if (!Number.isFinite(x)) return { significand: x, exponent: 0 };
  const shift = Math.abs(x) < 1 ? 64 : 0;
  bits.setFloat64(0, scale(Math.abs(x), shift));
  const exponent = (bits.getUint32(0) >>> 20) - 1023 - shift;
  return { significand: scale(x, -exponent), exponent };
}
