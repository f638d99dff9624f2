import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import type { Order, Shape } from '../core/shape.ts';

/** The order in which to iterate over entries. */
export interface Traversal {
  /** Row after row unless stated, whatever the order in memory. */
  readonly order?: Order;
  /** Whether to start from the last. */
  readonly reverse?: boolean;
}

/** Checks a traversal, and fills in its defaults. */
export function readTraversal(traversal: Traversal | undefined): Required<Traversal> {
  const caller = 'entries';
  const { order = 'row-major', reverse } = requireOptions(caller, traversal, ['order', 'reverse']);
  return {
    order: requireChoice(caller, 'order', order, ['row-major', 'column-major']),
    reverse: requireFlag(caller, 'reverse', reverse),
  };
}

/** The results of `entry` for each position in a dense shape. The options are checked at once, not at the first step. */
export function entriesOf<T>(
  shape: Shape,
  traversal: Traversal | undefined,
  entry: (i: number, j: number) => T,
): IterableIterator<T> {
  const { order, reverse } = readTraversal(traversal);
  const { rows, cols } = shape;
  return (function* walk(): IterableIterator<T> {
    for (let step = 0; step < rows * cols; step++) {
      const k = reverse ? rows * cols - 1 - step : step;
      yield order === 'row-major'
        ? entry(Math.floor(k / cols), k % cols)
        : entry(k % rows, Math.floor(k / rows));
    }
  })();
}
