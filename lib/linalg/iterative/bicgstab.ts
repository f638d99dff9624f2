// BiCGSTAB (van der Vorst, 1992), with restarts after a breakdown.
import type { MatrixOperand } from '../../containers/operand-types.ts';
import { abs, div, mul } from '../../graph/scalar/complex.ts';
import type { FactorDTypeOf, MatrixDType, RightSide, SolvedIn } from '../types.ts';
import { minimalResidual } from './gmres.ts';
import { type Cycle, iterate, type System } from './iterate.ts';
import { isUsable, negated, real } from './space.ts';
import type { IterativeOptions, IterativeResult, LinearOperator } from './types.ts';

/** How many cycles in a row may fail to lower the residual before the last. */
const RETRIES = 5;
/** After a failure, omega is at least what this cosine between `t` and `r` would give (Sleijpen and van der Vorst, 1995). */
const LEAST_COSINE = 0.7;

/**
 * Solves `A x = b` for any square `A` by stabilized biconjugate gradients, with two products in each iteration and a
 * fixed few vectors. After a breakdown it restarts with a new shadow vector, and where that fails too, with GMRES.
 */
export function bicgstab<A extends MatrixOperand, B extends RightSide>(
  A: A,
  b: B,
  options?: IterativeOptions<SolvedIn<MatrixDType<A>, B>>,
): IterativeResult<SolvedIn<MatrixDType<A>, B>>;
export function bicgstab<B extends RightSide>(
  A: LinearOperator<FactorDTypeOf<B>>,
  b: B,
  options?: IterativeOptions<FactorDTypeOf<B>>,
): IterativeResult<FactorDTypeOf<B>>;
export function bicgstab(A: unknown, b: unknown, options?: IterativeOptions<never>): IterativeResult {
  return iterate('bicgstab', withFallback, RETRIES, A, b, options);
}

/**
 * Real steps of degree 1 cannot damp eigenvalues near the imaginary axis, whatever the shadow vector. So after every
 * second new one that fails, GMRES takes over for as long as it lowers the residual.
 */
function withFallback(system: System): Cycle {
  const usual = stabilized(system);
  let fallback: Cycle | undefined;
  return (d, r, shouldContinue, failures) => {
    if (failures === 0 || failures % 3 !== 0) return usual(d, r, shouldContinue, failures);
    fallback ??= minimalResidual(system);
    return fallback(d, r, shouldContinue, failures);
  };
}

/** BiCGSTAB, preconditioned on the right so that `r` is the residual of the system itself. */
function stabilized({ space, multiply, precondition }: System): Cycle {
  const [shadow, p, v, t, bufferY, bufferZ] = Array.from({ length: 6 }, () => space.zeros());
  return (d, r, shouldContinue, failures) => {
    if (failures === 0) space.scale(shadow, 1, r);
    else space.randomize(shadow, failures);
    space.scale(p, 1, r);
    let rho = space.dot(shadow, r);
    const start = Math.sqrt(abs(rho));
    // In exact arithmetic n steps are enough. A retry that does not converge must leave iterations for the next.
    for (let stepsLeft = failures === 0 ? Infinity : 10 * space.length; stepsLeft > 0; stepsLeft--) {
      const y = precondition(bufferY, p);
      multiply(v, y);
      const alpha = div(rho, space.dot(shadow, v));
      if (!isUsable(alpha)) return;
      space.add(r, r, negated(alpha), v);

      const z = precondition(bufferZ, r);
      multiply(t, z);
      const squares = space.squaredNorm(t);
      let omega = div(space.dot(t, r), real(squares));
      if (failures > 0) {
        const least = LEAST_COSINE * Math.sqrt(space.squaredNorm(r) / squares);
        if (abs(omega) < least) omega = abs(omega) > 0 ? mul(omega, real(least / abs(omega))) : real(least);
      }
      if (!isUsable(omega)) {
        // The BiCG half of the step is kept. It may have made the residual 0.
        space.add(d, d, alpha, y);
        shouldContinue(Math.sqrt(space.squaredNorm(r)));
        return;
      }
      space.addTwo(d, d, alpha, y, omega, z);
      space.add(r, r, negated(omega), t);
      const length = Math.sqrt(space.squaredNorm(r));
      // Beyond 1 / epsilon, the rounding errors in d are larger than the residual that it is to remove.
      if (!shouldContinue(length) || length > 1 / space.epsilon) return;

      const next = space.dot(shadow, r);
      if (abs(next) <= space.epsilon ** 2 * length) {
        if (failures > 0 || length < start) return;
        // An iterate with a larger residual would be discarded, though it may be nearer: one that meets a boundary
        // condition is. So the method starts again from it, with its residual as the shadow vector.
        for (const vector of [shadow, p]) space.scale(vector, 1, r);
        [rho, stepsLeft] = [real(length ** 2), Math.min(stepsLeft, 10 * space.length)];
        continue;
      }
      const beta = mul(div(next, rho), div(alpha, omega));
      space.addTwo(p, r, beta, p, negated(mul(beta, omega)), v);
      rho = next;
    }
  };
}
