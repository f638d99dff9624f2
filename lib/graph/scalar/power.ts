import { twoProduct, twoSum } from './double-word.ts';

/** 2 to an integer power, exactly. `2 ** n` is not exact for every subnormal result in every engine. */
export function powerOfTwo(exponent: number): number {
  return exponent < -1000 ? 2 ** (exponent + 200) * 2 ** -200 : 2 ** exponent;
}

/**
 * `(1 + d) ** exponent` for |d| < 2^-20, as the exponential of a double word. V8's own is off by hundreds of ULP
 * there once the exponent passes 2^31.
 */
function powerNearOne(d: number, exponent: number): number {
  const [product, productError] = twoProduct(exponent, d);
  const [hi, lo] = twoSum(product, productError - product * d * (1 / 2 - d * (1 / 3 - d / 4)));
  const leading = Math.exp(hi);
  return Number.isFinite(leading) ? leading + leading * lo : leading;
}

/** `base ** exponent`, but exact or correctly rounded for integer powers of 2 and 10, and accurate for bases near 1. */
export function power(base: number, exponent: number): number {
  const d = Math.abs(base) - 1;
  if (Math.abs(exponent) > 2 ** 31 && Math.abs(exponent) < 2 ** 64 && Math.abs(d) < 2 ** -20) {
    return Math.sign(base) ** exponent * powerNearOne(d, exponent);
  }
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 1100) return base ** exponent;
  if (base === 10) return Number(`1e${exponent}`);
  return base === 2 ? powerOfTwo(exponent) : base ** exponent;
}
