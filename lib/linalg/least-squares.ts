// Least-squares and minimum-norm solutions (LAPACK's gels), from the QR of a tall matrix: A, or the adjoint of a wide
// A.
import { type DType, isComplex } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { apply } from '../graph/apply.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { subtractProduct } from './blocks.ts';
import { equilibrate, isBadlyScaled } from './equilibration.ts';
import { applyAdjointOfQ, applyQ, type HouseholderQR, householderQR, qrIn } from './householder.ts';
import { copyInto } from './matrices.ts';
import { columnsOf, newSolution, solvingDType } from './operands.ts';
import { dependentColumnOf } from './rank.ts';
import { scale, solveInRange } from './scaling.ts';
import { hasOrdinaryPivots, SquareSystem } from './square-system.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';
import { Workspace } from './workspace.ts';

/** The square that holds the R of a tall matrix. */
export function squareR({ r }: HouseholderQR): Strided {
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

/** Gives the least-squares solution for `b`. */
export type LeastSquares = (workspace: Workspace, b: Strided) => Resizable;

/** The solver for `a`, given its {@link tallQR}. Throws `SINGULAR` unless `a` has full rank. */
export function leastSquaresFor(workspace: Workspace, a: Strided, tall: HouseholderQR): LeastSquares {
  const { dtype } = tall.r;
  const position = dependentColumnOf(workspace, tall.r);
  const isDoubtful = a.rows === a.cols && (position >= 0 || !hasOrdinaryPivots(tall.r));
  // Householder QR loses rows that are small beside others. In a square system, scaling them changes no solution.
  if (isDoubtful && isBadlyScaled({ factors: workspace.converted(a, dtype) })) {
    const work = { factors: workspace.copyOf(a, dtype) };
    equilibrate(work);
    if (dependentColumnOf(workspace, householderQR(workspace, work.factors).r) < 0) {
      const kept = Workspace.persistent(workspace.caller);
      const system = new SquareSystem(kept, a, { factors: kept.copyOf(a, dtype) });
      return ({ caller }, b) => system.solve(caller, b);
    }
  }
  if (position < 0) return (later, b) => leastSquares(later, a, tall, b);
  const what = a.rows < a.cols ? 'row' : 'column';
  const detail = `${what} ${position} is a combination of the others, to within the rounding of ${dtype}`;
  throw new LanewiseError('SINGULAR', workspace.caller, `the matrix does not have full rank: ${detail}.`);
}

/** Blocked reflectors are a little less accurate than unblocked ones, which one step of refinement makes up for. */
function leastSquares(workspace: Workspace, a: Strided, tall: HouseholderQR, b: Strided): Resizable {
  const { caller } = workspace;
  const { exponents } = tall;
  const dtype = solvingDType(tall.r, b);
  const factors = qrIn(workspace, tall, dtype);
  const isWide = a.rows < a.cols;
  const solveFor = isWide ? minimumNorm : overdetermined;
  const scaled = exponents
    ? scale(workspace.copyOf(a, dtype), (i, j) => exponents[isWide ? i : j])
    : workspace.converted(a, dtype);
  const solveAndRefine = (sides: Strided): Resizable => {
    const solution = newSolution(caller, dtype, a.cols, b);
    const x = columnsOf(solution);
    copyInto(caller, x, solveFor(workspace, factors, workspace.copyOf(sides, dtype)));
    subtractProduct(sides, scaled, x);
    store(caller, x, apply('add', [arrayNode(x), arrayNode(solveFor(workspace, factors, sides))], caller));
    return solution;
  };
  const scaling = isWide ? { rows: exponents } : { cols: exponents };
  return solveInRange(() => workspace.copyOf(columnsOf(b), dtype), solveAndRefine, scaling);
}

/** The least-squares solution of `Q R x = b`, which solves `R x = Q^H b`. It overwrites `b`. */
function overdetermined(workspace: Workspace, tall: HouseholderQR, b: Strided): Strided {
  applyAdjointOfQ(workspace, tall, b);
  const x = part(b, 0, 0, tall.r.cols);
  substitute(squareR(tall), UPPER, x);
  return x;
}

/** The minimum-norm `x` for which `adjoint(Q R) x = b`, which is `Q y` where `R^H y = b`. It overwrites `b`. */
function minimumNorm(workspace: Workspace, tall: HouseholderQR, b: Strided): Strided {
  substituteAdjoint(squareR(tall), UPPER, b);
  const x = workspace.zeros(b.dtype, tall.r.rows, b.cols);
  copyInto(workspace.caller, part(x, 0, 0, b.rows), b);
  applyQ(workspace, tall, x, false);
  return x;
}
