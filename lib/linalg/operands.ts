// The solvers' arguments, checked and evaluated.

import { newStorage } from '../backend/storage.ts';
import { toArrayNode } from '../containers/operand.ts';
import { requireLiveBand } from '../core/bands.ts';
import { type DType, floatingOf } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { asColumn, part } from '../core/matrix-views.ts';
import { defaultDType, promote } from '../core/promotion.ts';
import { formatShape, matrixShape, type Shape, vectorShape } from '../core/shape.ts';
import { footprintOf, isNonDense, type NonDense } from '../core/store.ts';
import { type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { storageNode } from '../graph/node.ts';
import { materialize, readStorage } from '../plan/evaluate.ts';
import { copyInto } from './matrices.ts';

/** The elements of a vector or a matrix, for reading. */
export function readArray(caller: string, operand: unknown): Strided {
  return materialize(caller, toArrayNode(caller, operand));
}

/** The elements of a matrix, for reading. Its shape stays fixed if its owner is resized. */
export function readMatrix(caller: string, operand: unknown): Strided {
  return denseOf(caller, readAnyMatrix(caller, operand));
}

/** As {@link readMatrix}, but a structured or sparse matrix keeps its storage. */
export function readAnyMatrix(caller: string, operand: unknown): Strided | NonDense {
  const matrix = readStorage(caller, toArrayNode(caller, operand));
  if (matrix.rank === 2) return isNonDense(matrix) ? matrix : part(matrix, 0, 0);
  const hint = 'To see an array as one, use Matrix.wrap(data, rows, cols).';
  throw new LanewiseError('SHAPE', caller, `expected a matrix, but got ${formatShape(matrix)}. ${hint}`);
}

/** Every element of a matrix of any kind, for reading. */
export function denseOf(caller: string, matrix: Strided | NonDense): Strided {
  return isNonDense(matrix) ? materialize(caller, storageNode(matrix)) : matrix;
}

/** Checks that a matrix is still attached after b was evaluated, which can run a caller's function. */
export function requireStillLive(caller: string, matrix: Strided | NonDense): void {
  if (isNonDense(matrix) && matrix.kind === 'structured') requireLiveBand(caller, matrix);
  else requireLive(caller, footprintOf(matrix));
}

/** Checks that a matrix is square. */
export function requireSquare<M extends Shape>(caller: string, matrix: M, hint = ''): M {
  if (matrix.rows === matrix.cols) return matrix;
  throw new LanewiseError(
    'SHAPE',
    caller,
    `expected a square matrix, but got ${formatShape(matrix)}.${hint}`,
  );
}

/** The elements of the right side of `A x = b`, for reading. */
export function readRightSide(caller: string, operand: unknown, matrix: Shape): Strided {
  return requireRows(caller, readArray(caller, operand), matrix);
}

/** Checks that `b` suits `A x = b`. */
export function requireRows(caller: string, b: Strided, matrix: Shape): Strided {
  if (columnsOf(b).rows === matrix.rows) return b;
  const need = `${matrix.rows} ${b.rank === 1 ? 'elements' : 'rows'}`;
  const detail = `the matrix is ${matrix.rows}x${matrix.cols}, so b needs ${need}, but it is ${formatShape(b)}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

/** A matrix as it is, and a vector as its only column. */
export function columnsOf(sides: Strided): Strided {
  return sides.rank === 1 ? asColumn(sides) : sides;
}

/** The dtype in which a system is solved. */
export function solvingDType(a: Pick<Strided, 'dtype'>, b: Pick<Strided, 'dtype'>): DType {
  return floatingOf(defaultDType(promote(a.dtype, b.dtype) ?? 'float64'));
}

/** Zeros for a solution with `unknowns` rows, of the rank of `b`. */
export function newSolution(caller: string, dtype: DType, unknowns: number, b: Shape): Resizable {
  return newStorage(caller, dtype, b.rank === 1 ? vectorShape(unknowns) : matrixShape(unknowns, b.cols));
}

/** A copy of `b`, to be overwritten by the solution of a square system with the matrix `a`. */
export function copyToSolve(caller: string, a: Pick<Strided, 'dtype'>, b: Strided): Resizable {
  const x = newStorage(caller, solvingDType(a, b), b);
  copyInto(caller, x, b);
  return x;
}
