// Cholesky factorization, and what is computed from it: LAPACK's potrf, potrs, potri and pocon, and pbtrf for a band.
import { currentBackend } from '../backend/registry.ts';
import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { refuseExtra } from '../core/arguments.ts';
import { skewed, slotsOf } from '../core/bands.ts';
import { compareByContents } from '../core/deep-equality.ts';
import { floatingOf } from '../core/dtype.ts';
import { part } from '../core/matrix-views.ts';
import type { NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { type Structured, transposedStructured } from '../core/structured.ts';
import { norm1OfBand, workingBand } from './band-factors.ts';
import { substituteInBand, withSlotsIn } from './band-substitution.ts';
import { type BlockColumns, blockColumnsOf, squareOf, withSameDiagonal } from './block-columns.ts';
import { reciprocalCondition } from './condition.ts';
import { factorPanels, notPositiveDefinite, solveWithPanels } from './dense-cholesky.ts';
import { diagonalProduct } from './diagonal-product.ts';
import { MOST_COMPARED_DENSELY, newIdentity, triangleOf } from './matrices.ts';
import { denseOf, readAnyMatrix, readRightSide, requireSquare } from './operands.ts';
import { formatFactors } from './printing.ts';
import { type ColumnRule, columnExponents, exponentForNorm, scale, solveSquare } from './scaling.ts';
import { invertLower, LOWER, substituteAdjoint } from './substitution.ts';
import type { FactorDType, FactorDTypeOf, RightSide, Solution } from './types.ts';
import { Workspace } from './workspace.ts';

/** Scales up a row and a column whose diagonal element is so small that their products would underflow. */
const againstSmallPivot: ColumnRule = (a, j, { small, shift }) => (a.re(j, j) < small ? shift / 2 : 0);
const alwaysUp: ColumnRule = (_a, _j, { shift }) => shift;

/** `A = L adjoint(L)`, as {@link cholesky} gives it. */
export class Cholesky<out D extends FactorDType = FactorDType> {
  /** L, as a band if the matrix was a narrow one. */
  readonly #factor: Structured | BlockColumns;
  /** The norm of `2^exponent A`, which is in range. */
  readonly #norm: number;
  readonly #exponent: number;
  readonly #hasSmallRows: boolean;
  #lower?: Matrix<D>;

  static {
    compareByContents(Cholesky.prototype, [], (cholesky) => {
      const factor = cholesky.#factor;
      const isDense = 'panels' in factor || factor.rows <= MOST_COMPARED_DENSELY;
      return { L: own(isDense ? cholesky.#square('cholesky') : part(slotsOf(factor), 0, 0)) };
    });
  }

  /** @internal */
  constructor(matrix: Strided | NonDense) {
    const { routines } = currentBackend();
    const workspace = Workspace.persistent('cholesky');
    const dtype = floatingOf(matrix.dtype);
    const band = workingBand('cholesky', matrix, dtype, 'cholesky');
    let a = band ? skewed(band) : workspace.converted(denseOf('cholesky', matrix), dtype);
    this.#norm = band ? norm1OfBand(band, true) : routines.norm1(a, true);
    this.#exponent = exponentForNorm(a, this.#norm);
    if (this.#exponent !== 0) {
      const other = band && workingBand('cholesky', matrix, dtype, 'cholesky');
      const scaled = scale(other ? skewed(other) : workspace.copyOf(a, dtype), () => this.#exponent, other);
      this.#norm = other ? norm1OfBand(other, true) : routines.norm1(scaled, true);
    }

    // D A D has the factor D L. Elements of L are near the roots of those of A, so L itself is always in range.
    const d = columnExponents(a, againstSmallPivot);
    this.#hasSmallRows = d !== undefined;
    if (d) a = scale(band ? a : workspace.copyOf(a, dtype), (i, j) => d[i] + d[j], band);
    if (band !== undefined) {
      this.#factor = band;
      const failed = routines.choleskyBand(band);
      if (failed >= 0) throw notPositiveDefinite(failed);
      if (d) scale(a, (i) => -d[i], band);
      return;
    }
    this.#factor = blockColumnsOf(workspace, a);
    factorPanels(this.#factor.panels);
    if (d) for (const panel of this.#factor.panels) scale(panel, (i) => -d[a.rows - panel.rows + i]);
  }

  /** The lower triangular factor. It is a copy, made when it is first read, so writing to it changes no later result. */
  get L(): Matrix<D> {
    this.#lower ??= own<Matrix<D>>(this.#square('cholesky'));
    return this.#lower;
  }

  /** The `x` for which `A x = b`. */
  solve<B extends RightSide>(b: B): Solution<D, B> {
    const caller = 'cholesky.solve';
    const sides = readRightSide(caller, b, this.#factor);
    const solve = (x: Strided): void => this.#solveInPlace(x, Workspace.temporary(caller));
    const rule = this.#hasSmallRows ? alwaysUp : undefined;
    return own(solveSquare(caller, this.#factor, sides, solve, undefined, rule));
  }

  /** The inverse of A. */
  inverse(): Matrix<D> {
    const factor = this.#square('cholesky.inverse');
    const inverse = newIdentity('cholesky.inverse', factor.dtype, factor.rows);
    invertLower(factor, LOWER, inverse);
    substituteAdjoint(factor, LOWER, inverse);
    return own(inverse);
  }

  /** The determinant of A, which is real. */
  det(): number {
    return diagonalProduct(this.#pivots('cholesky.det'), 2).re;
  }

  /** An estimate of the reciprocal of A's condition number in the 1-norm: 1 at best. */
  rcond(): number {
    return reciprocalCondition(this.#pivots('cholesky.rcond'), this.#norm, (x) =>
      this.#solveInPlace(
        this.#exponent === 0 ? x : scale(x, () => -this.#exponent),
        Workspace.persistent('rcond'),
      ),
    );
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return formatFactors<Cholesky<D>>('Cholesky', this, this.#factor, ['L']);
  }

  /** L in new memory. */
  #square(caller: string): Resizable {
    const factor = this.#factor;
    return 'panels' in factor
      ? squareOf(caller, factor)
      : triangleOf(caller, denseOf(caller, factor), 'lower');
  }

  /** A matrix of which only the diagonal may be read, and is that of L. */
  #pivots(caller: string): Strided {
    return 'panels' in this.#factor ? withSameDiagonal(caller, this.#factor) : skewed(this.#factor);
  }

  #solveInPlace(x: Strided, workspace: Workspace): void {
    if ('panels' in this.#factor) {
      solveWithPanels(
        this.#factor.panels.map((panel) => workspace.converted(panel, x.dtype)),
        x,
      );
      return;
    }
    const band = withSlotsIn(workspace.caller, this.#factor, x.dtype);
    substituteInBand(band, x);
    substituteInBand(transposedStructured(band), x, true);
  }
}

/**
 * Factors a symmetric or Hermitian matrix that is positive definite, and throws `NOT_POSITIVE_DEFINITE` for any other.
 * It reads only the lower triangle, and only the real part of the diagonal.
 * @example
 * const { L } = cholesky(A);
 */
export function cholesky<A extends MatrixOperand>(a: A, ...extra: []): Cholesky<FactorDTypeOf<A>> {
  refuseExtra('cholesky', a, extra);
  return new Cholesky(requireSquare('cholesky', readAnyMatrix('cholesky', a)));
}
