// The rank test of least squares: an estimate, by inverse iteration, of the smallest singular value of R.
import { Grid } from '../core/grid.ts';
import type { Strided } from '../core/strided.ts';
import { largestEntry } from './condition.ts';
import { limitsOf } from './scaling.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';
import type { Workspace } from './workspace.ts';

/**
 * A column of a tall matrix that depends on the others, or -1, given its R in the upper triangle of `r`. Householder QR
 * errs in each column by a few roundings of that column's length, so the columns are scaled to length 1, and the
 * smallest singular value must exceed such errors.
 */
export function dependentColumnOf(workspace: Workspace, r: Strided): number {
  const unit = withUnitColumns(workspace, r);
  return unit
    ? dependentColumn(workspace, unit, limitsOf(r.dtype).epsilon * (8 + 4 * Math.sqrt(r.rows)))
    : -1;
}

/** R with each column that is not zero scaled to length 1; or undefined if it is not finite, and so gives NaN. */
function withUnitColumns(workspace: Workspace, r: Strided): Strided | undefined {
  const n = r.cols;
  const unit = workspace.uninitialized(r.dtype, n, n);
  const [from, to] = [new Grid(r), new Grid(unit)];
  const [peaks, lengths] = [new Array<number>(n).fill(Number.MIN_VALUE), new Array<number>(n).fill(0)];
  for (let i = 0; i < n; i++) for (let j = i; j < n; j++) peaks[j] = Math.max(peaks[j], from.abs(i, j));
  if (!peaks.every(Number.isFinite)) return undefined;
  for (let i = 0; i < n; i++) for (let j = i; j < n; j++) lengths[j] += (from.abs(i, j) / peaks[j]) ** 2;
  for (let j = 0; j < n; j++) lengths[j] = peaks[j] * Math.max(Math.sqrt(lengths[j]), 1);
  for (let i = 0; i < n; i++) {
    for (let j = i; j < n; j++) to.set(i, j, from.re(i, j) / lengths[j], from.im(i, j) / lengths[j]);
  }
  return unit;
}

/** A column that lies within `tolerance` of the span of the others, or -1. */
function dependentColumn(workspace: Workspace, unit: Strided, tolerance: number): number {
  const triangle = new Grid(unit);
  for (let j = 0; j < unit.cols; j++) if (triangle.abs(j, j) <= tolerance) return j;

  // R can be nearly singular with no small pivot. A step of inverse iteration from an irregular vector detects that.
  const column = workspace.uninitialized(unit.dtype, unit.cols, 1);
  const x = new Grid(column);
  for (let i = 0; i < x.rows; i++) x.set(i, 0, Math.sin(i + 1));
  substituteAdjoint(unit, UPPER, column);
  const before = lengthOf(x);
  substitute(unit, UPPER, column);
  return x.rows === 0 || before / lengthOf(x) > tolerance ? -1 : largestEntry(x);
}

function lengthOf(x: Grid): number {
  let squares = 0;
  for (let i = 0; i < x.rows; i++) squares += x.abs(i, 0) ** 2;
  return Math.sqrt(squares);
}
