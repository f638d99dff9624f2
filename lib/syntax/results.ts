// Allocates an accelerated function's results without padding, so that their whole buffer can be transferred.
import { allocating } from '../backend/allocate.ts';
import { Vector } from '../containers/vector.ts';
import { type BigIntDType, DTYPES, type FloatDType, type TypedArray } from '../core/dtype.ts';
import type { Shape } from '../core/shape.ts';
import { contiguousLayout, type Resizable } from '../core/strided.ts';

/** A TypedArray for results. */
export function newResults(dtype: FloatDType | BigIntDType, length: number): TypedArray {
  const { array, bytes } = DTYPES[dtype];
  return allocating('kernel', dtype, length, () => new array(new ArrayBuffer(length * bytes), 0, length));
}

/** Row-major storage for results. */
export function newResultStorage(dtype: FloatDType | BigIntDType, shape: Shape): Resizable {
  const size = shape.rows * shape.cols;
  return contiguousLayout(dtype, { data: newResults(dtype, size), size, growable: true }, shape, 'row-major');
}

/** A Vector as a TypedArray without the padding that aligns it, and any other result as it is. */
export function unwrapped(result: unknown): unknown {
  if (!(result instanceof Vector)) return result;
  const { data } = result;
  if (data.byteLength === data.buffer.byteLength) return data;
  return allocating('kernel', result.dtype, result.length, () => data.slice());
}
