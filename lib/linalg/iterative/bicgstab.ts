import type { MatrixOperand } from '../../containers/operand-types.ts';
import { abs, div, mul } from '../../graph/scalar/complex.ts';
import type { FactorDTypeOf, MatrixDType, RightSide, SolvedIn } from '../types.ts';
import { type Cycle, iterate, type System } from './iterate.ts';
import { isUsable, negated, real } from './space.ts';
import type { IterativeOptions, IterativeResult, LinearOperator } from './types.ts';

/**
 * Solves `A x = b` for any square `A` by stabilized biconjugate gradients, with two products in each iteration and a
 * fixed few vectors. After a breakdown it starts afresh, as long as that gains anything.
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
  return iterate('bicgstab', stabilized, A, b, options);
}

/** Van der Vorst's method, preconditioned on the right so that `r` is the residual of the system itself. */
function stabilized({ space, multiply, precondition }: System): Cycle {
  const [shadow, p, v, t, roomForY, roomForZ] = Array.from({ length: 6 }, () => space.zeros());
  return (d, r, goesOn) => {
    space.scale(shadow, 1, r);
    space.scale(p, 1, r);
    let rho = space.dot(shadow, r);
    for (;;) {
      const y = precondition(roomForY, p);
      multiply(v, y);
      const alpha = div(rho, space.dot(shadow, v));
      if (!isUsable(alpha)) return;
      space.add(r, r, negated(alpha), v);

      const z = precondition(roomForZ, r);
      multiply(t, z);
      const omega = div(space.dot(t, r), real(space.squaredNorm(t)));
      if (!isUsable(omega)) {
        // The first half of the step stands. It may well have left no residual to stabilize.
        space.add(d, d, alpha, y);
        goesOn(Math.sqrt(space.squaredNorm(r)));
        return;
      }
      space.addTwo(d, d, alpha, y, omega, z);
      space.add(r, r, negated(omega), t);
      const length = Math.sqrt(space.squaredNorm(r));
      if (!goesOn(length)) return;

      const next = space.dot(shadow, r);
      if (abs(next) <= space.epsilon ** 2 * length) return;
      const beta = mul(div(next, rho), div(alpha, omega));
      space.addTwo(p, r, beta, p, negated(mul(beta, omega)), v);
      rho = next;
    }
  };
}
