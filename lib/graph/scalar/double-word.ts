// Error-free transformations of sums and products, as in double-double arithmetic.

/** The unevaluated sum `hi + lo`, where `hi` is that sum rounded. */
export type DoubleWord = readonly [hi: number, lo: number];

/** `a + b` exactly (Knuth). */
export function twoSum(a: number, b: number): DoubleWord {
  const sum = a + b;
  const bPart = sum - a;
  return [sum, a - (sum - bPart) + (b - bPart)];
}

/** The high 26 bits of `x` (Veltkamp's splitting). */
function splitHigh(x: number): number {
  const scaled = x * (2 ** 27 + 1);
  return scaled - (scaled - x);
}

/** `a * b` exactly, for factors below 2^996 whose product neither overflows nor nears underflow (Dekker). */
export function twoProduct(a: number, b: number): DoubleWord {
  const product = a * b;
  const aHi = splitHigh(a);
  const bHi = splitHigh(b);
  return [product, aHi * bHi - product + aHi * (b - bHi) + (a - aHi) * bHi + (a - aHi) * (b - bHi)];
}

/** `a + b`, with an error of about 2^-105 of the larger. */
export function wideSum(a: DoubleWord, b: DoubleWord): DoubleWord {
  const [sum, error] = twoSum(a[0], b[0]);
  return twoSum(sum, error + (a[1] + b[1]));
}

/** `a * b`, within the limits of `twoProduct`. */
export function wideProduct(a: DoubleWord, b: DoubleWord): DoubleWord {
  const [product, error] = twoProduct(a[0], b[0]);
  return twoSum(product, error + (a[0] * b[1] + a[1] * b[0]));
}
