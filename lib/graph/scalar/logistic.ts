import { INVERSE_FACTORIALS, LN2_STEPS } from './coefficients.ts';
import { type DoubleWord, twoSum, wideProduct, wideSum } from './double-word.ts';
import { scale } from './scaling.ts';

/** `1 / (1 + exp(-x))`, without overflow. */
export function sigmoid(x: number): number {
  const t = Math.exp(-Math.abs(x));
  return (x < 0 ? t : 1) / (1 + t);
}

/** `exp(x) - offset` to the precision of a double word, by Taylor's series after x = n ln 2 + r. */
function wideExpMinus(x: number, offset: 0 | 1): DoubleWord {
  const n = Math.round(x * Math.LOG2E);
  const r = wideSum(twoSum(x - n * LN2_STEPS[0], -n * LN2_STEPS[1]), [-n * LN2_STEPS[2], 0]);
  let series: DoubleWord = [0, 0];
  for (let k = INVERSE_FACTORIALS.length - 2; k >= 0; k -= 2)
    series = wideProduct(r, wideSum([INVERSE_FACTORIALS[k], INVERSE_FACTORIALS[k + 1]], series));
  const [hi, lo] = wideSum([1 - scale(offset, -n), 0], series);
  return [scale(hi, n), scale(lo, n)];
}

/** `log(exp(a) + exp(b))`, without overflow, and on double words where it is near 0. */
export function logAddExp(a: number, b: number): number {
  const high = Math.max(a, b);
  const low = Math.min(a, b);
  if (!Number.isFinite(low - high)) return high + 0;
  const [gap, gapError] = twoSum(low, -high);
  const t = Math.exp(gap);
  const y = t === 0 ? high + 0 : high + Math.log1p(t + t * gapError);
  if (2 * Math.abs(y) >= -high) return y;
  return Math.log1p(wideSum(wideExpMinus(high, 1), wideExpMinus(low, 0))[0]);
}
