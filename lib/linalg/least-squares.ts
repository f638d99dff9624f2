// Least-squares and minimum-norm solutions, from the QR of a tall matrix that has full rank.
import type { DType } from '../core/dtype.ts';
import { isComplex } from '../core/dtype.ts';
import { transposed } from '../core/matrix-views.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { apply } from '../graph/apply.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { part } from './blocks.ts';
import { applyAdjointOfQ, applyQ, type Reflection, reflect } from './householder.ts';
import { copyInto, workingCopy, workspace } from './matrices.ts';
import { columnsOf, newSolution } from './operands.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';

/** The square that holds the R of a tall matrix. */
export function squareOf({ r }: Reflection): Strided {
  return part(r, 0, 0, r.cols);
}

/** The QR of the adjoint of a wide matrix. */
export function reflectAdjoint(caller: string, a: Strided, dtype: DType): Reflection {
  const work = workspace(caller, dtype, a.cols, a.rows);
  const columns = arrayNode(transposed(a));
  store(caller, work, isComplex(a.dtype) ? apply('conj', [columns], caller) : columns);
  return reflect(caller, work);
}

/** The `x` that brings `Q R x` nearest to `b`: the solution of `R x = Q^H b`. */
export function nearestSolution(caller: string, tall: Reflection, b: Strided): Resizable {
  const { dtype, cols } = tall.r;
  const rotated = workingCopy(caller, columnsOf(b), dtype);
  applyAdjointOfQ(caller, tall, rotated);
  const x = newSolution(caller, dtype, cols, b);
  copyInto(caller, columnsOf(x), part(rotated, 0, 0, cols));
  substitute(squareOf(tall), UPPER, columnsOf(x));
  return x;
}

/** The shortest `x` for which `adjoint(Q R) x = b`: it is `Q y`, where `R^H y = b`. */
export function shortestSolution(caller: string, tall: Reflection, b: Strided): Resizable {
  const { dtype, rows, cols } = tall.r;
  const x = newSolution(caller, dtype, rows, b);
  const y = part(columnsOf(x), 0, 0, cols);
  copyInto(caller, y, columnsOf(b));
  substituteAdjoint(squareOf(tall), UPPER, y);
  applyQ(caller, tall, columnsOf(x), false);
  return x;
}
