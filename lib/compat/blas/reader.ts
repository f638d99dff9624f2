// From the BLAS's lists of sizes, strides and offsets to checked descriptors. Nothing here copies an element.

import type { FloatDType } from '../../core/dtype.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { hasDistinctElements } from '../../core/overlap.ts';
import { type Order, vectorShape } from '../../core/shape.ts';
import { limitedShape, requireElementLimit } from '../../core/sizes.ts';
import { firstPosition, lastPosition, type Strided } from '../../core/strided.ts';
import { dtypeOfArray, isTypedArray, liveLength, requireAttached } from '../../core/typed-array.ts';
import { asRangeError, asTypeError } from './errors.ts';
import { isRowMajor, isUpper, type Triangle } from './flags.ts';

/** The arrays of the single and the double routines. */
export type Floats = Float32Array | Float64Array;

/** A size up to this needs no check against the limits, which would allocate. */
const MAX_UNCHECKED_SIZE = 2 ** 16;

/** Where a vector without an offset starts: one with a negative stride ends at index 0. */
export function startOf(count: number, stride: number): number {
  // The arguments are checked later, by name.
  return typeof stride === 'number' && stride < 0 && typeof count === 'number' ? (1 - count) * stride : 0;
}

/** Reads the arguments of one routine, whose arrays are of the type `V`. A method in `At` takes an offset. */
export class Reader<V extends Floats = Floats> {
  constructor(
    readonly caller: string,
    readonly dtype: FloatDType,
    /** Makes an array of the routine's precision. */
    readonly array: new (length: number) => V,
  ) {}

  /** A scalar, rounded to the routine's precision. */
  scalar(name: string, value: number): number {
    if (typeof value !== 'number')
      throw asTypeError(unexpected('ARGUMENT', this.caller, `a number for ${name}`, value));
    return this.rounded(value);
  }

  /** `count` scalars from a plain array or any TypedArray, in an array of the routine's precision. */
  scalars(name: string, values: ArrayLike<number>, count: number): V {
    // Whatever is not a list is refused below.
    let data = values as V;
    if (dtypeOfArray(values) !== this.dtype && (Array.isArray(values) || isTypedArray(values))) {
      data = new this.array(Math.min(values.length, count));
      for (let i = 0; i < data.length; i++) data[i] = this.scalar(`${name}[${i}]`, values[i]);
    }
    this.requireRange(name, data, 0, count - 1);
    return data;
  }

  /** A result, rounded to the routine's precision. */
  rounded(value: number): number {
    return this.dtype === 'float32' ? Math.fround(value) : value;
  }

  /** Whether a routine of level 1 has nothing to do. There a negative N is no error. */
  isEmpty(N: number): boolean {
    if (!Number.isSafeInteger(N)) throw this.outOfRange('an integer for N', N);
    if (N > MAX_UNCHECKED_SIZE) requireElementLimit(this.caller, vectorShape(N));
    return N <= 0;
  }

  /** Checks `order` ahead of the sizes, as @stdlib/blas does with every flag: the first fault decides the error's class. */
  order(order: Order): Order {
    isRowMajor(this.caller, order);
    return order;
  }

  /** As {@link order}, for `uplo`. */
  triangle(uplo: Triangle): Triangle {
    return isUpper(this.caller, uplo) ? 'upper' : 'lower';
  }

  /** A size of level 2 or 3. */
  size(name: string, value: number): number {
    if (!Number.isSafeInteger(value) || value < 0)
      throw this.outOfRange(`a non-negative integer for ${name}`, value);
    if (value > MAX_UNCHECKED_SIZE) limitedShape(this.caller, value, value);
    return value;
  }

  /** Checks `count` elements that lie `stride` apart. */
  requireVector(name: string, count: number, data: V, stride: number, offset: number): void {
    this.requireSteps(name, stride, 0, offset);
    const end = offset + (count - 1) * stride;
    if (count <= 0) this.requireRange(name, data, 0, -1);
    else this.requireRange(name, data, stride < 0 ? end : offset, stride < 0 ? offset : end);
  }

