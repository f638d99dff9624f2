// Least-squares and minimum-norm solutions. Both come from the QR of a tall matrix: A, or the adjoint of a wide A.

import { type DType, isComplex } from '../core/dtype.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { apply } from '../graph/apply.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { subtractProduct } from './blocks.ts';
import { safeScaleOf, scaleBy } from './headroom.ts';
import { applyAdjointOfQ, applyQ, type Reflection, reflect, reflectionIn } from './householder.ts';
import { copyInto } from './matrices.ts';
import { columnsOf, newSolution, solvingDType } from './operands.ts';
import { requireFullRank } from './rank.ts';
import type { Room } from './room.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';

/** The square that holds the R of a tall matrix. */
export function squareOf({ r }: Reflection): Strided {
  return part(r, 0, 0, r.cols);
}

/** The QR of a matrix, or of its adjoint if it is wide. */
export function reflectTall(room: Room, a: Strided, dtype: DType): Reflection {
  if (a.rows >= a.cols) return reflect(room, room.copyOf(a, dtype));
  const work = room.blank(dtype, a.cols, a.rows);
  const columns = arrayNode(transposed(a));
  store(room.caller, work, isComplex(a.dtype) ? apply('conj', [columns], room.caller) : columns);
  return reflect(room, work);
}

/** Checks that `a` has full rank, given its {@link reflectTall}. */
export function requireFullRankOf(room: Room, a: Strided, tall: Reflection): void {
  requireFullRank(room, tall.r, a.rows < a.cols ? 'row' : 'column');
}

/**
 * Solves for an `a` of full rank, given its {@link reflectTall}. Reflectors that are applied in blocks lose a little
 * more than those applied one by one, and a second solve, for the residual, wins that back.
 */
export function leastSquares(room: Room, a: Strided, tall: Reflection, b: Strided): Resizable {
  const dtype = solvingDType(tall.r, b);
  const reflection = reflectionIn(room, tall, dtype);
  const solveFor = a.rows < a.cols ? shortestSolution : nearestSolution;
  const sides = room.copyOf(columnsOf(b), dtype);
  const { caller } = room;
  // With b scaled no less than A, the scaled solution is no larger than the true one.
  const scale = Math.min(tall.scale, safeScaleOf(sides));
  const scaled =
    tall.scale === 1 ? room.converted(a, dtype) : scaleBy(caller, room.copyOf(a, dtype), tall.scale);
  const solution = newSolution(caller, dtype, a.cols, b);
  const x = columnsOf(solution);
  copyInto(caller, x, solveFor(room, reflection, scaleBy(caller, sides, scale)));

  copyInto(caller, sides, columnsOf(b));
  subtractProduct(scaleBy(caller, sides, scale), scaled, x);
  store(caller, x, apply('add', [arrayNode(x), arrayNode(solveFor(room, reflection, sides))], caller));
  return scaleBy(caller, solution, tall.scale / scale);
}

/** The `x` that brings `Q R x` nearest to `b`, which solves `R x = Q^H b`. It overwrites `b`. */
function nearestSolution(room: Room, tall: Reflection, b: Strided): Strided {
  applyAdjointOfQ(room, tall, b);
  const x = part(b, 0, 0, tall.r.cols);
  substitute(squareOf(tall), UPPER, x);
  return x;
}

/** The shortest `x` for which `adjoint(Q R) x = b`, which is `Q y` where `R^H y = b`. It overwrites `b`. */
function shortestSolution(room: Room, tall: Reflection, b: Strided): Strided {
  substituteAdjoint(squareOf(tall), UPPER, b);
  const x = room.zeros(b.dtype, tall.r.rows, b.cols);
  copyInto(room.caller, part(x, 0, 0, b.rows), b);
  applyQ(room, tall, x, false);
  return x;
}
