// The unblocked routines of the dense solvers: BLAS trsm, and LAPACK laswp, getf2, potf2, lange and rot.
import { type Complex, DTYPES } from '../../core/dtype.ts';
import { Grid } from '../../core/grid.ts';
import { transposed } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { allocateDoubles } from '../common/unaligned.ts';
import { divideRow, exchangeRows, subtractRow } from './rows.ts';

/** `Routines.substitute`. */
export function substitute(b: Strided, lower: Strided, isUnit: boolean, isConjugated: boolean): void {
  const [x, triangle] = [new Grid(b), new Grid(lower)];
  const sign = isConjugated ? -1 : 1;
  for (let i = 0; i < x.rows; i++) {
    for (let k = 0; k < i; k++) subtractRow(x, i, k, 0, triangle.re(i, k), sign * triangle.im(i, k));
    if (!isUnit) divideRow(x, i, 0, triangle.re(i, i), sign * triangle.im(i, i));
  }
}

/** `Routines.swapRows`. */
export function swapRows(a: Strided, swaps: Strided, isBackwards: boolean): void {
  const grid = new Grid(a);
  for (let step = 0; step < swaps.cols; step++) {
    const i = isBackwards ? swaps.cols - 1 - step : step;
    const distance = Number(swaps.memory.data[swaps.offset + i]);
    if (distance !== 0) exchangeRows(grid, i, i + distance);
  }
}

/** `Routines.luPanel`. */
export function luPanel(a: Strided, swaps: Strided): void {
  const [rows, columns] = [new Grid(a), new Grid(transposed(a))];
  for (let j = 0; j < a.cols; j++) {
    const pivot = findPivot(rows, j);
    swaps.memory.data[swaps.offset + j] = pivot - j;
    exchangeRows(rows, j, pivot);
    if (rows.abs(j, j) !== 0) divideRow(columns, j, j + 1, rows.re(j, j), rows.im(j, j));
    for (let i = j + 1; i < a.rows; i++) subtractRow(rows, i, j, j + 1, rows.re(i, j), rows.im(i, j));
  }
}

/** The row, from the diagonal to below `end`, of the first NaN in column `j`, or else of the largest |re| + |im|. */
export function findPivot(a: Grid, j: number, end = a.rows): number {
  let [pivot, peak] = [j, 0];
  for (let i = j; i < end; i++) {
    const size = Math.abs(a.re(i, j)) + Math.abs(a.im(i, j));
    if (Number.isNaN(size)) return i;
    if (size > peak) [pivot, peak] = [i, size];
  }
  return pivot;
}

/** `Routines.choleskyBlock`. */
export function choleskyBlock(a: Strided): number {
  const columns = new Grid(transposed(a));
  for (let j = 0; j < a.cols; j++) {
    for (let k = 0; k < j; k++) subtractRow(columns, j, k, j, columns.re(k, j), -columns.im(k, j));
    if (columns.re(j, j) <= 0) return j;
    columns.set(j, j, Math.sqrt(columns.re(j, j)));
    divideRow(columns, j, j + 1, columns.re(j, j), 0);
  }
  return -1;
}

/** `Routines.norm1`. */
export function norm1(a: Strided, isHermitian: boolean): number {
  const grid = new Grid(a);
  const sums = allocateDoubles('norm1', a.cols);
  for (let i = 0; i < a.rows; i++) {
    const count = isHermitian ? i : a.cols;
    let total = 0;
    for (let j = 0; j < count; j++) {
      const size = grid.abs(i, j);
      sums[j] += size;
      total += size;
    }
    // Row i, up to the diagonal, is also how column i starts.
    if (isHermitian) sums[i] = total + Math.abs(grid.re(i, i));
  }
  return sums.reduce((peak, sum) => Math.max(peak, sum), 0);
}

/** `Routines.rotate`. */
export function rotate(x: Strided, y: Strided, cosine: number, sine: Complex): void {
  const [first, second] = [new Grid(x), new Grid(y)];
  const { round } = DTYPES[x.dtype];
  const [c, re, im] = [round(cosine), round(sine.re), first.isComplex ? round(sine.im) : 0];
  /** `c u + (p v + q w)`, with each operation rounded as in a formula. */
  const mix = (u: number, p: number, v: number, q: number, w: number): number =>
    round(c * u) + (first.isComplex ? round(round(p * v) + round(q * w)) : round(p * v));
  for (let j = 0; j < x.cols; j++) {
    const [ur, ui, vr, vi] = [first.re(0, j), first.im(0, j), second.re(0, j), second.im(0, j)];
    first.set(0, j, mix(ur, re, vr, -im, vi), mix(ui, re, vi, im, vr));
    second.set(0, j, mix(vr, -re, ur, -im, ui), mix(vi, -re, ui, im, ur));
  }
}
