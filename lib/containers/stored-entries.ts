import type { Compressed } from '../core/compressed.ts';
import type { Value } from '../core/dtype.ts';
import { readElement, requireLive } from '../core/strided.ts';
import { toCompressed } from '../dispatch/read.ts';
import type { Node } from '../graph/node.ts';
import { readNonDense } from '../plan/evaluate.ts';
import { outerIndicesOf } from '../sparse/reorder.ts';
import { readTraversal, type Traversal } from './entries.ts';

/** How many elements of a formula are not structural zeros, or undefined if it is dense. */
export function countEntries(node: Node): number | undefined {
  const stored = readNonDense('nnz', node);
  return stored && toCompressed('nnz', stored).indices.length;
}

/** The results of `entry` for each element of a formula that is not a structural zero, or undefined if it is dense. */
export function nonDenseEntriesOf<T>(
  node: Node,
  traversal: Traversal | undefined,
  entry: (i: number, j: number, value: Value) => T,
): IterableIterator<T> | undefined {
  const { order, reverse } = readTraversal(traversal);
  const stored = readNonDense('entries', node);
  return stored && walk(toCompressed('entries', stored, order), reverse, entry);
}

function* walk<T>(
  a: Compressed,
  reverse: boolean,
  entry: (i: number, j: number, value: Value) => T,
): IterableIterator<T> {
  const { indices, values, order } = a;
  const outers = outerIndicesOf('entries', a);
  for (let step = 0; step < indices.length; step++) {
    const k = reverse ? indices.length - 1 - step : step;
    requireLive('entries', values);
    const value = readElement(values, k);
    yield order === 'row-major' ? entry(outers[k], indices[k], value) : entry(indices[k], outers[k], value);
  }
}
