// Copies of matrices and of their triangles, and identities.
import type { DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { matrixShape } from '../core/shape.ts';
import { type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { newStorage } from '../plan/storage.ts';

/** A plain loop copies this many elements sooner than a program does, and a run this long sooner than `set`. */
const FEW_ELEMENTS = 96;
const SHORT_RUN = 24;

/** Copies `source` into a float or complex `target` that it does not overlap. */
export function copyInto(caller: string, target: Strided, source: Strided): void {
  if (source.dtype !== target.dtype || source.rows * source.cols > FEW_ELEMENTS) {
    store(caller, target, arrayNode(source));
    return;
  }
  requireLive(caller, source);
  const to = new Grid(target);
  const from = new Grid(source);
  for (let i = 0; i < from.rows; i++) copyRun(to, from, i, 0, from.cols);
}

function copyRun(to: Grid, from: Grid, row: number, first: number, end: number): void {
  const { data, across, isComplex } = from;
  for (let j = first, x = from.at(row, j), y = to.at(row, j); j < end; j++, x += across, y += to.across) {
    to.data[y] = data[x];
    if (isComplex) to.data[y + 1] = data[x + 1];
  }
}

/** Sets the diagonal of a matrix to ones. */
export function withUnitDiagonal<S extends Strided>(matrix: S): S {
  const grid = new Grid(matrix);
  for (let i = 0; i < grid.rows && i < grid.cols; i++) grid.set(i, i, 1);
  return matrix;
}

/** A new matrix with ones on its diagonal. */
export function newIdentity(caller: string, dtype: DType, rows: number, cols = rows): Resizable {
  return withUnitDiagonal(newStorage(caller, dtype, matrixShape(rows, cols)));
}

/** A new matrix with one triangle of a row-major one, the diagonal included, and zeros elsewhere. */
export function triangleOf(caller: string, work: Strided, triangle: 'lower' | 'upper'): Resizable {
  const result = newStorage(caller, work.dtype, work);
  const [to, from] = [new Grid(result), new Grid(work)];
  for (let i = 0; i < work.rows; i++) {
    const first = triangle === 'lower' ? 0 : Math.min(i, work.cols);
    const end = triangle === 'lower' ? Math.min(i + 1, work.cols) : work.cols;
    if (end - first <= SHORT_RUN) copyRun(to, from, i, first, end);
    else to.data.set(from.data.subarray(from.at(i, first), from.at(i, end)), to.at(i, first));
  }
  return result;
}
