import { isErrorNamed } from '../../core/builtins.ts';
import { DTYPES, type DType, type TypedArray, widthOf } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';

/** Zeroed memory for `count` elements that no native code will see, and that therefore need no alignment. */
export function allocateUnaligned(operation: string, dtype: DType, count: number): TypedArray {
  try {
    return new DTYPES[dtype].array(new ArrayBuffer(count * DTYPES[dtype].bytes), 0, widthOf(dtype) * count);
  } catch (cause) {
    throw asLimit(operation, dtype, count, cause);
  }
}

/** As {@link allocateUnaligned}, for a workspace of float64. */
export function allocateDoubles(operation: string, count: number): Float64Array {
  // The array is of the dtype that is asked for.
  return allocateUnaligned(operation, 'float64', count) as Float64Array;
}

/** The engine reports both a lack of memory and too great a length as a RangeError. */
export function asLimit(operation: string, dtype: DType, count: number, cause: unknown): unknown {
  if (!isErrorNamed(cause, 'RangeError')) return cause;
  return new LanewiseError('LIMIT', operation, `cannot allocate ${count} elements of ${dtype}.`, { cause });
}