  /** Checks that strides and an offset are integers. */
  requireSteps(name: string, first: number, second: number, offset: number): void {
    if (Number.isSafeInteger(first) && Number.isSafeInteger(second) && Number.isSafeInteger(offset)) return;
    for (const stride of [first, second])
      if (!Number.isSafeInteger(stride)) throw this.outOfRange(`an integer for a stride of ${name}`, stride);
    throw this.outOfRange(`an integer for the offset of ${name}`, offset);
  }

  /** Checks that `data` is of the routine's precision, and has the indices from `first` to `last`. */
  requireRange(name: string, data: V, first: number, last: number): void {
    if (dtypeOfArray(data) !== this.dtype || first < 0 || last >= liveLength(data))
      throw this.refusal(name, data, first, last);
  }

  /** Checks that a leading dimension is at least the `length` of a row or column. */
  requireLeading(name: string, leading: number, length: number): void {
    if (Number.isSafeInteger(leading) && leading >= length && leading >= 1) return;
    throw this.outOfRange(`an integer of at least ${Math.max(1, length)} for LD${name}`, leading);
  }

  /** A vector of level 2, as a column. */
  vector(name: string, count: number, data: V, stride: number): Strided {
    return this.vectorAt(name, count, data, stride, startOf(count, stride));
  }

  vectorAt(name: string, count: number, data: V, stride: number, offset: number): Strided {
    if (stride === 0) throw this.outOfRange(`a stride other than 0 for ${name}`, stride);
    this.requireVector(name, count, data, stride, offset);
    return this.describe(count, 1, data, stride, 1, offset);
  }

  /** A matrix with a leading dimension. */
  matrix(name: string, order: Order, rows: number, cols: number, data: V, leading: number): Strided {
    const byRows = isRowMajor(this.caller, order);
    this.requireLeading(name, leading, byRows ? cols : rows);
    return this.matrixAt(name, rows, cols, data, byRows ? leading : 1, byRows ? 1 : leading, 0);
  }

  // biome-ignore format: a line for each operand
  matrixAt(
    name: string, rows: number, cols: number,
    data: V, rowStride: number, colStride: number, offset: number,
  ): Strided {
    this.requireSteps(name, rowStride, colStride, offset);
    this.requireRange(name, data, 0, -1);
    const matrix = this.describe(rows, cols, data, rowStride, colStride, offset);
    requireElementLimit(this.caller, matrix);
    if (rows > 0 && cols > 0 && (firstPosition(matrix) < 0 || lastPosition(matrix) >= liveLength(data)))
      throw this.refusal(name, data, firstPosition(matrix), lastPosition(matrix));
    return matrix;
  }

  /** Checks that a matrix can be written. */
  target(name: string, matrix: Strided): Strided {
    if (hasDistinctElements(matrix)) return matrix;
    const detail = `the strides ${matrix.rowStride} and ${matrix.colStride} give two elements of ${name} the same index. Use larger strides.`;
    throw asRangeError(new LanewiseError('ARGUMENT', this.caller, detail));
  }

  /** A descriptor, without any check. */
  describe(
    rows: number,
    cols: number,
    data: V,
    rowStride: number,
    colStride: number,
    offset: number,
  ): Strided {
    const memory = { data, size: data.length, growable: false };
    return { dtype: this.dtype, memory, rank: 2, rows, cols, offset, rowStride, colStride };
  }

  private outOfRange(expectation: string, value: unknown): LanewiseError {
    return asRangeError(unexpected('ARGUMENT', this.caller, expectation, value));
  }

  private refusal(name: string, data: V, first: number, last: number): LanewiseError {
    if (dtypeOfArray(data) !== this.dtype)
      return asTypeError(unexpected('DTYPE', this.caller, `a ${this.array.name} for ${name}`, data));
    requireAttached(this.caller, data);
    const detail = `the call accesses ${name}[${first}] to ${name}[${last}], but its length is ${data.length}. Check the sizes, strides and offsets.`;
    return asRangeError(new LanewiseError('BOUNDS', this.caller, detail));
  }
}
