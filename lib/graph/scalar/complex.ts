// Complex arithmetic with the special cases of C99's Annex G, by the same formulas as src/math/complex.
import type { Complex } from '../../core/dtype.ts';
import { twoProduct, twoSum } from './double-word.ts';
import { scalingExponent } from './hypot.ts';
import { signBit } from './ieee.ts';
import { decompose, type Scaled, scale } from './scaling.ts';

const MIN_NORMAL = 2.2250738585072014e-308;
const MAX_INTEGER_EXPONENT = 64;
const ONE: Complex = { re: 1, im: 0 };

const signOf = (x: number): number => (signBit(x) ? -1 : 1);
const isZero = (z: Complex): boolean => z.re === 0 && z.im === 0;
const hasFiniteParts = (z: Complex): boolean => Number.isFinite(z.re) && Number.isFinite(z.im);
const isInSafeRange = (x: number): boolean => x === 0 || (Math.abs(x) > 1e-140 && Math.abs(x) < 1e140);
const needsNoScaling = (z: Complex): boolean => isInSafeRange(z.re) && isInSafeRange(z.im);
const times = (z: Complex, factor: number): Complex => ({ re: z.re * factor, im: z.im * factor });

/** The textbook product. */
export function mul(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** The textbook product, with each step rounded to float32. */
export function mul32(a: Complex, b: Complex): Complex {
  const round = Math.fround;
  return { re: round(a.re * b.re) - round(a.im * b.im), im: round(a.re * b.im) + round(a.im * b.re) };
}

/** `a * b + c * d`, at the exponent of the larger product. */
function scaledDot(a: number, b: number, c: number, d: number): Scaled {
  const [first, second] = [scaledProduct(a, b), scaledProduct(c, d)];
  const exponent = Math.max(first.exponent, second.exponent);
  const aligned = (term: Scaled): number => scale(term.significand, term.exponent - exponent);
  return { significand: aligned(first) + aligned(second), exponent };
}

function scaledProduct(a: number, b: number): Scaled {
  const [x, y] = [decompose(a), decompose(b)];
  return { significand: x.significand * y.significand, exponent: x.exponent + y.exponent };
}

/** `limit * a / b`, with the exponents kept apart until the end. */
function scaledQuotient(a: Complex, b: Complex, limit: number): Complex {
  const norm = scaledDot(b.re, b.re, b.im, b.im);
  const overNorm = (part: Scaled): number =>
    scale((part.significand / norm.significand) * limit, part.exponent - norm.exponent);
  return {
    re: overNorm(scaledDot(a.re, b.re, a.im, b.im)),
    im: overNorm(scaledDot(a.im, b.re, -a.re, b.im)),
  };
}

function directionOfInfinity(z: Complex): Complex {
  const part = (x: number): number => signOf(x) * (Math.abs(x) === Infinity ? 1 : 0);
  return { re: part(z.re), im: part(z.im) };
}

/** The quotient, with the limits of C99's Annex G. Neither part overflows or underflows early. */
export function div(a: Complex, b: Complex): Complex {
  if (isZero(b)) return times(a, 1 / b.re);
  if (needsNoScaling(a) && needsNoScaling(b)) {
    const norm = b.re * b.re + b.im * b.im;
    return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
  }
  if (isInfinite(a) && hasFiniteParts(b)) return scaledQuotient(directionOfInfinity(a), b, Infinity);
  if (isInfinite(b) && hasFiniteParts(a)) return scaledQuotient(a, directionOfInfinity(b), 0);
  return scaledQuotient(a, b, 1);
}

function unscaledAbs(z: Complex): number {
  return Math.sqrt(z.re * z.re + z.im * z.im);
}

/** The modulus. It is Infinity if one part is infinite, even if the other is NaN. */
export function abs(z: Complex): number {
  if (isInfinite(z)) return Infinity;
  const exponent = scalingExponent(z.re, z.im);
  return exponent === 0 ? unscaledAbs(z) : scale(unscaledAbs(times(z, scale(1, -exponent))), exponent);
}

/** The root in the right half plane. The sign of a zero imaginary part picks the side of the branch cut. */
export function sqrt(z: Complex): Complex {
  if (Math.abs(z.im) === Infinity) return { re: Infinity, im: z.im };
  if (isZero(z)) return { re: 0, im: z.im };
  const exponent = scalingExponent(z.re, z.im);
  const scaled = times(z, scale(1, -exponent));
  const larger = scale(Math.sqrt((Math.abs(scaled.re) + abs(scaled)) / 2), exponent / 2);
  const smaller = Math.abs(z.im) / (2 * larger);
  return z.re < 0 ? { re: smaller, im: signOf(z.im) * larger } : { re: larger, im: signOf(z.im) * smaller };
}

/** e to the power of `z`. */
export function exp(z: Complex): Complex {
  if (z.im === 0) return { re: Math.exp(z.re), im: z.im };
  if (Math.abs(z.re) === Infinity && !Number.isFinite(z.im)) {
    return z.re < 0 ? { re: 0, im: signOf(z.im) * 0 } : { re: Infinity, im: NaN };
  }
  const unit = { re: Math.cos(z.im), im: Math.sin(z.im) };
  if (!(z.re > 709)) return times(unit, Math.exp(z.re));
  // A part may be finite though the modulus is not. Taking 709 from the exponent is exact.
  const steps = z.re > 1418 ? 2 : 1;
  const partial = times(unit, Math.exp(709));
  return times(steps === 2 ? times(partial, Math.exp(709)) : partial, Math.exp(z.re - 709 * steps));
}

/** For a modulus whose square neither overflows nor underflows. */
function unscaledLogOfAbs(z: Complex): number {
  const [[xx, xxError], [yy, yyError]] = [twoProduct(z.re, z.re), twoProduct(z.im, z.im)];
  const [sum, sumError] = twoSum(xx, yy);
  const [errors, errorsError] = twoSum(xxError, yyError);
  if (sum < 0.5 || sum > 2) return (Math.log(sum) + (sumError + errors) / sum) / 2;
  // Near the unit circle t = |z|^2 - 1 is summed from its largest terms, so that each cancellation is exact.
  const [leading, leadingError] = twoSum(sum - 1, sumError);
  const [t, tError] = twoSum(leading, errors);
  return (Math.log1p(t) + (tError + leadingError + errorsError) / sum) / 2;
}

function logOfAbs(z: Complex): number {
  if (isZero(z) || !hasFiniteParts(z)) return Math.log(abs(z));
  if (scalingExponent(z.re, z.im) === 0) return unscaledLogOfAbs(z);
  const [x, y] = [Math.abs(z.re), Math.abs(z.im)];
  return Math.log(Math.max(x, y)) + Math.log1p((Math.min(x, y) / Math.max(x, y)) ** 2) / 2;
}

/** The principal logarithm. The sign of a zero imaginary part picks the side of the branch cut. */
export function log(z: Complex): Complex {
  return { re: logOfAbs(z), im: Math.atan2(z.im, z.re) };
}

/** `z ** n` by repeated squaring. It never multiplies by 1, which would lose the signs of zeros. */
function integerPower(z: Complex, n: number): Complex {
  let product: Complex | undefined;
  for (let rest = n, square = z; rest > 0; rest >>= 1, square = mul(square, square)) {
    if (rest % 2 === 1) product = product ? mul(product, square) : square;
  }
  return product ?? ONE;
}

/** The principal power. Small integer powers are products, and so exact where those are. */
export function pow(base: Complex, exponent: Complex): Complex {
  if (exponent.im === 0 && Number.isInteger(exponent.re) && Math.abs(exponent.re) <= MAX_INTEGER_EXPONENT) {
    const power = integerPower(base, Math.abs(exponent.re));
    const size = Math.abs(power.re) + Math.abs(power.im);
    if (size >= MIN_NORMAL && size < Infinity) return exponent.re < 0 ? div(ONE, power) : power;
  }
  return isZero(base) && exponent.re > 0 ? { re: 0, im: 0 } : exp(mul(exponent, log(base)));
}

/** Whether either part is infinite, whatever the other is. */
export function isInfinite(z: Complex): boolean {
  return Math.abs(z.re) === Infinity || Math.abs(z.im) === Infinity;
}
