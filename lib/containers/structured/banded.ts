import { requireOptions } from '../../core/arguments.ts';
import type { DType, TypedArray } from '../../core/dtype.ts';
import { requireShape } from '../making.ts';
import type { DTypeOf, DTypeOfMatrix, MatrixSource } from '../operand-types.ts';
import type { Resizing } from '../options.ts';
import { copied, wrapped, zeroed } from './making.ts';
import { BANDED, type Bandwidths, type Borrowing, type Plain, type WithDType } from './options.ts';
import { PackedMatrix } from './structured-matrix.ts';

/**
 * A matrix that is zero away from its main diagonal, in the band layout of the BLAS. With no bandwidths it is diagonal.
 * @example
 * const A = BandedMatrix.zeros(n, n, { lower: 1, upper: 1 });
 * for (const k of [-1, 0, 1]) assign(A.diagonal(k), k === 0 ? 2 : -1);
 */
export class BandedMatrix<D extends DType = DType> extends PackedMatrix<D> {
  /**
   * A copy of a matrix of any kind. A bandwidth that is not stated is the least that holds its nonzero elements.
   * It keeps the dtype unless it is given another.
   */
  static from<X extends MatrixSource>(source: X, options?: Plain<Bandwidths>): BandedMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(source: MatrixSource, options: WithDType<D, Bandwidths>): BandedMatrix<D>;
  static from(source: MatrixSource, options?: WithDType<DType, Bandwidths>): BandedMatrix {
    return new BandedMatrix(copied('BandedMatrix.from', BANDED, source, options));
  }

  /** Zeros, of float64 unless another dtype is given. */
  static zeros(rows: number, cols: number, options?: Plain<Bandwidths>): BandedMatrix<'float64'>;
  static zeros<D extends DType>(
    rows: number,
    cols: number,
    options: WithDType<D, Bandwidths>,
  ): BandedMatrix<D>;
  static zeros(rows: number, cols: number, options?: WithDType<DType, Bandwidths>): BandedMatrix {
    const caller = 'BandedMatrix.zeros';
    return new BandedMatrix(zeroed(caller, BANDED, requireShape(caller, rows, cols), options));
  }

  /** Borrows `lower + upper + 1` elements for each row, or for each column in column-major order, without copying. */
  static wrap<A extends TypedArray>(
    data: A,
    rows: number,
    cols: number,
    options?: Borrowing<never, Bandwidths>,
  ): BandedMatrix<DTypeOf<A>>;
  static wrap<D extends DType>(
    data: TypedArray,
    rows: number,
    cols: number,
    options: D | Borrowing<D, Bandwidths>,
  ): BandedMatrix<D>;
  static wrap(
    data: TypedArray,
    rows: number,
    cols: number,
    options?: WithDType<DType, Bandwidths>,
  ): BandedMatrix {
    const caller = 'BandedMatrix.wrap';
    return new BandedMatrix(wrapped(caller, BANDED, data, requireShape(caller, rows, cols), options));
  }

  /** How many diagonals are stored below the main one. */
  get lower(): number {
    return 0 - this.format.low;
  }

  /** How many diagonals are stored above the main one. */
  get upper(): number {
    return this.format.high;
  }

  /**
   * Changes the shape, and any bandwidth that is stated. Elements that are within the new shape stay, unless `preserve`
   * is false; the rest are zero.
   */
  resize(rows: number, cols: number, options?: Bandwidths & Resizing): this {
    const caller = 'resize';
    const { preserve, ...widths } = requireOptions(caller, options, ['preserve', 'lower', 'upper']);
    const { low, high, order } = this.format;
    const structure = BANDED.structure(caller, widths, () => [low, high]);
    return this.reshape(requireShape(caller, rows, cols), { preserve }, { ...structure, order });
  }
}
