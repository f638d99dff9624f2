import { currentBackend } from '../backend/registry.ts';
import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { refuseExtra } from '../core/arguments.ts';
import { skewed } from '../core/bands.ts';
import { floatingOf } from '../core/dtype.ts';
import type { NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { type Structured, transposedStructured } from '../core/structured.ts';
import { norm1OfBand, workingBand } from './band-factors.ts';
import { substituteInBand, withSlotsIn } from './band-substitution.ts';
import { type BlockColumns, blockColumnsOf, squareOf, withSameDiagonal } from './block-columns.ts';
import { reciprocalCondition } from './condition.ts';
import { factorPanels, notPositiveDefinite, solveWithPanels } from './dense-cholesky.ts';
import { diagonalProduct } from './diagonal-product.ts';
import { newIdentity, triangleOf } from './matrices.ts';
import { columnsOf, copyToSolve, denseOf, readAnyMatrix, readRightSide, requireSquare } from './operands.ts';
import { invertLower, LOWER, substituteAdjoint } from './substitution.ts';
import type { FactorDType, FactorDTypeOf, RightSide, Solution } from './types.ts';
import { Workspace } from './workspace.ts';

/** `A = L adjoint(L)`, as {@link cholesky} gives it. */
export class Cholesky<out D extends FactorDType = FactorDType> {
  /** L, as a band if the matrix was a narrow one. */
  readonly #factor: Structured | BlockColumns;
  readonly #norm: number;
  #lower?: Matrix<D>;

  /** @internal */
  constructor(matrix: Strided | NonDense) {
    const { routines } = currentBackend();
    const dtype = floatingOf(matrix.dtype);
    const band = workingBand('cholesky', matrix, dtype, 'cholesky');
    if (band !== undefined) {
      this.#factor = band;
      this.#norm = norm1OfBand(band, true);
      const failed = routines.choleskyBand(band);
      if (failed >= 0) throw notPositiveDefinite(failed);
      return;
    }
    const workspace = Workspace.persistent('cholesky');
    const a = workspace.converted(denseOf('cholesky', matrix), dtype);
    this.#factor = blockColumnsOf(workspace, a);
    this.#norm = routines.norm1(a, true);
    factorPanels(this.#factor.panels);
  }

  /** The lower triangular factor. It is a copy, made when it is first read, so writing to it changes no later result. */
  get L(): Matrix<D> {
    this.#lower ??= own<Matrix<D>>(this.#square('cholesky'));
    return this.#lower;
  }

  /** The `x` for which `A x = b`. */
  solve<B extends RightSide>(b: B): Solution<D, B> {
    const caller = 'cholesky.solve';
    const x = copyToSolve(caller, this.#factor, readRightSide(caller, b, this.#factor));
    this.#solveInPlace(columnsOf(x), Workspace.temporary(caller));
    return own(x);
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
      this.#solveInPlace(x, Workspace.persistent('rcond')),
    );
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { dtype, rows, cols } = this.#factor;
    return `Cholesky<${dtype}>(${rows}x${cols}) { L }`;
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
