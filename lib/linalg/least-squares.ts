// Least-squares and minimum-norm solutions. Both come from the QR of a tall matrix: A, or the adjoint of a wide A.

import { type DType, isComplex } from '../core/dtype.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { apply } from '../graph/apply.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { subtractProduct } from './blocks.ts';
import { applyAdjointOfQ, applyQ, type HouseholderQR, householderQR, qrIn } from './householder.ts';
import { copyInto } from './matrices.ts';
import { columnsOf, newSolution, solvingDType } from './operands.ts';
import { requireFullRank } from './rank.ts';
import { safeScaleOf, scaleBy } from './scaling.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';
import type { Workspace } from './workspace.ts';

/** The square that holds the R of a tall matrix. */
export function squareOf({ r }: HouseholderQR): Strided {
  return part(r, 0, 0, r.cols);
}

/** The QR of a matrix, or of its adjoint if it is wide. */
export function tallQR(workspace: Workspace, a: Strided, dtype: DType): HouseholderQR {
  if (a.rows >= a.cols) return householderQR(workspace, workspace.copyOf(a, dtype));
  const work = workspace.uninitialized(dtype, a.cols, a.rows);
  const columns = arrayNode(transposed(a));
  store(workspace.caller, work, isComplex(a.dtype) ? apply('conj', [columns], workspace.caller) : columns);
  return householderQR(workspace, work);
}

/** Checks that `a` has full rank, given its {@link tallQR}. */
export function requireFullRankOf(workspace: Workspace, a: Strided, tall: HouseholderQR): void {
  requireFullRank(workspace, tall.r, a.rows < a.cols ? 'row' : 'column');
}

/**
 * Solves for an `a` of full rank, given its {@link tallQR}. Reflectors that are applied in blocks lose a little
 * more than those applied one by one, and a second solve, for the residual, wins that back.
 */
export function leastSquares(workspace: Workspace, a: Strided, tall: HouseholderQR, b: Strided): Resizable {
  const dtype = solvingDType(tall.r, b);
  const factors = qrIn(workspace, tall, dtype);
  const solveFor = a.rows < a.cols ? shortestSolution : nearestSolution;
  const sides = workspace.copyOf(columnsOf(b), dtype);
  const { caller } = workspace;
  // With b scaled no less than A, the scaled solution is no larger than the true one.
  const scale = Math.min(tall.scale, safeScaleOf(sides));
  const scaled =
    tall.scale === 1
      ? workspace.converted(a, dtype)
      : scaleBy(caller, workspace.copyOf(a, dtype), tall.scale);
  const solution = newSolution(caller, dtype, a.cols, b);
  const x = columnsOf(solution);
  copyInto(caller, x, solveFor(workspace, factors, scaleBy(caller, sides, scale)));

  copyInto(caller, sides, columnsOf(b));
  subtractProduct(scaleBy(caller, sides, scale), scaled, x);
  store(caller, x, apply('add', [arrayNode(x), arrayNode(solveFor(workspace, factors, sides))], caller));
  return scaleBy(caller, solution, tall.scale / scale);
}

/** The `x` that brings `Q R x` nearest to `b`, which solves `R x = Q^H b`. It overwrites `b`. */
function nearestSolution(workspace: Workspace, tall: HouseholderQR, b: Strided): Strided {
  applyAdjointOfQ(workspace, tall, b);
  const x = part(b, 0, 0, tall.r.cols);
  substitute(squareOf(tall), UPPER, x);
  return x;
}

/** The shortest `x` for which `adjoint(Q R) x = b`, which is `Q y` where `R^H y = b`. It overwrites `b`. */
function shortestSolution(workspace: Workspace, tall: HouseholderQR, b: Strided): Strided {
  substituteAdjoint(squareOf(tall), UPPER, b);
  const x = workspace.zeros(b.dtype, tall.r.rows, b.cols);
  copyInto(workspace.caller, part(x, 0, 0, b.rows), b);
  applyQ(workspace, tall, x, false);
  return x;
}
