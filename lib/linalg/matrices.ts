// Copies of matrices and of their triangles, and identities.

import { newStorage } from '../backend/storage.ts';
import type { DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { matrixShape } from '../core/shape.ts';
import { isContiguous, type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';

/** Up to this many elements, a plain loop is faster than a call of the evaluator. */
const FEW_ELEMENTS = 96;

/** Up to this order, a deep comparison sees the factors of a band as dense matrices. */
export const MOST_COMPARED_DENSELY = 1024;

/** Copies `source` into a float or complex `target` that it does not overlap. */
export function copyInto(caller: string, target: Strided, source: Strided): void {
  const isFew = source.rows * source.cols <= FEW_ELEMENTS;
  if (source.dtype !== target.dtype || !(isFew || (isContiguous(source) && isContiguous(target)))) {
    store(caller, target, arrayNode(source));
    return;
  }
  requireLive(caller, source);
  const to = new Grid(target);
  const from = new Grid(source);
  if (isFew) for (let i = 0; i < from.rows; i++) copyRow(to, from, i);
  else copyRun(to, to.at(0, 0), from, from.at(0, 0), from.rows * from.cols);
}

function copyRow(to: Grid, from: Grid, row: number): void {
  const { data, across, cols, isComplex } = from;
  for (let j = 0, x = from.at(row, 0), y = to.at(row, 0); j < cols; j++, x += across, y += to.across) {
    to.data[y] = data[x];
    if (isComplex) to.data[y + 1] = data[x + 1];
  }
}

/** Copies `count` contiguous elements, between two indices of the grids' data. */
function copyRun(to: Grid, toIndex: number, from: Grid, fromIndex: number, count: number): void {
  to.data.set(from.data.subarray(fromIndex, fromIndex + (from.isComplex ? 2 * count : count)), toIndex);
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
  const to = new Grid(result);
  const from = new Grid(work);
  // Short rows are contiguous. One copy and a fill for each is then quicker than a copy for each.
  const isCopiedWhole = isContiguous(work);
  if (isCopiedWhole) copyInto(caller, result, work);
  for (let i = 0; i < work.rows; i++) {
    const first = triangle === 'lower' ? 0 : Math.min(i, work.cols);
    const end = triangle === 'lower' ? Math.min(i + 1, work.cols) : work.cols;
    if (!isCopiedWhole) copyRun(to, to.at(i, first), from, from.at(i, first), end - first);
    else if (triangle === 'lower') to.data.fill(0, to.at(i, end), to.at(i, work.cols));
    else to.data.fill(0, to.at(i, 0), to.at(i, first));
  }
  return result;
}
