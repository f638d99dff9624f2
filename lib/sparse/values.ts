// Allocating and copying the values of sparse storage, in any dtype.
import { allocate } from '../backend/allocate.ts';
import { currentBackend } from '../backend/registry.ts';
import { computedAs, type DType } from '../core/dtype.ts';
import { type Parts, partsOf, readElement, type Strided, wholeOf } from '../core/strided.ts';

/** `count` zeros. */
export function newValues(caller: string, dtype: DType, count: number, shared = false): Strided {
  return wholeOf(caller, allocate(caller, dtype, count, shared), dtype);
}

/** As {@link partsOf}, for code that reads values and not only copies them. A dtype that is only stored is converted. */
export function numericPartsOf(storage: Strided): Parts {
  if (computedAs(storage.dtype) === storage.dtype) return partsOf(storage);
  return Float64Array.from(partsOf(storage), (_, position) => Number(readElement(storage, position)));
}

/** The elements of a contiguous vector at `positions`, which are in range, in new memory. */
export function gathered(caller: string, values: Strided, positions: Int32Array): Strided {
  const out = newValues(caller, values.dtype, positions.length);
  if (positions.length > 0) currentBackend().routines.take(out, values, wholeOf(caller, positions, 'int32'));
  return out;
}
