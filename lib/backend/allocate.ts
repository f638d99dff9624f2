import { DTYPES, type DType, isComplex, type TypedArray } from '../core/dtype.ts';
import { asLimit } from './common/unaligned.ts';
import { loadAddon } from './native/addon.ts';

const CACHE_LINE = 64;
const HUGE_PAGE = 2 ** 21;

/**
 * Linux backs only whole, aligned ranges with huge pages. The small pages at the ends of a large array would take
 * longer to fault in than all the rest, so it is given whole ranges. What it does not use is never touched.
 */
function takesHugePages(bytes: number): boolean {
  return bytes >= 2 * HUGE_PAGE && loadAddon().addon !== undefined && process.platform === 'linux';
}

/**
 * Zeroed memory for `count` elements. It starts on a 64-byte boundary wherever native code has loaded;
 * JavaScript alone cannot see addresses, and gains nothing from them.
 */
export function allocate(operation: string, dtype: DType, count: number, shared = false): TypedArray {
  const { bytes, array } = DTYPES[dtype];
  try {
    // An ordinary buffer with padding, since some hosts refuse external ones.
    const alignment = takesHugePages(count * bytes) ? HUGE_PAGE : CACHE_LINE;
    const size = (Math.ceil((count * bytes) / alignment) + 1) * alignment;
    const buffer = shared ? new SharedArrayBuffer(size) : new ArrayBuffer(size);
    const distance = loadAddon().addon?.prepareMemory(new Float64Array(buffer, 0, Math.floor(size / 8))) ?? 0;
    return new array(buffer, distance % alignment, isComplex(dtype) ? 2 * count : count);
  } catch (cause) {
    throw asLimit(operation, dtype, count, cause);
  }
}

/** Gives what `make` does, which allocates `count` elements in some way of its own. */
export function allocating<T>(operation: string, dtype: DType, count: number, make: () => T): T {
  try {
    return make();
  } catch (cause) {
    throw asLimit(operation, dtype, count, cause);
  }
}
