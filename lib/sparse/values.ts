// The values of sparse storage, moved about whatever their dtype.
import { allocate } from '../backend/allocate.ts';
import { currentBackend } from '../backend/registry.ts';
import type { DType } from '../core/dtype.ts';
import { type Strided, wholeOf } from '../core/strided.ts';

/** A TypedArray of numbers or one of bigints. Loops that only copy, add and compare with zero serve both. */
export type Parts = Float64Array;

/** `count` zeros. */
export function newValues(caller: string, dtype: DType, count: number): Strided {
  return wholeOf(caller, allocate(caller, dtype, count), dtype);
}

/** The array behind `storage`, of which an element takes `widthOf` entries. */
export function partsOf(storage: Pick<Strided, 'memory'>): Parts {
  // See Parts.
  return storage.memory.data as Parts;
}

/** The elements of a contiguous vector at `positions`, which are in range, in new memory. */
export function gathered(caller: string, values: Strided, positions: Int32Array): Strided {
  const out = newValues(caller, values.dtype, positions.length);
  if (positions.length > 0) currentBackend().routines.take(out, values, wholeOf(caller, positions, 'int32'));
  return out;
}
