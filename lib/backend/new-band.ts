import { alongRows, copyBand, diagonalCount, runsAlongRows } from '../core/bands.ts';
import type { DType } from '../core/dtype.ts';
import type { Shape } from '../core/shape.ts';
import { laidOut, type StorageFormat, slotCount } from '../core/storage-format.ts';
import type { Structured } from '../core/structured.ts';
import { allocate } from './allocate.ts';

/** A structured matrix that stores zeros, in new memory. */
export function newBand(
  caller: string,
  format: StorageFormat,
  shape: Shape,
  dtype: DType,
  shared = false,
): Structured {
  const size = slotCount(format, shape);
  const memory = { data: allocate(caller, dtype, size, shared), size, growable: true };
  return laidOut(format, shape, dtype, memory);
}

/** The smaller of the layouts that can hold what `a` stores, in the order that is nearer to its own. */
export function formatFor(a: Structured): StorageFormat {
  const order = runsAlongRows(a) ? 'row-major' : 'column-major';
  const [low, high] = [Math.max(a.low, -a.rows), Math.min(a.high, a.cols)];
  const { rest } = a;
  if (a.rows !== a.cols || 2 * diagonalCount(a) <= a.rows || (low < 0 && high > 0))
    return { low, high: Math.max(low, high), rest, order };
  return high <= 0 ? { low: -Infinity, high, rest, order } : { low, high: Infinity, rest, order };
}

/** A copy of `a` in memory of its own, whose stored rows or columns are contiguous. */
export function compactCopy(caller: string, a: Structured): Structured {
  const copy = { ...newBand(caller, formatFor(a), a, a.dtype), low: a.low, high: a.high };
  copyBand(copy, a);
  return copy;
}

/** `a` as the kernels take it, with contiguous rows or columns. Only an adaptor of a strided view needs a copy. */
export function withUnitStride(caller: string, a: Structured): Structured {
  return alongRows(a).colStride === 1 ? a : compactCopy(caller, a);
}
