import type { DType, TypedArray, Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { block } from '../core/matrix-views.ts';
import { range } from '../core/selection.ts';
import type { Order } from '../core/shape.ts';
import type { Resizable } from '../core/strided.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { blank, full, type Made, requireShape, zeros } from './making.ts';
import * as making from './making-matrices.ts';
import { MatrixSpan } from './matrix-span.ts';
import type { DTypeOf, DTypeOfMatrix, DTypeOfValue, MatrixSource } from './operand-types.ts';
import { type ContainerOptions, preserves, type Resizing, type Typed, type Untyped } from './options.ts';
import type { Randomness } from './random.ts';
import type { Storable } from './span.ts';

/** A dense matrix. It owns its memory, which is aligned to 64 bytes, unless it was made by `wrap`. */
export class Matrix<
  D extends DType = DType,
  R extends number = number,
  C extends number = number,
> extends MatrixSpan<D, R, C> {
  /** @internal */
  private readonly storage: Resizable;
  /** @internal */
  private readonly options: ContainerOptions;

  /** @internal */
  constructor(storage: Resizable, options: ContainerOptions = {}) {
    super(storage);
    this.storage = storage;
    this.options = options;
  }

  /**
   * Borrows a TypedArray of `rows * cols` elements without copying: row after row, unless another `order` is stated.
   * A dtype only marks floats as the parts of complex numbers, or bytes as bools.
   */
  static wrap<A extends TypedArray>(
    data: A,
    rows: number,
    cols: number,
    options?: { readonly order?: Order; readonly dtype?: never },
  ): Matrix<DTypeOf<A>>;
  static wrap<D extends DType>(
    data: TypedArray,
    rows: number,
    cols: number,
    options: D | { readonly dtype: D; readonly order?: Order },
  ): Matrix<D>;
  static wrap(data: TypedArray, rows: number, cols: number, options?: Typed<DType>): Matrix {
    const storage = making.wrapped('Matrix.wrap', data, rows, cols, options);
    return new Matrix(storage, typeof options === 'object' ? { order: options.order } : {});
  }

  /** A dense copy of any matrix, or of a list of rows. It keeps their dtype unless it is given another. */
  static from<X extends MatrixSource>(source: X, options?: Untyped): Matrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(source: MatrixSource, options: Typed<D>): Matrix<D>;
  static from(source: MatrixSource, options?: Typed<DType>): Matrix {
    return matrixOf(making.copyOfMatrix('Matrix.from', source, options));
  }

  /** Zeros, of float64 unless another dtype is given. */
  static zeros(rows: number, cols: number, options?: Untyped): Matrix<'float64'>;
  static zeros<D extends DType>(rows: number, cols: number, options: Typed<D>): Matrix<D>;
  static zeros(rows: number, cols: number, options?: Typed<DType>): Matrix {
    return matrixOf(zeros('Matrix.zeros', [rows, cols], options));
  }

  /** `value` everywhere. */
  static full<V extends Value>(
    rows: number,
    cols: number,
    value: V,
    options?: Untyped,
  ): Matrix<DTypeOfValue<V>>;
  static full<D extends DType>(
    rows: number,
    cols: number,
    value: Storable<NoInfer<D>>,
    options: Typed<D>,
  ): Matrix<D>;
  static full(rows: number, cols: number, value: Value, options?: Typed<DType>): Matrix {
    return matrixOf(full('Matrix.full', [rows, cols], value, options));
  }

  /** What `fn` gives for each position, row after row. Without a dtype, the type of its first value decides. */
  static generate<V extends Value>(
    rows: number,
    cols: number,
    fn: (i: number, j: number) => V,
    options?: Untyped,
  ): Matrix<DTypeOfValue<V>>;
  static generate<D extends DType>(
    rows: number,
    cols: number,
    fn: (i: number, j: number) => Storable<NoInfer<D>>,
    options: Typed<D>,
  ): Matrix<D>;
  static generate(rows: number, cols: number, fn: unknown, options?: Typed<DType>): Matrix {
    return matrixOf(making.generated('Matrix.generate', rows, cols, fn, options));
  }

  /** Random values, as `Vector.random` draws them, row after row. */
  static random(rows: number, cols: number, options?: Untyped & Randomness): Matrix<'float64'>;
  static random<D extends DType>(rows: number, cols: number, options: Typed<D, Randomness>): Matrix<D>;
  static random(rows: number, cols: number, options?: Typed<DType, Randomness>): Matrix {
    return matrixOf(making.random('Matrix.random', rows, cols, options));
  }

  override get order(): Order {
    return this.options.order ?? 'row-major';
  }

  /** The most elements that it may ever hold, if it was made with a limit. */
  get maxLength(): number | undefined {
    return this.options.maxLength;
  }

  /**
   * Changes the shape. Each element that is within the new shape stays at its indices, unless `preserve` is false, and
   * the rest are zero. Formulas over the matrix follow it; its earlier views then throw.
   */
  resize(rows: number, cols: number, options?: Resizing): this {
    const caller = 'resize';
    const isPreserving = preserves(options);
    const shape = requireShape(caller, rows, cols);
    this.requireOwnMemory(caller);
    const next = blank(caller, shape, this.options, this.dtype).storage;
    if (isPreserving) {
      const kept = [range(0, Math.min(rows, this.rows)), range(0, Math.min(cols, this.cols))] as const;
      store(caller, block(caller, next, ...kept), arrayNode(block(caller, this.storage, ...kept)));
    }
    return this.moveTo(next);
  }

  /** @internal What `swap` does with two of this class. */
  exchange(other: Matrix): void {
    const caller = 'swap';
    const isSameShape = this.rows === other.rows && this.cols === other.cols;
    if (!isSameShape) for (const matrix of [this, other]) matrix.requireOwnMemory(caller);
    const mine = making.copyOfMatrix(caller, other, this.options).storage;
    const theirs = making.copyOfMatrix(caller, this, other.options).storage;
    if (isSameShape) {
      store(caller, this.storage, arrayNode(mine));
      store(caller, other.storage, arrayNode(theirs));
    } else {
      this.moveTo(mine);
      other.moveTo(theirs);
    }
  }

  private requireOwnMemory(caller: string): void {
    if (this.storage.memory.growable) return;
    const detail = 'a wrapped matrix cannot change its shape. Copy it with Matrix.from.';
    throw new LanewiseError('STRUCTURE', caller, detail);
  }

  /** A view's strides are invalid in the new shape, so its memory is emptied: it then fails, and is never stale. */
  private moveTo(next: Resizable): this {
    this.storage.memory.size = 0;
    Object.assign(this.storage, next);
    return this;
  }
}

/** New storage as the Matrix that owns it. */
export function matrixOf({ storage, options }: Made): Matrix {
  return new Matrix(storage, options);
}
