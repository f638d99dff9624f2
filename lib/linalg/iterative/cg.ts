// Preconditioned conjugate gradients (Hestenes and Stiefel, 1952).
import type { MatrixOperand } from '../../containers/operand-types.ts';
import type { FactorDTypeOf, MatrixDType, RightSide, SolvedIn } from '../types.ts';
import { type Cycle, iterate, type System } from './iterate.ts';
import { isUsable, negated, real } from './space.ts';
import type { IterativeOptions, IterativeResult, LinearOperator } from './types.ts';

/** How many cycles in a row may fail to lower the residual before the last. */
const RETRIES = 3;

/**
 * Solves `A x = b` by conjugate gradients, for a symmetric or Hermitian `A` that is positive definite, as a
 * preconditioner must be too. That is not checked, and `converged` tells whether it worked.
 * @example const { x, converged } = cg(A, b, { preconditioner: jacobi(A) });
 */
export function cg<A extends MatrixOperand, B extends RightSide>(
  A: A,
  b: B,
  options?: IterativeOptions<SolvedIn<MatrixDType<A>, B>>,
): IterativeResult<SolvedIn<MatrixDType<A>, B>>;
export function cg<B extends RightSide>(
  A: LinearOperator<FactorDTypeOf<B>>,
  b: B,
  options?: IterativeOptions<FactorDTypeOf<B>>,
): IterativeResult<FactorDTypeOf<B>>;
export function cg(A: unknown, b: unknown, options?: IterativeOptions<never>): IterativeResult {
  return iterate('cg', conjugateGradients, RETRIES, A, b, options);
}

function conjugateGradients({ space, multiply, precondition }: System): Cycle {
  const [p, q] = [space.zeros(), space.zeros()];
  return (d, r, shouldContinue, failures) => {
    if (failures > 0) {
      // Where A or the preconditioner is indefinite, a step can divide by 0. From another initial guess it does not.
      space.randomize(p, failures);
      multiply(q, p);
      const step = real(1 / Math.sqrt(space.squaredNorm(q)));
      if (!isUsable(step)) return;
      space.add(d, d, step, p);
      space.add(r, r, negated(step), q);
    }
    let [squares, previous, lastAlpha, stepsLeft] = [space.squaredNorm(r), 0, 0, Infinity];
    do {
      const z = precondition(q, r);
      const rho = z === r ? squares : space.dot(r, z).re;
      if (previous === 0) space.scale(p, 1, z);
      else space.add(p, z, real(rho / previous), p);
      multiply(q, p);
      const alpha = rho / space.dot(p, q).re;
      if (!isUsable(real(alpha))) return;
      // The system is not definite, so a near breakdown can stop convergence. The cycle gets an iteration limit.
      if (stepsLeft === Infinity && (alpha * lastAlpha < 0 || rho * previous < 0))
        stepsLeft = 10 * space.length;
      space.add(d, d, real(alpha), p);
      space.add(r, r, real(-alpha), q);
      squares = space.squaredNorm(r);
      previous = rho;
      lastAlpha = alpha;
    } while (shouldContinue(Math.sqrt(squares)) && stepsLeft-- > 0);
  };
}
