// Between sparse and dense storage.

import {
  type Compressed,
  compressed,
  copyOfIndices,
  newIndices,
  outerSizeOf,
  type Pattern,
  patternOf,
  requireIndexable,
} from '../core/compressed.ts';
import { widthOf } from '../core/dtype.ts';
import type { Order } from '../core/shape.ts';
import { requireElementLimit } from '../core/sizes.ts';
import { partsOf, type Strided } from '../core/strided.ts';
import { newValues, numericPartsOf } from './values.ts';

/** The elements of live dense storage that are not zero. NaN is one of them, and -0 is not. */
export function compressDense(caller: string, dense: Strided, order: Order): Compressed {
  requireIndexable(caller, dense);
  requireElementLimit(caller, dense);
  const [parts, width] = [numericPartsOf(dense), widthOf(dense.dtype)];
  const [outerStride, stride] = stridesIn(dense, order);
  const outerSize = outerSizeOf(dense, order);
  const length = order === 'row-major' ? dense.cols : dense.rows;
  const indptr = newIndices(caller, outerSize + 1);
  let indices = newIndices(caller, 64);
  let count = 0;
  for (let outer = 0; outer < outerSize; outer++) {
    for (let index = 0; index < length; index++) {
      const at = width * (dense.offset + outer * outerStride + index * stride);
      if (Number(parts[at]) === 0 && (width === 1 || parts[at + 1] === 0)) continue;
      if (count === indices.length) {
        const full = indices;
        indices = newIndices(caller, 2 * count);
        indices.set(full);
      }
      indices[count++] = index;
    }
    indptr[outer + 1] = count;
  }
  const pattern = patternOf(dense, order, indptr, copyOfIndices(caller, indices, count));
  return compressed(pattern, sampled(caller, dense, pattern));
}

/** The elements of live dense storage at the entries of `pattern`, which has its shape. */
export function sampled(caller: string, dense: Strided, pattern: Pattern): Strided {
  const values = newValues(caller, dense.dtype, pattern.indices.length);
  exchange(dense, pattern, values, false);
  return values;
}

/** Writes the entries of `a` into live dense storage of its shape and dtype, and leaves the other elements. */
export function scatter(dense: Strided, a: Compressed): void {
  exchange(dense, a, a.values, true);
}

function exchange(dense: Strided, pattern: Pattern, values: Strided, isToDense: boolean): void {
  const { indptr, indices } = pattern;
  const [elements, entries, width] = [partsOf(dense), partsOf(values), widthOf(dense.dtype)];
  const [outerStride, stride] = stridesIn(dense, pattern.order);
  for (let part = 0; part < width; part++) {
    for (let outer = 0; outer < indptr.length - 1; outer++) {
      const origin = dense.offset + outer * outerStride;
      for (let entry = indptr[outer]; entry < indptr[outer + 1]; entry++) {
        const at = width * (origin + indices[entry] * stride) + part;
        if (isToDense) elements[at] = entries[width * entry + part];
        else entries[width * entry + part] = elements[at];
      }
    }
  }
}

/** The outer stride and the inner stride. */
function stridesIn({ rowStride, colStride }: Strided, order: Order): readonly [number, number] {
  return order === 'row-major' ? [rowStride, colStride] : [colStride, rowStride];
}
