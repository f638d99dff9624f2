import { requireChoice, requireFlag, requireOptions } from '../core/arguments.ts';
import type { Order, Shape } from '../core/shape.ts';

/** The order in which to go through entries. */
export interface Traversal {
  /** Row after row unless stated, whatever the order in memory. */
  readonly order?: Order;
  /** Whether to start from the last. */
  readonly reverse?: boolean;
}

/** What `entry` makes of each position in a dense shape. The options are checked at once, not at the first step. */
export function entriesOf<T>(
  shape: Shape,
  traversal: Traversal | undefined,
  entry: (i: number, j: number) => T,
): IterableIterator<T> {
  const caller = 'entries';
  const { order = 'row-major', reverse } = requireOptions(caller, traversal, ['order', 'reverse']);
  const byRow = requireChoice(caller, 'order', order, ['row-major', 'column-major']) === 'row-major';
  const isReversed = requireFlag(caller, 'reverse', reverse);
  const { rows, cols } = shape;
  return (function* walk(): IterableIterator<T> {
    for (let step = 0; step < rows * cols; step++) {
      const k = isReversed ? rows * cols - 1 - step : step;
      yield byRow ? entry(Math.floor(k / cols), k % cols) : entry(k % rows, Math.floor(k / rows));
    }
  })();
}
