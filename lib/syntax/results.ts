// Where an accelerated function puts new results. They fill their buffer, so that it can be handed on whole.
import { Vector } from '../containers/vector.ts';
import { type BigIntDType, DTYPES, type FloatDType, type TypedArray } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import type { Shape } from '../core/shape.ts';
import { packed, type Resizable } from '../core/strided.ts';

/** A TypedArray for results. */
export function newResults(dtype: FloatDType | BigIntDType, length: number): TypedArray {
  try {
    return new DTYPES[dtype].array(new ArrayBuffer(length * DTYPES[dtype].bytes), 0, length);
  } catch (cause) {
    throw new LanewiseError('LIMIT', 'kernel', `cannot allocate ${length} elements of ${dtype}.`, { cause });
  }
}

/** Row-major storage for results. */
export function newResultStorage(dtype: FloatDType | BigIntDType, shape: Shape): Resizable {
  const size = shape.rows * shape.cols;
  return packed(dtype, { data: newResults(dtype, size), size, growable: true }, shape, 'row-major');
}

/** A Vector as a TypedArray without the padding that aligns it, and any other result as it is. */
export function unwrapped(result: unknown): unknown {
  if (!(result instanceof Vector)) return result;
  const { data } = result;
  return data.byteLength === data.buffer.byteLength ? data : data.slice();
}
