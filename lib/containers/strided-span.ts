import { requireCount, requireInteger } from '../core/arguments.ts';
import type { TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { hasDistinctElements } from '../core/overlap.ts';
import { vectorShape } from '../core/shape.ts';
import { limitedShape } from '../core/sizes.ts';
import { firstPosition, lastPosition, layout, type Strided } from '../core/strided.ts';
import { borrow } from './borrow.ts';
import { MatrixSpan } from './matrix-span.ts';
import type { DTypeOf } from './operand-types.ts';
import { Span } from './span.ts';

const CALLER = 'stridedSpan';

/** Elements of `data` at `offset + i * stride[0] + j * stride[1]`. An array of the package ndarray is one. */
export interface StridedArray<
  A extends TypedArray = TypedArray,
  S extends readonly number[] = readonly number[],
> {
  /** The memory, which is borrowed. */
  readonly data: A;
  /** A length, or the numbers of rows and columns. */
  readonly shape: S;
  /** For each axis the step between neighbours, in elements. It may be negative. */
  readonly stride: readonly number[];
  /** Where the first element is: 0 unless stated. */
  readonly offset?: number;
}

/**
 * Borrows a vector or a matrix with any strides, without copying.
 * @example
 * const pixels = new Uint8Array(4 * rows * cols);
 * const alphas = stridedSpan({ data: pixels, shape: [rows, cols], stride: [4 * cols, 4], offset: 3 });
 */
export function stridedSpan<A extends TypedArray>(
  array: StridedArray<A, readonly [number]>,
): Span<DTypeOf<A>>;
export function stridedSpan<A extends TypedArray>(
  array: StridedArray<A, readonly [number, number]>,
): MatrixSpan<DTypeOf<A>>;
export function stridedSpan<A extends TypedArray>(
  array: StridedArray<A>,
): Span<DTypeOf<A>> | MatrixSpan<DTypeOf<A>>;
export function stridedSpan(array: StridedArray): Span | MatrixSpan {
  const storage = storageOf(array);
  const { rows, cols, memory } = storage;
  if (rows * cols > 0 && (firstPosition(storage) < 0 || lastPosition(storage) >= memory.size)) {
    const indices = `from index ${firstPosition(storage)} to ${lastPosition(storage)}`;
    const detail = `the elements lie ${indices}, but data has ${memory.size} elements. Check shape, stride and offset.`;
    throw new LanewiseError('BOUNDS', CALLER, detail);
  }
  if (!hasDistinctElements(storage)) {
    const detail =
      'the strides give two elements the same index in data. To repeat a vector, use broadcastRows.';
    throw new LanewiseError('STRUCTURE', CALLER, detail);
  }
  return storage.rank === 1 ? new Span(storage) : new MatrixSpan(storage);
}

function storageOf(array: StridedArray): Strided {
  if (!Array.isArray(array?.shape) || !Array.isArray(array.stride))
    throw unexpected('ARGUMENT', CALLER, '{ data, shape, stride, offset }', array);
  const { data, offset = 0 } = array;
  const axes = array.shape.length;
  if (axes < 1 || axes > 2 || array.stride.length !== axes) {
    const detail = `expected one or two axes with a stride each, but got ${axes} extents and ${array.stride.length} strides.`;
    throw new LanewiseError('SHAPE', CALLER, detail);
  }
  const shape = Array.from({ length: axes }, (_, i) => requireCount(CALLER, 'an extent', array.shape[i]));
  const stride = Array.from({ length: axes }, (_, i) => requireInteger(CALLER, 'a stride', array.stride[i]));
  requireInteger(CALLER, 'offset', offset);
  const start = shape.includes(0) ? 0 : offset;
  // The stride of an axis with one element is arbitrary, and 0 would be mistaken for a repeat.
  const [first, second] = stride.map((step, axis) => (shape[axis] > 1 ? step : 1));
  const whole = borrow(CALLER, data, undefined);
  return shape.length === 1
    ? layout(whole, vectorShape(shape[0]), start, 0, first)
    : layout(whole, limitedShape(CALLER, shape[0], shape[1]), start, first, second);
}
