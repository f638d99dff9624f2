// Linear searches of contiguous vectors.
import { isBigInt, isFloat } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';

/** What the searches need of a TypedArray. */
interface Elements extends ArrayLike<number | bigint> {
  indexOf(value: number | bigint): number;
  lastIndexOf(value: number | bigint): number;
}

const TILE = 1024;
const tile = new Float64Array(TILE + 1);

/** `count` elements from `start` on. They are copied to float64, since a loop that meets many kinds of array is slow. */
function tileOf({ dtype, memory, offset }: Strided, start: number, count: number): Elements {
  const elements = memory.data.subarray(offset + start, offset + start + count);
  if (isBigInt(dtype) || dtype === 'float64') return elements;
  // Only the two dtypes of bigints have arrays of them.
  tile.set(elements as ArrayLike<number>);
  return tile;
}

/** `Routines.firstEqual`. */
export function firstEqual({ memory, offset, cols }: Strided, value: Strided): number {
  const elements: Elements = memory.data.subarray(offset, offset + cols);
  return elements.indexOf(value.memory.data[value.offset]);
}

/** `Routines.lastEqual`. */
export function lastEqual({ memory, offset, cols }: Strided, value: Strided): number {
  const elements: Elements = memory.data.subarray(offset, offset + cols);
  return elements.lastIndexOf(value.memory.data[value.offset]);
}

/** `Routines.countEqual`. */
export function countEqual(x: Strided, value: Strided): number {
  const wanted = value.memory.data[value.offset];
  let total = 0;
  for (let start = 0; start < x.cols; start += TILE) {
    const count = Math.min(TILE, x.cols - start);
    const elements = tileOf(x, start, count);
    for (let i = 0; i < count; i++) if (elements[i] === wanted) total++;
  }
  return total;
}

/** `Routines.firstDescent`. */
export function firstDescent(x: Strided): number {
  for (let start = 0; start + 1 < x.cols; start += TILE) {
    const count = Math.min(TILE + 1, x.cols - start);
    const elements = tileOf(x, start, count);
    for (let i = 1; i < count; i++) if (!(elements[i - 1] <= elements[i])) return start + i - 1;
  }
  return -1;
}

/** `Routines.firstNaN`. */
export function firstNaN({ memory: { data }, offset, cols, dtype }: Strided): number {
  for (let i = 0, end = isFloat(dtype) ? cols : 0; i < end; i++) if (Number.isNaN(data[offset + i])) return i;
  return -1;
}

/** `Routines.firstNonFinite`. */
export function firstNonFinite({ memory: { data }, offset, cols, dtype }: Strided): number {
  for (let i = 0, end = isFloat(dtype) ? cols : 0; i < end; i++)
    if (!Number.isFinite(data[offset + i])) return i;
  return -1;
}
