import type { DType, Value } from '../core/dtype.ts';
import { full, zeros } from './making.ts';
import * as making from './making-matrices.ts';
import { MatrixSpan } from './matrix-span.ts';
import type { ColsOf, DTypeOfMatrix, DTypeOfValue, MatrixSource, RowsOf } from './operand-types.ts';
import type { Typed, Untyped } from './options.ts';
import type { Randomness } from './random.ts';
import type { Storable } from './span.ts';

/**
 * A matrix that owns its memory and never changes its shape, which is part of its type. Expressions and products
 * inherit the extents, and operands whose fixed extents do not fit fail to compile.
 * @example const turn = FixedMatrix.from([[0, -1], [1, 0]]); // FixedMatrix<'float64', 2, 2>
 */
export class FixedMatrix<
  D extends DType = DType,
  R extends number = number,
  C extends number = number,
> extends MatrixSpan<D, R, C> {
  /** A copy of any matrix, or of a list of rows. The compiler knows the extents of a literal and of a fixed operand. */
  static from<const X extends MatrixSource>(
    source: X,
    options?: Untyped,
  ): FixedMatrix<DTypeOfMatrix<X>, RowsOf<X>, ColsOf<X>>;
  static from<const X extends MatrixSource, D extends DType>(
    source: X,
    options: Typed<D>,
  ): FixedMatrix<D, RowsOf<X>, ColsOf<X>>;
  static from(source: MatrixSource, options?: Typed<DType>): FixedMatrix {
    return new FixedMatrix(making.copyOfMatrix('FixedMatrix.from', source, options).storage);
  }

  /** Zeros, of float64 unless another dtype is given. */
  static zeros<R extends number, C extends number>(
    rows: R,
    cols: C,
    options?: Untyped,
  ): FixedMatrix<'float64', R, C>;
  static zeros<R extends number, C extends number, D extends DType>(
    rows: R,
    cols: C,
    options: Typed<D>,
  ): FixedMatrix<D, R, C>;
  static zeros(rows: number, cols: number, options?: Typed<DType>): FixedMatrix {
    return new FixedMatrix(zeros('FixedMatrix.zeros', [rows, cols], options).storage);
  }

  /** `value` everywhere. */
  static full<R extends number, C extends number, V extends Value>(
    rows: R,
    cols: C,
    value: V,
    options?: Untyped,
  ): FixedMatrix<DTypeOfValue<V>, R, C>;
  static full<R extends number, C extends number, D extends DType>(
    rows: R,
    cols: C,
    value: Storable<NoInfer<D>>,
    options: Typed<D>,
  ): FixedMatrix<D, R, C>;
  static full(rows: number, cols: number, value: Value, options?: Typed<DType>): FixedMatrix {
    return new FixedMatrix(full('FixedMatrix.full', [rows, cols], value, options).storage);
  }

  /** What `fn` gives for each position, row after row. Without a dtype, the type of its first value decides. */
  static generate<R extends number, C extends number, V extends Value>(
    rows: R,
    cols: C,
    fn: (i: number, j: number) => V,
    options?: Untyped,
  ): FixedMatrix<DTypeOfValue<V>, R, C>;
  static generate<R extends number, C extends number, D extends DType>(
    rows: R,
    cols: C,
    fn: (i: number, j: number) => Storable<NoInfer<D>>,
    options: Typed<D>,
  ): FixedMatrix<D, R, C>;
  static generate(rows: number, cols: number, fn: unknown, options?: Typed<DType>): FixedMatrix {
    return new FixedMatrix(making.generated('FixedMatrix.generate', rows, cols, fn, options).storage);
  }

  /** Random values, as `Matrix.random` draws them. */
  static random<R extends number, C extends number>(
    rows: R,
    cols: C,
    options?: Untyped & Randomness,
  ): FixedMatrix<'float64', R, C>;
  static random<R extends number, C extends number, D extends DType>(
    rows: R,
    cols: C,
    options: Typed<D, Randomness>,
  ): FixedMatrix<D, R, C>;
  static random(rows: number, cols: number, options?: Typed<DType, Randomness>): FixedMatrix {
    return new FixedMatrix(making.random('FixedMatrix.random', rows, cols, options).storage);
  }
}
