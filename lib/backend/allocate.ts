import { DTYPES, type DType, isComplex, type TypedArray } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { loadAddon } from './native/addon.ts';

const ALIGNMENT = 64;

/**
 * Zeroed memory for `count` elements. It starts on a 64-byte boundary wherever native code has loaded;
 * JavaScript alone cannot see addresses, and gains nothing from them.
 */
export function allocate(operation: string, dtype: DType, count: number, shared = false): TypedArray {
  const { bytes, array } = DTYPES[dtype];
  try {
    // An ordinary buffer with bytes to spare, since some hosts refuse external ones.
    const size = count * bytes + ALIGNMENT;
    const buffer = shared ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
    const byteOffset =
      loadAddon().addon?.prepareMemory(new Float64Array(buffer, 0, Math.floor(size / 8))) ?? 0;
    return new array(buffer, byteOffset, isComplex(dtype) ? 2 * count : count);
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new LanewiseError('LIMIT', operation, `cannot allocate ${count} elements of ${dtype}.`, { cause });
  }
}
