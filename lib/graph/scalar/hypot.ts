import { twoProduct, twoSum } from './double-word.ts';
import { scale } from './scaling.ts';

/** An even `n` for which the squares of x / 2^n and y / 2^n can be summed without overflow or underflow. */
export function scalingExponent(x: number, y: number): number {
  const larger = Math.max(Math.abs(x), Math.abs(y));
  if (larger > 1e130) return 700;
  return larger < 1e-130 ? -700 : 0;
}

/** One step of Newton's method on the exact sum of the squares. */
function unscaledHypot(x: number, y: number): number {
  const [[xx, xxError], [yy, yyError]] = [twoProduct(x, x), twoProduct(y, y)];
  const [sum, sumError] = twoSum(xx, yy);
  const root = Math.sqrt(sum);
  const [square, squareError] = twoProduct(root, root);
  return root + (sum - square - squareError + (sumError + xxError + yyError)) / (2 * root);
}

/** `Math.hypot`, but exact on every Pythagorean triple. */
export function hypot(x: number, y: number): number {
  if (x === 0 || !Number.isFinite(x) || !Number.isFinite(y)) return Math.hypot(x, y);
  const exponent = scalingExponent(x, y);
  if (exponent === 0) return unscaledHypot(x, y);
  return scale(unscaledHypot(scale(x, -exponent), scale(y, -exponent)), exponent);
}
