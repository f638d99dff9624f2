// The estimate of a condition number in the 1-norm, by Hager's method with Higham's last test vector: LAPACK's lacn2,
// as gecon, pocon and trcon use it.
import { Grid } from '../core/grid.ts';
import type { Strided } from '../core/strided.ts';
import { firstZeroPivot } from './substitution.ts';
import { Workspace } from './workspace.ts';

const MAX_STEPS = 5;

/** Overwrites a column with its product by the inverse of a matrix, or by the adjoint of that inverse. */
export type Inverse = (x: Strided, isAdjoint: boolean) => void;

/** `1 / (|A| |inverse(A)|)`, from the norm of A and the `factors` that hold its pivots and that `inverse` uses. */
export function reciprocalCondition(factors: Strided, norm: number, inverse: Inverse): number {
  if (factors.rows === 0) return 1;
  if (Number.isNaN(norm)) return NaN;
  if (norm === Infinity || firstZeroPivot(factors) >= 0) return 0;
  // Test vectors of this size have solutions in range, however large or small the matrix is.
  const scale = 2 ** Math.round(Math.log2(norm) / 2);
  const column = Workspace.temporary('rcond').uninitialized(factors.dtype, factors.rows, 1);
  const condition = (norm / scale) * scaledInverseNorm(column, scale, inverse);
  return condition < Infinity ? Math.min(1 / condition, 1) : 0;
}

/** A lower bound on `scale` times the norm of the inverse. It is a gradient ascent over the unit vectors. */
function scaledInverseNorm(column: Strided, scale: number, inverse: Inverse): number {
  const x = new Grid(column);
  const n = x.rows;
  const normOfSolution = (entry: (i: number) => number): number => {
    for (let i = 0; i < n; i++) x.set(i, 0, scale * entry(i));
    inverse(column, false);
    let sum = 0;
    for (let i = 0; i < n; i++) sum += x.abs(i, 0);
    return sum;
  };

  let estimate = normOfSolution(() => 1) / n;
  if (n === 1) return estimate;
  for (let step = 0, previous = -1; step < MAX_STEPS; step++) {
    replaceBySigns(x, scale);
    inverse(column, true);
    const steepest = largestEntry(x);
    if (steepest === previous) break;
    const next = normOfSolution((i) => Number(i === steepest));
    const hasIncreased = next > estimate;
    estimate = Math.max(estimate, next);
    if (!hasIncreased && step > 0) break;
    previous = steepest;
  }
  // Alternating signs and varied sizes cover the matrices on which the ascent stops at a poor local maximum.
  const alternating = normOfSolution((i) => (i % 2 === 0 ? 1 : -1) * (1 + i / (n - 1)));
  return Math.max(estimate, alternating / (1.5 * n));
}

function replaceBySigns(x: Grid, scale: number): void {
  for (let i = 0; i < x.rows; i++) {
    const size = x.abs(i, 0);
    if (size === 0) x.set(i, 0, scale);
    else x.set(i, 0, scale * (x.re(i, 0) / size), scale * (x.im(i, 0) / size));
  }
}

/** The row of the entry of a column that is largest in magnitude. */
export function largestEntry(x: Grid): number {
  let best = 0;
  for (let i = 1; i < x.rows; i++) if (x.abs(i, 0) > x.abs(best, 0)) best = i;
  return best;
}
