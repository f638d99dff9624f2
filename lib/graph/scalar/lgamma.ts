import { LGAMMA, STIRLING, STIRLING_CONSTANT } from './coefficients.ts';
import { polynomial, widePolynomial } from './polynomial.ts';

/** Below this no float is near a zero, so the terms of the reflection formula do not cancel. */
const REFLECTION_LIMIT = -32;

/** For x >= 3. */
function byStirling(x: number): number {
  return (x - 0.5) * (Math.log(x) - 1) + (STIRLING_CONSTANT[0] + polynomial(1 / (x * x), STIRLING) / x);
}

/** For x < 3: gamma(x) = gamma(x + n) / (x (x + 1) ... (x + n - 1)), with x + n = 2 + t. */
function byRecurrence(x: number): number {
  let product = 1;
  let n = 0;
  for (; x + n < 1.5; n++) product *= x + n;
  const t = x + (n - 2);
  return t * widePolynomial(t, LGAMMA) - Math.log(Math.abs(product));
}

/** The natural logarithm of the magnitude of the gamma function. It is Infinity at the poles and at both infinities. */
export function lgamma(x: number): number {
  if (!Number.isFinite(x)) return Math.abs(x);
  if (x >= 3) return byStirling(x);
  if (x > REFLECTION_LIMIT) return byRecurrence(x);
  if (Number.isInteger(x)) return Infinity;
  return Math.log(Math.PI / Math.abs(x * Math.sin(Math.PI * (x - Math.round(x))))) - byStirling(-x);
}
