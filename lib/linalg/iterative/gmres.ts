// Restarted GMRES (Saad and Schultz, 1986).
import type { MatrixOperand } from '../../containers/operand-types.ts';
import { requireOptions } from '../../core/arguments.ts';
import type { Complex } from '../../core/dtype.ts';
import { unexpected } from '../../core/errors.ts';
import { abs, div, mul } from '../../graph/scalar/complex.ts';
import { givens, type Rotation } from '../rotations.ts';
import type { FactorDTypeOf, MatrixDType, RightSide, SolvedIn } from '../types.ts';
import { type Cycle, iterate, OPTION_KEYS, type System } from './iterate.ts';
import { negated, real } from './space.ts';
import type { GmresOptions, IterativeResult, LinearOperator } from './types.ts';

/** The iterations between restarts, unless stated. */
const RESTART = 30;
/** After a stall, cycles are longer where their vectors take little memory. */
const LONGEST_RESTART = 256;
const MOST_BASIS_ELEMENTS = 2 ** 22;

/**
 * Solves `A x = b` for any square `A` by restarted GMRES, whose residual never rises. An iteration is one product.
 * When a whole cycle does not lower the residual, it stops if `restart` is stated, and otherwise tries longer cycles.
 */
export function gmres<A extends MatrixOperand, B extends RightSide>(
  A: A,
  b: B,
  options?: GmresOptions<SolvedIn<MatrixDType<A>, B>>,
): IterativeResult<SolvedIn<MatrixDType<A>, B>>;
export function gmres<B extends RightSide>(
  A: LinearOperator<FactorDTypeOf<B>>,
  b: B,
  options?: GmresOptions<FactorDTypeOf<B>>,
): IterativeResult<FactorDTypeOf<B>>;
export function gmres(A: unknown, b: unknown, options?: GmresOptions<never>): IterativeResult {
  const { restart, ...rest } = requireOptions('gmres', options, [...OPTION_KEYS, 'restart']);
  if (restart !== undefined && (!Number.isSafeInteger(restart) || restart < 1))
    throw unexpected('ARGUMENT', 'gmres', 'a whole number, 1 or more, for restart', restart);
  return iterate('gmres', (system) => minimalResidual(system, restart), restart ? 0 : 1, A, b, rest);
}

/** Arnoldi's process by modified Gram-Schmidt, preconditioned on the right. Rotations keep its matrix triangular. */
export function minimalResidual({ space, multiply, precondition }: System, restart?: number): Cycle {
  const longer = Math.max(RESTART, Math.min(LONGEST_RESTART, MOST_BASIS_ELEMENTS / space.length));
  const [basis, buffer] = [[space.zeros()], space.zeros()];
  return (d, r, shouldContinue, failures) => {
    const steps = restart ?? (failures === 0 ? RESTART : longer);
    const start = Math.sqrt(space.squaredNorm(r));
    space.scale(basis[0], 1 / start, r);
    const columns: Complex[][] = [];
    const rotations: Rotation<Complex>[] = [];
    const side = [real(start)];
    for (let k = 0; k < Math.min(steps, space.length); k++) {
      multiply(r, precondition(buffer, basis[k]));
      const column = basis.slice(0, k + 1).map((v) => {
        const projection = space.dot(v, r);
        space.add(r, r, negated(projection), v);
        return projection;
      });
      const rest = Math.sqrt(space.squaredNorm(r));
      const noise = space.epsilon * column.reduce((sum, projection) => sum + abs(projection), rest);
      for (const [i, rotation] of rotations.entries()) rotate(column, i, rotation);
      const rotation = givens(column[k], rest);
      // The new column adds no direction, as A is singular on this space; or else it is not finite.
      if (!(abs(rotation.r) > noise)) break;
      column[k] = rotation.r;
      columns.push(column);
      rotations.push(rotation);
      side.push(real(0));
      rotate(side, k, rotation);
      if (!shouldContinue(abs(side[k + 1])) || rest <= noise) break;
      basis[k + 1] ??= space.zeros();
      space.scale(basis[k + 1], 1 / rest, r);
    }
    for (const [k, coefficient] of substituted(columns, side).entries())
      space.add(d, d, coefficient, basis[k]);
    space.scale(d, 1, precondition(buffer, d));
  };
}

/** Applies a rotation to elements `i` and `i + 1`. */
function rotate(list: Complex[], i: number, { c, s }: Rotation<Complex>): void {
  const [a, b] = [list[i], list[i + 1]];
  list[i] = plusProduct(mul(real(c), a), s, b);
  list[i + 1] = plusProduct(mul(real(c), b), { re: -s.re, im: s.im }, a);
}

/** Solves the upper triangular system with these columns. */
function substituted(columns: readonly Complex[][], side: readonly Complex[]): Complex[] {
  const y = side.slice(0, columns.length);
  for (let k = columns.length - 1; k >= 0; k--) {
    y[k] = div(y[k], columns[k][k]);
    const factor = negated(y[k]);
    for (let i = 0; i < k; i++) y[i] = plusProduct(y[i], factor, columns[k][i]);
  }
  return y;
}

/** `a + b c`. */
function plusProduct(a: Complex, b: Complex, c: Complex): Complex {
  const { re, im } = mul(b, c);
  return { re: a.re + re, im: a.im + im };
}
