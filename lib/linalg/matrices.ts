// New matrices for the solvers: those that they work in, and those that they hand back.
import { DTYPES, type DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { matrixShape } from '../core/shape.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { newStorage } from '../plan/storage.ts';
import { part } from './blocks.ts';

const CACHE_LINE = 64;

/** Row-major zeros. Long rows lie an odd number of cache lines apart, so a column spreads over the whole cache. */
export function workspace(caller: string, dtype: DType, rows: number, cols: number): Strided {
  const perLine = CACHE_LINE / DTYPES[dtype].bytes;
  const pitch = cols < 8 * perLine ? cols : (Math.ceil(cols / perLine) | 1) * perLine;
  return part(newStorage(caller, dtype, matrixShape(rows, pitch)), 0, 0, rows, cols);
}

/** Copies `source` into `target`, converting its dtype. */
export function copyInto(caller: string, target: Strided, source: Strided): void {
  store(caller, target, arrayNode(source));
}

/** A copy of a matrix in a workspace. */
export function workingCopy(caller: string, source: Strided, dtype: DType): Strided {
  const copy = workspace(caller, dtype, source.rows, source.cols);
  copyInto(caller, copy, source);
  return copy;
}

/** A matrix in `dtype`, for reading. It is copied only if it must be. */
export function inDType(caller: string, source: Strided, dtype: DType): Strided {
  return source.dtype === dtype ? source : workingCopy(caller, source, dtype);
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

/** A new matrix with one triangle of a workspace, the diagonal included, and zeros elsewhere. */
export function triangleOf(caller: string, work: Strided, triangle: 'lower' | 'upper'): Resizable {
  const result = newStorage(caller, work.dtype, work);
  const [to, from] = [new Grid(result), new Grid(work)];
  for (let i = 0; i < work.rows; i++) {
    const first = triangle === 'lower' ? 0 : Math.min(i, work.cols);
    const end = triangle === 'lower' ? Math.min(i + 1, work.cols) : work.cols;
    to.data.set(from.data.subarray(from.at(i, first), from.at(i, end)), to.at(i, first));
  }
  return result;
}
