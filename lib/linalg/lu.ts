// LU with partial pivoting, and what is computed from it: LAPACK's getrf, gesv, getri and gecon.
import { currentBackend } from '../backend/registry.ts';
import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { Vector } from '../containers/vector.ts';
import { refuseExtra } from '../core/arguments.ts';
import { slotsOf } from '../core/bands.ts';
import { compareByContents } from '../core/deep-equality.ts';
import { floatingOf } from '../core/dtype.ts';
import { part } from '../core/matrix-views.ts';
import { requireDenseSize } from '../core/sizes.ts';
import { isNonDense, type NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { isMirrored } from '../core/structured.ts';
import { norm1OfBand } from './band-factors.ts';
import { invertibleHalf, substituteInBand } from './band-substitution.ts';
import { reciprocalCondition } from './condition.ts';
import {
  denseFactors,
  type Elimination,
  eliminate,
  inverseOf,
  type Work,
  workingCopy,
} from './elimination.ts';
import { peaksOf } from './equilibration.ts';
import { MOST_COMPARED_DENSELY, newIdentity, triangleOf, withUnitDiagonal } from './matrices.ts';
import {
  denseOf,
  readAnyMatrix,
  readRightSide,
  requireSquare,
  requireStillLive,
  solvingDType,
} from './operands.ts';
import { formatFactors } from './printing.ts';
import { exponentForNorm, scale, solveSquare } from './scaling.ts';
import { SquareSystem } from './square-system.ts';
import type { Determinant, FactorDType, FactorDTypeOf, MatrixDType, RightSide, Solution } from './types.ts';
import { Workspace } from './workspace.ts';

/**
 * `P A = L U`, as {@link lu} gives it. Its matrices and vectors are copies, made when they are first read, so writing
 * to them changes no later result. The methods need a square A.
 */
export class LU<out D extends FactorDType = FactorDType> {
  readonly #system: SquareSystem;
  /** The factors of a multiple of A whose norm is in range, and that norm. */
  readonly #inRange: Elimination;
  readonly #norm: number;
  /** The factors of `2^exponent A`, from which the properties are made. */
  readonly #elimination: Elimination;
  readonly #exponent: number = 0;
  #lower?: Matrix<D>;
  #upper?: Matrix<D>;
  #permuter?: Matrix<D>;
  #pivots?: Vector<'int32'>;
  #permutation?: Vector<'int32'>;

  static {
    compareByContents(LU.prototype, [], (lu) => lu.#contents());
  }

  /** @internal */
  constructor(a: Strided | NonDense) {
    const workspace = Workspace.persistent('lu');
    const work = workingCopy(workspace, a, floatingOf(a.dtype));
    this.#norm = normOf(work);
    this.#system = new SquareSystem(workspace, a, work);
    this.#inRange = this.#elimination = this.#system.plain;
    const exponent = exponentForNorm(work.factors, this.#norm);
    if (exponent === 0) return;
    const scaled = workingCopy(workspace, a, work.factors.dtype);
    scale(scaled.factors, () => exponent, scaled.band);
    this.#norm = normOf(scaled);
    this.#inRange = eliminate(workspace, scaled);
    // Scaling down rounds subnormal elements, so factors that did not overflow are kept.
    if (exponent < 0 && peaksOf(work)[0].every(Number.isFinite)) return;
    [this.#elimination, this.#exponent] = [this.#inRange, exponent];
  }

  /** The lower triangular factor, with ones on its diagonal. For an m by n A it is m by min(m, n). */
  get L(): Matrix<D> {
    this.#lower ??= own<Matrix<D>>(this.#triangle('lower'));
    return this.#lower;
  }

  /** The upper triangular factor. For an m by n A it is min(m, n) by n. */
  get U(): Matrix<D> {
    this.#upper ??= own<Matrix<D>>(this.#triangle('upper'));
    return this.#upper;
  }

  /** The permutation as a matrix, for which `P A = L U`. */
  get P(): Matrix<D> {
    if (this.#permuter !== undefined) return this.#permuter;
    const { factors, swaps } = this.#elimination;
    if (this.#elimination.band) requireDenseSize('lu', factors, factors.memory.size);
    const matrix = newIdentity('lu', factors.dtype, factors.rows);
    currentBackend().routines.swapRows(matrix, swaps, false);
    this.#permuter = own<Matrix<D>>(matrix);
    return this.#permuter;
  }

  /** Row `i` of `L U` is row `permutation[i]` of A. */
  get permutation(): Vector<'int32'> {
    if (this.#permutation !== undefined) return this.#permutation;
    const rows = Array.from({ length: this.#elimination.factors.rows }, (_, i) => i);
    for (const [i, j] of this.#exchanges().entries()) [rows[i], rows[j]] = [rows[j], rows[i]];
    this.#permutation = Vector.from(rows, 'int32');
    return this.#permutation;
  }

  /** Step `i` exchanged rows `i` and `pivots[i]`, as in LAPACK but counted from 0. */
  get pivots(): Vector<'int32'> {
    this.#pivots ??= Vector.from(this.#exchanges(), 'int32');
    return this.#pivots;
  }

  /** The `x` for which `A x = b`. Throws `SINGULAR` if a pivot is 0. */
  solve<B extends RightSide>(b: B): Solution<D, B> {
    const caller = 'lu.solve';
    const sides = readRightSide(caller, b, requireSquare(caller, this.#elimination.factors, TRY_LSTSQ));
    return own(this.#system.solve(caller, sides));
  }

  /** The inverse of A. Throws `SINGULAR` if a pivot is 0. */
  inverse(): Matrix<D> {
    requireSquare('lu.inverse', this.#elimination.factors);
    return own(this.#system.inverse('lu.inverse'));
  }

  /** The determinant of A. */
  det(): Determinant<D> {
    requireSquare('lu.det', this.#elimination.factors);
    // The dtype decides between a number and a complex value, at run time as in the type.
    return this.#system.determinant('lu.det') as Determinant<D>;
  }

  /** An estimate of the reciprocal of A's condition number in the 1-norm: 1 at best, and 0 if A is singular. */
  rcond(): number {
    const factors = requireSquare('lu.rcond', this.#inRange.factors);
    return reciprocalCondition(factors, this.#norm, inverseOf(this.#inRange));
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const parts = ['L', 'U', 'P', 'permutation', 'pivots'] as const;
    return formatFactors<LU<D>>('LU', this, this.#elimination.factors, parts);
  }

  /** L or U in new memory. */
  #triangle(half: 'lower' | 'upper'): Resizable {
    const [both, steps] = [denseFactors('lu', this.#elimination), this.#elimination.swaps.cols];
    if (half === 'lower') return withUnitDiagonal(triangleOf('lu', part(both, 0, 0, both.rows, steps), half));
    const upper = triangleOf('lu', part(both, 0, 0, steps), half);
    return this.#exponent === 0 ? upper : scale(upper, () => -this.#exponent);
  }

  /** What a deep comparison sees. The factors of a badly scaled matrix may not determine it, so it is included. */
  #contents(): object {
    const { band } = this.#elimination;
    const { original } = this.#system;
    const [pivots, exponent] = [this.#exchanges(), this.#exponent];
    if (band && band.rows > MOST_COMPARED_DENSELY) {
      const [factors, A] = [band, original?.band].map((of) => of && own(part(slotsOf(of), 0, 0)));
      return { factors, pivots, exponent, A };
    }
    const A = original && own(part(original.band ? denseOf('lu', original.band) : original.factors, 0, 0));
    return { L: own(this.#triangle('lower')), U: own(this.#triangle('upper')), pivots, A };
  }

  #exchanges(): number[] {
    const { cols, offset, memory } = this.#elimination.swaps;
    return Array.from({ length: cols }, (_, i) => i + Number(memory.data[offset + i]));
  }
}

const TRY_LSTSQ = ' For a least-squares solution, use lstsq.';

function normOf({ factors, band }: Work): number {
  return band ? norm1OfBand(band, false) : currentBackend().routines.norm1(factors, false);
}

/**
 * Factors any matrix by Gaussian elimination with partial pivoting. A singular one is factored too.
 * @example
 * const factors = lu(A);
 * const x = factors.rcond() > 1e-12 ? factors.solve(b) : undefined;
 */
export function lu<A extends MatrixOperand>(a: A, ...extra: []): LU<FactorDTypeOf<A>> {
  refuseExtra('lu', a, extra);
  return new LU(readAnyMatrix('lu', a));
}

/** The `x` for which `A x = b`, for a square A and a vector or a matrix `b`. Throws `SINGULAR` if a pivot is 0. */
export function solve<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  ...extra: []
): Solution<MatrixDType<A>, B> {
  refuseExtra('solve', b, extra);
  const caller = 'solve';
  const matrix = requireSquare(caller, readAnyMatrix(caller, a), TRY_LSTSQ);
  const sides = readRightSide(caller, b, matrix);
  requireStillLive(caller, matrix);
  const dtype = solvingDType(matrix, sides);
  if (
    isNonDense(matrix) &&
    matrix.kind === 'structured' &&
    !isMirrored(matrix) &&
    matrix.low * matrix.high >= 0
  ) {
    const triangle = invertibleHalf(caller, matrix, matrix.high > 0 ? 'upper' : 'lower', false, dtype);
    return own(solveSquare(caller, matrix, sides, (x) => substituteInBand(triangle, x)));
  }
  return own(SquareSystem.of(Workspace.temporary(caller), matrix, dtype).solve(caller, sides));
}

/** The inverse of a square matrix. Throws `SINGULAR` if a pivot is 0. To apply it, {@link solve} is quicker. */
export function inverse<A extends MatrixOperand>(a: A, ...extra: []): Matrix<FactorDTypeOf<A>> {
  refuseExtra('inverse', a, extra);
  return own(factorSquare('inverse', a).inverse('inverse'));
}

/** The determinant of a square matrix. It overflows or underflows only if the result itself does, in float64. */
export function det<A extends MatrixOperand>(a: A, ...extra: []): Determinant<MatrixDType<A>> {
  refuseExtra('det', a, extra);
  // As in LU.det.
  return factorSquare('det', a).determinant('det') as Determinant<MatrixDType<A>>;
}

function factorSquare(caller: string, a: unknown): SquareSystem {
  const matrix = requireSquare(caller, readAnyMatrix(caller, a));
  return SquareSystem.of(Workspace.temporary(caller), matrix, floatingOf(matrix.dtype));
}
