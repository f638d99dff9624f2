// Views of dense storage. Nothing here copies an element.

import { requireIndex, requireInteger } from './arguments.ts';
import { LanewiseError, unexpected } from './errors.ts';
import { requireWithin, type Selection } from './selection.ts';
import { matrixShape, vectorShape } from './shape.ts';
import { limitedShape } from './sizes.ts';
import { layout, requireLive, type Strided } from './strided.ts';

/** A matrix with rows and columns exchanged. A vector counts as a row, and so becomes a column. */
export function transposed(matrix: Strided): Strided {
  const { rows, cols, offset, rowStride, colStride } = matrix;
  return layout(matrix, matrixShape(cols, rows), offset, colStride, rowStride);
}

/** The selected rows and columns of a matrix. */
export function block(caller: string, matrix: Strided, rows: Selection, cols: Selection): Strided {
  requireWithin(caller, rows, matrix.rows);
  requireWithin(caller, cols, matrix.cols);
  const offset = rows.count * cols.count === 0 ? 0 : positionOf(matrix, rows.start, cols.start);
  const rowStride = matrix.rowStride * (rows.count > 1 ? rows.step : 1);
  const colStride = matrix.colStride * (cols.count > 1 ? cols.step : 1);
  return layout(matrix, limitedShape(caller, rows.count, cols.count), offset, rowStride, colStride);
}

/** The block of `rows` by `cols` at (`top`, `left`). It reaches the edges unless stated, and is not checked. */
export function part(
  a: Strided,
  top: number,
  left: number,
  rows = a.rows - top,
  cols = a.cols - left,
): Strided {
  const { dtype, memory, rowStride, colStride } = a;
  const offset = a.offset + top * rowStride + left * colStride;
  return { dtype, memory, rank: 2, rows, cols, offset, rowStride, colStride };
}

/** Row `index` of a matrix, as a vector. */
export function rowOf(caller: string, matrix: Strided, index: number): Strided {
  const offset = positionOf(matrix, requireIndex(caller, index, matrix.rows), 0);
  return run(matrix, offset, matrix.colStride, matrix.cols);
}

/** Column `index` of a matrix, as a vector. */
export function columnOf(caller: string, matrix: Strided, index: number): Strided {
  return rowOf(caller, transposed(matrix), index);
}

/** The length of diagonal `k`, which lies above the main one if `k` is positive. */
export function diagonalLength(caller: string, rows: number, cols: number, k: number): number {
  requireInteger(caller, 'k', k);
  if (k !== 0 && (k <= -rows || k >= cols)) {
    const expectation = `a diagonal of a ${rows}x${cols} matrix, from ${1 - rows} to ${cols - 1}`;
    throw unexpected('BOUNDS', caller, expectation, k);
  }
  return Math.min(rows + Math.min(k, 0), cols - Math.max(k, 0));
}

/** Diagonal `k` of a matrix, as a vector. */
export function diagonalOf(caller: string, matrix: Strided, k = 0): Strided {
  const length = diagonalLength(caller, matrix.rows, matrix.cols, k);
  const offset = positionOf(matrix, Math.max(-k, 0), Math.max(k, 0));
  return run(matrix, offset, matrix.rowStride + matrix.colStride, length);
}

/** The elements at the first selected row and column, the second row and column, and so on. */
export function lineOf(caller: string, matrix: Strided, rows: Selection, cols: Selection): Strided {
  if (rows.count !== cols.count) {
    const detail = `expected selections of as many rows as columns, but got ${rows.count} and ${cols.count}.`;
    throw new LanewiseError('SHAPE', caller, detail);
  }
  return diagonalOf(caller, block(caller, matrix, rows, cols));
}

/** A matrix each of whose `count` rows is `vector`. */
export function asRows(vector: Strided, count: number): Strided {
  return layout(vector, matrixShape(count, vector.cols), vector.offset, 0, vector.colStride);
}

/** A vector as a matrix of one row. */
export function asRow(vector: Strided): Strided {
  return asRows(vector, 1);
}

/** A matrix as it is, and a vector as its only row. */
export function asMatrix(storage: Strided): Strided {
  return storage.rank === 1 ? asRow(storage) : storage;
}

/** A vector as a matrix of one column. */
export function asColumn(vector: Strided): Strided {
  return transposed(vector);
}

/** The elements of a matrix, row after row, as a vector; or undefined if no one stride goes through them. */
export function asVector(matrix: Strided): Strided | undefined {
  const { rows, cols, offset, rowStride, colStride } = matrix;
  if (cols === 1) return run(matrix, offset, rowStride, rows);
  return rows <= 1 || cols === 0 || rowStride === cols * colStride
    ? run(matrix, offset, colStride, rows * cols)
    : undefined;
}

/** Whether neighbours in a column of the matrix lie closer in memory than neighbours in a row. */
export function runsDownColumns({ rows, cols, rowStride, colStride }: Strided): boolean {
  return rows > 1 && (cols === 1 || (rowStride !== 0 && Math.abs(rowStride) < Math.abs(colStride)));
}

/** Where element (i, j) is. */
export function positionOf({ offset, rowStride, colStride }: Strided, i: number, j: number): number {
  return offset + i * rowStride + j * colStride;
}

/** Where element (i, j) is, if it exists. */
export function checkedPosition(caller: string, matrix: Strided, i: number, j: number): number {
  requireLive(caller, matrix);
  return positionOf(matrix, requireIndex(caller, i, matrix.rows), requireIndex(caller, j, matrix.cols));
}

function run(matrix: Strided, offset: number, stride: number, length: number): Strided {
  return layout(matrix, vectorShape(length), length === 0 ? 0 : offset, 0, length > 1 ? stride : 1);
}
