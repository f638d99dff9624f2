import { ERF, ERFC } from './coefficients.ts';
import { polynomial, widePolynomial } from './polynomial.ts';

/** erfc(a) for a >= 1/2. */
function tail(a: number): number {
  if (a > 28) return 0;
  // The square of a float32 is exact, and the rest of a^2 is below 2^-13, so its rounding does not show.
  const head = Math.fround(a);
  const factor = widePolynomial((a - 3) / (a + 3), ERFC) / (a + 0.5);
  return Math.exp(-head * head) * (factor + factor * Math.expm1((head - a) * (head + a)));
}

/** The error function. */
export function erf(x: number): number {
  return Math.abs(x) < 1 ? x + x * polynomial(x * x, ERF) : Math.sign(x) * (1 - tail(Math.abs(x)));
}

/** `1 - erf(x)`, accurate where that is tiny. */
export function erfc(x: number): number {
  if (Math.abs(x) < 0.5) return 1 - x - x * polynomial(x * x, ERF);
  return x < 0 ? 2 - tail(-x) : tail(x);
}
