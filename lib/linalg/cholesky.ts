import { currentBackend } from '../backend/registry.ts';
import type { Matrix } from '../containers/matrix.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import { refuseExtra } from '../core/arguments.ts';
import { skewed } from '../core/bands.ts';
import { floatingOf } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Stored } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { type Structured, transposedStructured } from '../core/structured.ts';
import { norm1OfBand, workingBand } from './band-factors.ts';
import { substituteInBand, withSlotsIn } from './band-substitution.ts';
import { split } from './blocks.ts';
import { reciprocalCondition } from './condition.ts';
import { diagonalProduct } from './diagonal-product.ts';
import { copyInto, newIdentity, triangleOf } from './matrices.ts';
import { columnsOf, copyToSolve, denseOf, readAnyMatrix, readRightSide, requireSquare } from './operands.ts';
import { Room } from './room.ts';
import { invertLower, LOWER, substitute, substituteAdjoint, type Triangle } from './substitution.ts';
import type { FactorDType, FactorDTypeOf, RightSide, Solution } from './types.ts';

/** The kernel takes blocks of this size. */
const BLOCK = 64;
/** The lower triangle is copied in bands of this many rows. */
const BAND = 128;

const CONJUGATED_LOWER: Triangle = { isUpper: false, isUnit: false, isConjugated: true };

/** `A = L adjoint(L)`, as {@link cholesky} gives it. */
export class Cholesky<out D extends FactorDType = FactorDType> {
  /** L is its lower triangle. */
  readonly #factor: Strided;
  /** Set where a band was factored. Nothing outside it exists in `#factor`. */
  readonly #band: Structured | undefined;
  readonly #norm: number;
  #lower?: Matrix<D>;

  /** @internal */
  constructor(matrix: Strided | Stored) {
    this.#band = workingBand('cholesky', matrix, floatingOf(matrix.dtype), 'cholesky');
    if (this.#band !== undefined) {
      this.#factor = skewed(this.#band);
      this.#norm = norm1OfBand(this.#band, true);
      const failed = currentBackend().routines.choleskyBand(this.#band);
      if (failed >= 0) throw notPositiveDefinite(failed);
      return;
    }
    const a = denseOf('cholesky', matrix);
    this.#factor = Room.lasting('cholesky').blank(floatingOf(a.dtype), a.rows, a.rows);
    for (let top = 0; top < a.rows; top += BAND) {
      const end = Math.min(top + BAND, a.rows);
      copyInto('cholesky', part(this.#factor, top, 0, end - top, end), part(a, top, 0, end - top, end));
    }
    this.#norm = currentBackend().routines.norm1(this.#factor, true);
    factorLower(this.#factor, 0);
  }

  /** The lower triangular factor. It is a copy, made when it is first read, so writing to it changes no later result. */
  get L(): Matrix<D> {
    this.#lower ??= own<Matrix<D>>(
      triangleOf('cholesky', denseOf('cholesky', this.#band ?? this.#factor), 'lower'),
    );
    return this.#lower;
  }

  /** The `x` for which `A x = b`. */
  solve<B extends RightSide>(b: B): Solution<D, B> {
    const caller = 'cholesky.solve';
    const x = copyToSolve(caller, this.#factor, readRightSide(caller, b, this.#factor));
    this.#solveInPlace(columnsOf(x), Room.passing(caller));
    return own(x);
  }

  /** The inverse of A. */
  inverse(): Matrix<D> {
    const factor = denseOf('cholesky.inverse', this.#band ?? this.#factor);
    const inverse = newIdentity('cholesky.inverse', factor.dtype, factor.rows);
    invertLower(factor, LOWER, inverse);
    substituteAdjoint(factor, LOWER, inverse);
    return own(inverse);
  }

  /** The determinant of A, which is real. */
  det(): number {
    return diagonalProduct(this.#factor, 2).re;
  }

  /** An estimate of the reciprocal of A's condition number in the 1-norm: 1 at best. */
  rcond(): number {
    return reciprocalCondition(this.#factor, this.#norm, (x) => this.#solveInPlace(x, Room.lasting('rcond')));
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    const { dtype, rows, cols } = this.#factor;
    return `Cholesky<${dtype}>(${rows}x${cols}) { L }`;
  }

  #solveInPlace(x: Strided, room: Room): void {
    if (this.#band === undefined) {
      const factor = room.converted(this.#factor, x.dtype);
      substitute(factor, LOWER, x);
      substituteAdjoint(factor, LOWER, x);
      return;
    }
    const band = withSlotsIn(room.caller, this.#band, x.dtype);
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

/** Factors a diagonal block in place, by halves. `first` is its position in the whole matrix. */
function factorLower(a: Strided, first: number): void {
  const { routines } = currentBackend();
  if (a.rows <= BLOCK) {
    const failed = routines.choleskyBlock(a);
    if (failed >= 0) throw notPositiveDefinite(first + failed);
    return;
  }
  const half = split(a.rows, BLOCK);
  const [corner, below, rest] = [
    part(a, 0, 0, half, half),
    part(a, half, 0, a.rows - half, half),
    part(a, half, half),
  ];
  factorLower(corner, first);
  // X adjoint(L) = B is conj(L) transpose(X) = transpose(B).
  substitute(corner, CONJUGATED_LOWER, transposed(below));
  const terms = [{ alpha: -1, a: below, b: transposed(below), conjugateB: true }];
  routines.multiply({ out: rest, terms, addend: rest, triangle: 'lower' });
  factorLower(rest, first + half);
}

function notPositiveDefinite(i: number): LanewiseError {
  const detail = `the matrix is not positive definite: the pivot at (${i}, ${i}) is not above 0.`;
  return new LanewiseError('NOT_POSITIVE_DEFINITE', 'cholesky', detail);
}
