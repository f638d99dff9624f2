// Band LU and Cholesky (LAPACK gbtf2, gbtrs and pbtf2) and substitution (BLAS tbsv and tpsv), as operations on rows.
import { skewed } from '../../core/bands.ts';
import { Grid } from '../../core/grid.ts';
import { transposed } from '../../core/matrix-views.ts';
import { partsOf, type Strided } from '../../core/strided.ts';
import { type Structured, storedAt } from '../../core/structured.ts';
import { divideRow, exchangeRows, subtractRow } from './rows.ts';
import { findPivot } from './solvers.ts';

/** `Routines.substituteBand`. */
export function substituteBand(b: Strided, a: Structured, isConjugated: boolean): void {
  const [x, data, n] = [new Grid(b), partsOf(a), a.rows];
  const [width, sign] = [x.isComplex ? 2 : 1, isConjugated ? -1 : 1];
  const imaginary = (at: number): number => (width === 2 ? sign * data[at + 1] : 0);
  for (let step = 0; step < n; step++) {
    const i = a.high <= 0 ? step : n - 1 - step;
    for (let j = Math.max(0, i + a.low); j < n && j <= i + a.high; j++) {
      const at = width * storedAt(a, i, j);
      if (j !== i) subtractRow(x, i, j, 0, data[at], imaginary(at));
    }
    const pivot = width * storedAt(a, i, i);
    if (a.rest !== 'unit') divideRow(x, i, 0, data[pivot], imaginary(pivot));
  }
}

/** `Routines.luBand`. */
export function luBand(a: Structured, swaps: Strided): void {
  const [rows, columns, n] = [new Grid(skewed(a)), new Grid(transposed(skewed(a))), a.rows];
  // One past the last column that the swaps so far have filled.
  let filled = 0;
  for (let j = 0; j < n; j++) {
    const end = Math.min(n, j - a.low + 1);
    const pivot = findPivot(rows, j, end);
    swaps.memory.data[swaps.offset + j] = pivot - j;
    filled = Math.max(filled, Math.min(n, pivot + a.high + a.low + 1));
    if (pivot !== j) exchangeRows(rows, j, pivot, j, filled);
    if (rows.abs(j, j) !== 0) divideRow(columns, j, j + 1, rows.re(j, j), rows.im(j, j), end);
    for (let k = j + 1; k < filled; k++) subtractRow(columns, k, j, j + 1, rows.re(j, k), rows.im(j, k), end);
  }
}

/** `Routines.eliminateBand`. */
export function eliminateBand(b: Strided, factor: Structured, swaps: Strided, isAdjoint: boolean): void {
  const [x, lower, n] = [new Grid(b), new Grid(skewed(factor)), factor.rows];
  for (let step = 0; step < n; step++) {
    const j = isAdjoint ? n - 1 - step : step;
    const pivot = j + Number(swaps.memory.data[swaps.offset + j]);
    if (!isAdjoint && pivot !== j) exchangeRows(x, j, pivot);
    for (let i = j + 1; i < n && i <= j - factor.low; i++) {
      if (isAdjoint) subtractRow(x, j, i, 0, lower.re(i, j), -lower.im(i, j));
      else subtractRow(x, i, j, 0, lower.re(i, j), lower.im(i, j));
    }
    if (isAdjoint && pivot !== j) exchangeRows(x, j, pivot);
  }
}

/** `Routines.choleskyBand`. */
export function choleskyBand(a: Structured): number {
  const columns = new Grid(transposed(skewed(a)));
  for (let j = 0; j < a.rows; j++) {
    const end = Math.min(a.rows, j - a.low + 1);
    if (columns.re(j, j) <= 0) return j;
    columns.set(j, j, Math.sqrt(columns.re(j, j)));
    divideRow(columns, j, j + 1, columns.re(j, j), 0, end);
    for (let k = j + 1; k < end; k++) subtractRow(columns, k, j, k, columns.re(j, k), -columns.im(j, k), end);
  }
  return -1;
}
