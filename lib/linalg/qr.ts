// QR factorization and least squares: LAPACK's geqrf, orgqr and gels.
import { currentBackend } from '../backend/registry.ts';
import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { refuseExtra, requireChoice, requireOptions } from '../core/arguments.ts';
import { compareByContents } from '../core/deep-equality.ts';
import { floatingOf } from '../core/dtype.ts';
import { part } from '../core/matrix-views.ts';
import type { Strided } from '../core/strided.ts';
import { reciprocalCondition } from './condition.ts';
import { applyQ, type HouseholderQR, householderQR } from './householder.ts';
import { type LeastSquares, leastSquaresFor, squareR, tallQR } from './least-squares.ts';
import { newIdentity, triangleOf } from './matrices.ts';
import { readMatrix, readRightSide, solvingDType } from './operands.ts';
import { formatFactors } from './printing.ts';
import { scale } from './scaling.ts';
import { substitute, substituteAdjoint, UPPER } from './substitution.ts';
import type { FactorDType, FactorDTypeOf, MatrixDType, RightSide, Solution } from './types.ts';
import { Workspace } from './workspace.ts';

/** The options of {@link qr}. */
export interface QROptions {
  /** For an m by n matrix, Q has min(m, n) columns if `'reduced'`, the default, and m if `'complete'`. */
  readonly mode?: 'reduced' | 'complete';
}

/**
 * `A = Q R`, as {@link qr} gives it. Its matrices are copies, made when they are first read, so writing to them changes
 * no later result.
 */
export class QR<out D extends FactorDType = FactorDType> {
  readonly #matrix: Strided;
  readonly #factors: HouseholderQR;
  /** The columns of Q, and the rows of R. */
  readonly #inner: number;
  /** The QR that has a square R: that of A, or of its adjoint if it is wide. */
  #tall?: HouseholderQR;
  #leastSquares?: LeastSquares;
  #unitary?: Matrix<D>;
  #upper?: Matrix<D>;

  static {
    compareByContents(QR.prototype, [], (qr) => ({ A: own(part(qr.#matrix, 0, 0)), columnsOfQ: qr.#inner }));
  }

  /** @internal */
  constructor(a: Strided, isComplete: boolean) {
    const workspace = Workspace.persistent('qr');
    this.#matrix = workspace.copyOf(a, floatingOf(a.dtype));
    this.#factors = householderQR(workspace, workspace.copyOf(this.#matrix, this.#matrix.dtype));
    this.#inner = isComplete ? a.rows : Math.min(a.rows, a.cols);
  }

  /** The factor whose columns are orthonormal. */
  get Q(): Matrix<D> {
    if (this.#unitary !== undefined) return this.#unitary;
    const { dtype, rows } = this.#factors.r;
    const q = newIdentity('qr', dtype, rows, this.#inner);
    applyQ(Workspace.temporary('qr'), this.#factors, q, true);
    this.#unitary = own<Matrix<D>>(q);
    return this.#unitary;
  }

  /** The upper triangular factor. Its diagonal is real, and has either sign. */
  get R(): Matrix<D> {
    if (this.#upper !== undefined) return this.#upper;
    const { r, exponents } = this.#factors;
    const upper = triangleOf('qr', part(r, 0, 0, this.#inner), 'upper');
    this.#upper = own<Matrix<D>>(exponents ? scale(upper, (_, j) => -exponents[j]) : upper);
    return this.#upper;
  }

  /** As {@link lstsq}. */
  solve<B extends RightSide>(b: B): Solution<D, B> {
    const caller = 'qr.solve';
    const sides = readRightSide(caller, b, this.#matrix);
    const workspace = Workspace.temporary(caller);
    this.#leastSquares ??= leastSquaresFor(workspace, this.#matrix, this.#tallFactors());
    return own(this.#leastSquares(workspace, sides));
  }

  /**
   * An estimate of the reciprocal condition number, in the 1-norm, of the square triangle that has A's singular values:
   * 1 at best, and 0 or near a rounding error if A does not have full rank.
   */
  rcond(): number {
    const r = triangleOf('qr.rcond', squareR(this.#tallFactors()), 'upper');
    const { exponents } = this.#tallFactors();
    if (exponents) {
      // A factor that all columns share does not change the condition number.
      const shared = exponents.reduce((a, b) => Math.min(a, b));
      scale(r, (_, j) => shared - exponents[j]);
    }
    return reciprocalCondition(r, currentBackend().routines.norm1(r, false), (x, isAdjoint) =>
      (isAdjoint ? substituteAdjoint : substitute)(r, UPPER, x),
    );
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return formatFactors<QR<D>>('QR', this, this.#matrix, ['Q', 'R']);
  }

  #tallFactors(): HouseholderQR {
    const a = this.#matrix;
    this.#tall ??= a.rows < a.cols ? tallQR(Workspace.persistent('qr'), a, a.dtype) : this.#factors;
    return this.#tall;
  }
}

/**
 * Factors any matrix by Householder reflections.
 * @example
 * const { Q, R } = qr(A);
 */
export function qr<A extends MatrixOperand>(a: A, options?: QROptions): QR<FactorDTypeOf<A>> {
  const { mode = 'reduced' } = requireOptions('qr', options, ['mode']);
  const isComplete = requireChoice('qr', 'mode', mode, ['reduced', 'complete']) === 'complete';
  return new QR(readMatrix('qr', a), isComplete);
}

/**
 * The least-squares solution of `A x = b`, or for a wide A the minimum-norm one. Throws `SINGULAR` if A does
 * not have full rank: if, whatever their scales, one of its columns (rows, when it is wide) is a combination of the
 * others to within rounding.
 * @example
 * const [intercept, slope] = lstsq([[1, 0], [1, 1], [1, 2]], [1, 3, 5]);
 */
export function lstsq<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  ...extra: []
): Solution<MatrixDType<A>, B> {
  refuseExtra('lstsq', b, extra);
  const caller = 'lstsq';
  const matrix = readMatrix(caller, a);
  const sides = readRightSide(caller, b, matrix);
  const workspace = Workspace.temporary(caller);
  const tall = tallQR(workspace, matrix, solvingDType(matrix, sides));
  return own(leastSquaresFor(workspace, matrix, tall)(workspace, sides));
}
