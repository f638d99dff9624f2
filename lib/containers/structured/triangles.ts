// The containers that pack one triangle of a square matrix.

import type { DType, TypedArray } from '../../core/dtype.ts';
import type { Half } from '../../core/storage-format.ts';
import type { DTypeOf, DTypeOfMatrix, MatrixSource } from '../operand-types.ts';
import type { Resizing } from '../options.ts';
import { copied, squareShape, wrapped, zeroed } from './making.ts';
import {
  type Borrowing,
  HERMITIAN,
  type Plain,
  SYMMETRIC,
  type SymmetricOptions,
  TRIANGULAR,
  type TriangularOptions,
  type WithDType,
} from './options.ts';
import { PackedMatrix } from './structured-matrix.ts';

/** A square matrix in the packed layout of the BLAS. */
export abstract class PackedTriangle<D extends DType = DType> extends PackedMatrix<D> {
  /** The half that `data` holds. */
  get triangle(): Half {
    return this.format.low === -Infinity ? 'lower' : 'upper';
  }

  /** Makes it `size` by `size`. Elements that are within the new shape stay, unless `preserve` is false; the rest are zero. */
  resize(size: number, options?: Resizing): this {
    return this.reshape(squareShape('resize', size), options);
  }
}

/**
 * A matrix that is zero on one side of its diagonal.
 * @example TriangularMatrix.from([[1, 0], [2, 3]]).data // [1, 2, 3]
 */
export class TriangularMatrix<D extends DType = DType> extends PackedTriangle<D> {
  /**
   * A copy of a triangular matrix of any kind, whose triangle is found unless it is stated.
   * It keeps the dtype unless it is given another.
   */
  static from<X extends MatrixSource>(
    source: X,
    options?: Plain<TriangularOptions>,
  ): TriangularMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(
    source: MatrixSource,
    options: WithDType<D, TriangularOptions>,
  ): TriangularMatrix<D>;
  static from(source: MatrixSource, options?: WithDType<DType, TriangularOptions>): TriangularMatrix {
    return new TriangularMatrix(copied('TriangularMatrix.from', TRIANGULAR, source, options));
  }

  /** Stored zeros, of float64 unless another dtype is given. */
  static zeros(size: number, options?: Plain<TriangularOptions>): TriangularMatrix<'float64'>;
  static zeros<D extends DType>(size: number, options: WithDType<D, TriangularOptions>): TriangularMatrix<D>;
  static zeros(size: number, options?: WithDType<DType, TriangularOptions>): TriangularMatrix {
    const caller = 'TriangularMatrix.zeros';
    return new TriangularMatrix(zeroed(caller, TRIANGULAR, squareShape(caller, size), options));
  }

  /** Borrows a packed triangle of `size * (size + 1) / 2` elements without copying. */
  static wrap<A extends TypedArray>(
    data: A,
    size: number,
    options?: Borrowing<never, TriangularOptions>,
  ): TriangularMatrix<DTypeOf<A>>;
  static wrap<D extends DType>(
    data: TypedArray,
    size: number,
    options: D | Borrowing<D, TriangularOptions>,
  ): TriangularMatrix<D>;
  static wrap(
    data: TypedArray,
    size: number,
    options?: WithDType<DType, TriangularOptions>,
  ): TriangularMatrix {
    const caller = 'TriangularMatrix.wrap';
    return new TriangularMatrix(wrapped(caller, TRIANGULAR, data, squareShape(caller, size), options));
  }

  /** Whether the diagonal is all ones. Its slots in `data` are then not used. */
  get unitDiagonal(): boolean {
    return this.format.rest === 'unit';
  }

  /** Whether the diagonal is all zeros. Its slots in `data` are then not used. */
  get strict(): boolean {
    const { low, high, rest } = this.format;
    return rest === 'zero' && (low > 0 || high < 0);
  }
}

