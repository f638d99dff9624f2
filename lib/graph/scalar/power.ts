/** 2 to an integer power, exactly. `2 ** n` is not exact for every subnormal result in every engine. */
export function powerOfTwo(exponent: number): number {
  return exponent < -1000 ? 2 ** (exponent + 200) * 2 ** -200 : 2 ** exponent;
}

/** `base ** exponent`, but exact or correctly rounded in the cases that people check by eye. */
export function power(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 1100) return base ** exponent;
  if (base === 10) return Number(`1e${exponent}`);
  return base === 2 ? powerOfTwo(exponent) : base ** exponent;
}
