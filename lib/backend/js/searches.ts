// Linear searches of contiguous vectors.
import { isFloat } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';

/** The methods of a TypedArray that the searches use. */
interface Elements extends ArrayLike<number | bigint> {
  indexOf(value: number | bigint): number;
  lastIndexOf(value: number | bigint): number;
}

function elementsOf({ memory, offset, cols }: Strided): Elements {
  return memory.data.subarray(offset, offset + cols);
}

/** `Routines.firstEqual`. */
export function firstEqual(x: Strided, value: Strided): number {
  return elementsOf(x).indexOf(value.memory.data[value.offset]);
}

/** `Routines.lastEqual`. */
export function lastEqual(x: Strided, value: Strided): number {
  return elementsOf(x).lastIndexOf(value.memory.data[value.offset]);
}

/** `Routines.countEqual`. */
export function countEqual({ memory: { data }, offset, cols }: Strided, value: Strided): number {
  const wanted = value.memory.data[value.offset];
  let count = 0;
  for (let i = offset; i < offset + cols; i++) count += Number(data[i] === wanted);
  return count;
}

/** `Routines.firstDescent`. */
export function firstDescent({ memory: { data }, offset, cols }: Strided): number {
  for (let i = 0; i + 1 < cols; i++) if (!(data[offset + i] <= data[offset + i + 1])) return i;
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