/** A matrix that equals its transpose. Writing an element writes its mirror image too. */
export class SymmetricMatrix<D extends DType = DType> extends PackedTriangle<D> {
  /** A copy of a matrix of any kind that is exactly symmetric. It keeps the dtype unless it is given another. */
  static from<X extends MatrixSource>(
    source: X,
    options?: Plain<SymmetricOptions>,
  ): SymmetricMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(
    source: MatrixSource,
    options: WithDType<D, SymmetricOptions>,
  ): SymmetricMatrix<D>;
  static from(source: MatrixSource, options?: WithDType<DType, SymmetricOptions>): SymmetricMatrix {
    return new SymmetricMatrix(copied('SymmetricMatrix.from', SYMMETRIC, source, options));
  }

  /** Zeros, of float64 unless another dtype is given. */
  static zeros(size: number, options?: Plain<SymmetricOptions>): SymmetricMatrix<'float64'>;
  static zeros<D extends DType>(size: number, options: WithDType<D, SymmetricOptions>): SymmetricMatrix<D>;
  static zeros(size: number, options?: WithDType<DType, SymmetricOptions>): SymmetricMatrix {
    const caller = 'SymmetricMatrix.zeros';
    return new SymmetricMatrix(zeroed(caller, SYMMETRIC, squareShape(caller, size), options));
  }

  /** Borrows a packed triangle of `size * (size + 1) / 2` elements without copying. */
  static wrap<A extends TypedArray>(
    data: A,
    size: number,
    options?: Borrowing<never, SymmetricOptions>,
  ): SymmetricMatrix<DTypeOf<A>>;
  static wrap<D extends DType>(
    data: TypedArray,
    size: number,
    options: D | Borrowing<D, SymmetricOptions>,
  ): SymmetricMatrix<D>;
  static wrap(data: TypedArray, size: number, options?: WithDType<DType, SymmetricOptions>): SymmetricMatrix {
    const caller = 'SymmetricMatrix.wrap';
    return new SymmetricMatrix(wrapped(caller, SYMMETRIC, data, squareShape(caller, size), options));
  }
}

/** A matrix that equals its adjoint, and so has a real diagonal. Writing an element writes its mirror image too. */
export class HermitianMatrix<D extends DType = DType> extends PackedTriangle<D> {
  /** A copy of a matrix of any kind that is exactly hermitian. It keeps the dtype unless it is given another. */
  static from<X extends MatrixSource>(
    source: X,
    options?: Plain<SymmetricOptions>,
  ): HermitianMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(
    source: MatrixSource,
    options: WithDType<D, SymmetricOptions>,
  ): HermitianMatrix<D>;
  static from(source: MatrixSource, options?: WithDType<DType, SymmetricOptions>): HermitianMatrix {
    return new HermitianMatrix(copied('HermitianMatrix.from', HERMITIAN, source, options));
  }

  /** Zeros, of complex128 unless another dtype is given. */
  static zeros(size: number, options?: Plain<SymmetricOptions>): HermitianMatrix<'complex128'>;
  static zeros<D extends DType>(size: number, options: WithDType<D, SymmetricOptions>): HermitianMatrix<D>;
  static zeros(size: number, options?: WithDType<DType, SymmetricOptions>): HermitianMatrix {
    const caller = 'HermitianMatrix.zeros';
    return new HermitianMatrix(zeroed(caller, HERMITIAN, squareShape(caller, size), options, 'complex128'));
  }

  /** Borrows a packed triangle of `size * (size + 1) / 2` elements without copying. */
  static wrap<A extends TypedArray>(
    data: A,
    size: number,
    options?: Borrowing<never, SymmetricOptions>,
  ): HermitianMatrix<DTypeOf<A>>;
  static wrap<D extends DType>(
    data: TypedArray,
    size: number,
    options: D | Borrowing<D, SymmetricOptions>,
  ): HermitianMatrix<D>;
  static wrap(data: TypedArray, size: number, options?: WithDType<DType, SymmetricOptions>): HermitianMatrix {
    const caller = 'HermitianMatrix.wrap';
    return new HermitianMatrix(wrapped(caller, HERMITIAN, data, squareShape(caller, size), options));
  }
}
