// Decimal digits to the nearest float64, without making a string: Clinger's fast path where the digits and the power
// of ten are both exact, and otherwise a double-double product with a rounding test.

/** The powers of ten that float64 holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_: unknown, k: number): number => Number(`1e${k}`));

/** With powers up to this, and 31 digits, no term of a double-double product overflows or turns subnormal. */
const MAX_POWER = 270;

/** The double-double product has a relative error below 2^-90. This leaves a margin. */
const RELATIVE_ERROR = 2 ** -85;

/** Up to four digits at a time go into the head while it is below this, which keeps it below 2^53. */
export const HEAD_LIMIT = 9e11;

/** The most digits that the tail holds exactly. */
const TAIL_DIGITS = 15;

/** Each power of ten from -MAX_POWER up, as the sum of two floats. A pair is computed when it is first needed. */
const powers = new Float64Array(2 * (2 * MAX_POWER + 1));

/**
 * The float64 nearest to `(head * 10^tailDigits + tail) * 10^power`. It is NaN where correct rounding is not certain: for
 * more digits than head and tail hold, near the ends of the range, and next to a tie. There is a tail only past `HEAD_LIMIT`.
 */
export function nearestFloat(head: number, tail: number, tailDigits: number, power: number): number {
  if (tailDigits > TAIL_DIGITS || power < -MAX_POWER || power > MAX_POWER) return Number.NaN;
  const shift = EXACT_POWERS[tailDigits];
  const digits = head * shift;
  // With both operands exact, one operation rounds once.
  if (digits + tail < 2 ** 53 && power >= -22 && power <= 22)
    return power < 0 ? (digits + tail) / EXACT_POWERS[-power] : (digits + tail) * EXACT_POWERS[power];

  const slot = 2 * (power + MAX_POWER);
  if (powers[slot] === 0) computePower(power, slot);
  const scale = powers[slot];
  const digitsLow = productError(head, shift, digits) + tail;
  const high = digits * scale;
  const low = productError(digits, scale, high) + (digits * powers[slot + 1] + digitsLow * scale);
  const errorBound = high * RELATIVE_ERROR;
  const above = high + (low + errorBound);
  return above === high + (low - errorBound) ? above : Number.NaN;
}

/** `a * b - product` exactly, where `product` is the rounded `a * b`: Dekker's method, on halves of 26 bits. */
function productError(a: number, b: number, product: number): number {
  const aSpread = 134217729 * a;
  const bSpread = 134217729 * b;
  const aHigh = aSpread - (aSpread - a);
  const bHigh = bSpread - (bSpread - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** 10^power is 5^power * 2^power, and the first factor is taken as an integer of 128 bits or more. */
function computePower(power: number, slot: number): void {
  const fives = 5n ** BigInt(Math.abs(power));
  const shift = power < 0 ? fives.toString(2).length + 128 : 0;
  const whole = power < 0 ? (1n << BigInt(shift)) / fives : fives;
  const high = Number(whole);
  const low = Number(whole - BigInt(high));
  const [unit, twos] = [Number(1n << BigInt(shift)), Number(1n << BigInt(Math.abs(power)))];
  powers[slot] = power < 0 ? high / unit / twos : high * twos;
  powers[slot + 1] = power < 0 ? low / unit / twos : low * twos;
}
