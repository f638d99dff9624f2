import { widthOf } from './dtype.ts';
import { firstPosition, lastPosition, type Strided } from './strided.ts';
import { isShared } from './typed-array.ts';

/**
 * Whether writing `target` element by element could change an element of `source` before it is read.
 * The two have the same shape.
 */
export function isHazard(target: Strided, source: Strided): boolean {
  const size = elementSize(target);
  const walkInStep =
    target.colStride === source.colStride &&
    target.rowStride === source.rowStride &&
    size === elementSize(source) &&
    byteAt(target, target.offset, size) === byteAt(source, source.offset, size);
  if (walkInStep && !repeatsElements(target)) return false;
  return overlaps(target, source);
}

/** Whether `a` and `b` may have a byte in common. */
export function overlaps(a: Strided, b: Strided): boolean {
  if (a.rows * a.cols === 0 || b.rows * b.cols === 0) return false;
  const sizeA = elementSize(a);
  const sizeB = elementSize(b);
  const startA = byteAt(a, firstPosition(a), sizeA);
  const startB = byteAt(b, firstPosition(b), sizeB);
  if (startA >= byteAt(b, lastPosition(b) + 1, sizeB) || startB >= byteAt(a, lastPosition(a) + 1, sizeA)) {
    return false;
  }
  // Asking for `buffer` costs more than all of the above, so it comes last.
  const bufferA = a.memory.data.buffer;
  const bufferB = b.memory.data.buffer;
  // Two SharedArrayBuffer objects can stand for the same memory, and JavaScript cannot tell when they do.
  if (bufferA !== bufferB && !(isShared(bufferA) && isShared(bufferB))) return false;

  // Runs that repeat with one period can interleave without touching: two channels, or two blocks of a matrix.
  const period = periodOf(a) * sizeA;
  if (period === 0 || period !== periodOf(b) * sizeB) return true;
  const gap = (((startB - startA) % period) + period) % period;
  return gap < runOf(a) * sizeA || gap + runOf(b) * sizeB > period;
}

/** Whether two indices of `storage` name one element. */
export function repeatsElements({ rows, cols, rowStride, colStride }: Strided): boolean {
  return (cols > 1 && colStride === 0) || (rows > 1 && rowStride === 0);
}

/** Whether every element has a distinct address, under any strides that a caller may give. */
export function hasDistinctElements(storage: Strided): boolean {
  const { rows, cols } = storage;
  if (rows * cols === 0) return true;
  if (repeatsElements(storage)) return false;
  // The shortest move that comes back to its start is across / gcd rows and down / gcd columns.
  const down = Math.abs(storage.rowStride);
  const across = Math.abs(storage.colStride);
  const divisor = greatestCommonDivisor(down, across);
  return across >= rows * divisor || down >= cols * divisor || rows === 1 || cols === 1;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

function elementSize({ dtype, memory }: Strided): number {
  return memory.data.BYTES_PER_ELEMENT * widthOf(dtype);
}

function byteAt(storage: Strided, position: number, size: number): number {
  return storage.memory.data.byteOffset + position * size;
}

function periodOf({ rowStride, colStride }: Strided): number {
  return Math.max(Math.abs(rowStride), Math.abs(colStride));
}

/** How many elements one period's run spans. */
function runOf({ rows, cols, rowStride, colStride }: Strided): number {
  const [count, stride] = Math.abs(rowStride) < Math.abs(colStride) ? [rows, rowStride] : [cols, colStride];
  return (count - 1) * Math.abs(stride) + 1;
}
