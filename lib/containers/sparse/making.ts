// The entries of new sparse containers. Each result has values of its own.
import { allocate } from '../../backend/allocate.ts';
import {
  type Compressed,
  compressed,
  firstAtOrAfter,
  mapIndices,
  newIndices,
  outerSizeOf,
  patternOf,
  requireIndexable,
} from '../../core/compressed.ts';
import type { DType } from '../../core/dtype.ts';
import type { Order, Shape } from '../../core/shape.ts';
import { toCompressed } from '../../dispatch/read.ts';
import { cast } from '../../graph/conversion.ts';
import { arrayNode, type Node } from '../../graph/node.ts';
import { readSparsely, store } from '../../plan/evaluate.ts';
import { gathered, newValues } from '../../sparse/values.ts';
import { asList, dtypeOfList, storageOfList } from '../lists.ts';
import { toMatrixSourceNode, toVectorNode } from '../operand.ts';
import type { Settings } from './options.ts';

/** Storage of `shape` that is all zeros. */
export function noEntries(caller: string, shape: Shape, order: Order, dtype: DType = 'float64'): Compressed {
  requireIndexable(caller, shape);
  const storageOrder = shape.rank === 1 ? 'row-major' : order;
  const indptr = newIndices(caller, outerSizeOf(shape, storageOrder) + 1);
  return compressed(patternOf(shape, storageOrder, indptr, new Int32Array(0)), newValues(caller, dtype, 0));
}

/** The entries of any matrix, or of a list of rows. */
export function entriesOfMatrix(caller: string, source: unknown, settings: Settings): Compressed {
  const node = toMatrixSourceNode(caller, source, settings.dtype);
  return entriesOfNode(caller, node, settings);
}

/** The entries of any vector or iterable. */
export function entriesOfVector(caller: string, source: unknown, settings: Settings): Compressed {
  const list = asList(caller, source);
  const node = list
    ? arrayNode(storageOfList(caller, list, settings.dtype ?? dtypeOfList(caller, list)))
    : toVectorNode(caller, source);
  return entriesOfNode(caller, node, { ...settings, order: 'row-major' });
}

/** The same entries with a copy of the values. With `shared`, all three arrays are copied into shared memory. */
export function withOwnValues(caller: string, entries: Compressed, shared = false): Compressed {
  const values = newValues(caller, entries.dtype, entries.indices.length, shared);
  store(caller, values, arrayNode(entries.values));
  if (!shared) return compressed(entries, values);
  const [indptr, indices] = [entries.indptr, entries.indices].map((array: Int32Array): Int32Array => {
    // Memory of int32 is an Int32Array.
    const copy = allocate(caller, 'int32', array.length, true) as Int32Array;
    copy.set(array);
    return copy;
  });
  return compressed(patternOf(entries, entries.order, indptr, indices), values);
}

/** The entries that lie within `shape`, in storage of that shape. */
export function resized(caller: string, entries: Compressed, shape: Shape): Compressed {
  const { order, indptr, indices } = entries;
  const newIndptr = noEntries(caller, shape, order).indptr;
  const length = order === 'row-major' ? shape.cols : shape.rows;
  const sources = newIndices(caller, indices.length);
  let count = 0;
  for (let outer = 0; outer < newIndptr.length - 1; outer++) {
    if (outer < indptr.length - 1) {
      const end = firstAtOrAfter(indices, indptr[outer], indptr[outer + 1], length);
      for (let entry = indptr[outer]; entry < end; entry++) sources[count++] = entry;
    }
    newIndptr[outer + 1] = count;
  }
  const kept = sources.subarray(0, count);
  const keptIndices = mapIndices(caller, kept, (entry) => indices[entry]);
  return compressed(patternOf(shape, order, newIndptr, keptIndices), gathered(caller, entries.values, kept));
}

function entriesOfNode(caller: string, node: Node, { dtype, order, shared }: Settings): Compressed {
  const storage = readSparsely(caller, cast(caller, node, dtype ?? node.dtype));
  return withOwnValues(caller, toCompressed(caller, storage, order), shared);
}
