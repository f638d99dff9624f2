import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import type { Compressed } from '../core/compressed.ts';
import type { Value } from '../core/dtype.ts';
import { checkedPosition } from '../core/matrix-views.ts';
import { ORDERS, type Order } from '../core/shape.ts';
import { readElement, requireLive } from '../core/strided.ts';
import { toCompressed } from '../dispatch/read.ts';
import type { Node } from '../graph/node.ts';
import { materialize, readNonDense, shaped } from '../plan/evaluate.ts';
import { outerIndicesOf } from '../sparse/reorder.ts';

/** The order in which to iterate over entries. */
export interface Traversal {
  /** Row after row unless stated, whatever the order in memory. */
  readonly order?: Order;
  /** Whether to start from the last. */
  readonly reverse?: boolean;
}

type EntryMaker<T> = (i: number, j: number, value: Value) => T;

const CALLER = 'entries';

/** How many elements of a formula are not structural zeros, or undefined if it is dense. */
export function countEntries(node: Node): number | undefined {
  const storage = readNonDense('nnz', node);
  return storage && toCompressed('nnz', storage).indices.length;
}

/**
 * The results of `entry` for each element of a formula that is not a structural zero. The formula is evaluated and
 * the options are checked at once, and not when the iteration starts.
 */
export function entriesOf<T>(
  node: Node,
  traversal: Traversal | undefined,
  entry: EntryMaker<T>,
): IterableIterator<T> {
  const source = shaped(CALLER, node);
  const { order: given = 'row-major', reverse } = requireOptions(CALLER, traversal, ['order', 'reverse']);
  const order = requireChoice(CALLER, 'order', given, ORDERS);
  const isReversed = requireFlag(CALLER, 'reverse', reverse);
  const storage = readNonDense(CALLER, source);
  if (storage !== undefined) return walkCompressed(toCompressed(CALLER, storage, order), isReversed, entry);
  const dense = materialize(CALLER, source);
  const entryAt = (i: number, j: number): T =>
    entry(i, j, readElement(dense, checkedPosition(CALLER, dense, i, j)));
  return walkDense(dense.rows, dense.cols, order, isReversed, entryAt);
}

function* walkDense<T>(
  rows: number,
  cols: number,
  order: Order,
  reverse: boolean,
  entry: (i: number, j: number) => T,
): IterableIterator<T> {
  for (let done = 0; done < rows * cols; done++) {
    const k = reverse ? rows * cols - 1 - done : done;
    yield order === 'row-major'
      ? entry(Math.floor(k / cols), k % cols)
      : entry(k % rows, Math.floor(k / rows));
  }
}

function* walkCompressed<T>(a: Compressed, reverse: boolean, entry: EntryMaker<T>): IterableIterator<T> {
  const { indices, values, order } = a;
  const outers = outerIndicesOf(CALLER, a);
  for (let done = 0; done < indices.length; done++) {
    const k = reverse ? indices.length - 1 - done : done;
    requireLive(CALLER, values);
    const value = readElement(values, k);
    yield order === 'row-major' ? entry(outers[k], indices[k], value) : entry(indices[k], outers[k], value);
  }
}
