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
import { equilibrate, peaksOf } from './equilibration.ts';
import { applyAdjointOfQ, applyQ, type HouseholderQR, householderQR } from './householder.ts';
import { copyInto } from './matrices.ts';
import { columnsOf, newSolution, solvingDType } from './operands.ts';
import { dependentColumnOf } from './rank.ts';
import { scale, solveInRange } from './scaling.ts';
import { backwardErrors, SquareSystem, withColumnsFrom } from './square-system.ts';
import { substitute, substituteAdjoint, UPPER, unlessSingular } from './substitution.ts';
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
  const byQR: LeastSquares = (later, b) => leastSquares(later, a, tall, b);
  if (position < 0) return a.rows === a.cols ? checkedAgainstLU(a, dtype, byQR) : byQR;
  if (a.rows === a.cols) {
    // Small rows can make columns look dependent. In a square system, scaling them changes no solution.
    const work = { factors: workspace.copyOf(a, dtype) };
    equilibrate(work);
    if (dependentColumnOf(workspace, householderQR(workspace, work.factors).r) < 0) {
      const system = SquareSystem.of(Workspace.persistent(workspace.caller), a, dtype);
      return ({ caller }, b) => system.solve(caller, b);
    }
  }
  const what = a.rows < a.cols ? 'row' : 'column';
  const detail = `${what} ${position} is a combination of the others, to within the rounding of ${dtype}`;
  throw new LanewiseError('SINGULAR', workspace.caller, `the matrix does not have full rank: ${detail}.`);
}

/**
 * Householder QR loses the equations whose terms are small beside those of others, which A alone need not show. So
 * where a square system's solution has a large backward error, that from LU replaces it unless its own is larger.
 */
function checkedAgainstLU(a: Strided, dtype: DType, byQR: LeastSquares): LeastSquares {
  let system: SquareSystem | undefined;
  return (workspace, b) => {
    const { caller } = workspace;
    const [x, matrix] = [byQR(workspace, b), { factors: workspace.converted(a, dtype) }];
    const errors = backwardErrors(caller, matrix, x, b);
    if (errors.every((error) => error <= 1) || !peaksOf(matrix)[0].every(Number.isFinite)) return x;
    // Element growth can give LU a pivot of 0 in a matrix of full rank.
    const byLU = unlessSingular(() => {
      system ??= SquareSystem.of(Workspace.persistent(caller), a, dtype);
      return system.solve(caller, b);
    });
    if (byLU === undefined) return x;
    const errorsOfLU = backwardErrors(caller, matrix, byLU, b);
    return withColumnsFrom(caller, x, byLU, (j) => errors[j] > 1 && errorsOfLU[j] <= errors[j]);
  };
}

/** Blocked reflectors are a little less accurate than unblocked ones, which one step of refinement makes up for. */
function leastSquares(workspace: Workspace, a: Strided, tall: HouseholderQR, b: Strided): Resizable {
  const { caller } = workspace;
  const { exponents } = tall;
  const dtype = solvingDType(tall.r, b);
  const widened = (factor: Strided): Strided => workspace.converted(factor, dtype);
  const factors = { exponents, r: widened(tall.r), v: widened(tall.v), t: widened(tall.t) };
  const isWide = a.rows < a.cols;
  const solveFor = isWide ? minimumNorm : overdetermined;
  const scaled = exponents
    ? scale(workspace.copyOf(a, dtype), (i, j) => exponents[isWide ? i : j])
    : widened(a);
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
