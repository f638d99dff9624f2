import type { Value } from '../core/dtype.ts';
import { unexpected } from '../core/errors.ts';
import { Selection } from '../core/selection.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { shaped } from '../plan/evaluate.ts';
import { flattened } from '../routines/views.ts';
import { MatrixExpression } from './matrix-expression.ts';
import { selected, VectorExpression } from './vector-expression.ts';

/** An operand whose length is known. */
export interface Measured {
  readonly node: Node;
  readonly length: number;
}

/** A formula with its length, as `shaped` leaves it. A matrix counts as its elements, row after row. */
export function measure(caller: string, node: Node): Measured {
  if (node.shape?.rank === 1 && node.fusible && !node.symbolic) return { node, length: node.shape.cols };
  const ready = shaped(caller, flattened(caller, node));
  return { node: ready, length: shapeOf(ready).cols };
}

/** The elements from `start` up to, but not including, `stop`. */
export function slice(caller: string, { node }: Measured, start: number, stop: number): Node {
  return selected(caller, node, new Selection(start, 1, Math.max(0, stop - start)));
}

/** The element of a formula of known shape at `index`, which in a matrix counts row after row. */
export function elementAtIndex(node: Node, index: number): Value {
  const { rank, cols } = shapeOf(node);
  if (rank === 1) return new VectorExpression(node).get(index);
  return new MatrixExpression(node).get(Math.floor(index / cols), index % cols);
}

/** An index as an Array's methods read it: truncated, and counted from the end if negative. It is not clamped. */
export function relativeIndex(caller: string, name: string, index: unknown, length: number): number {
  if (typeof index !== 'number') throw unexpected('ARGUMENT', caller, `a number for ${name}`, index);
  const whole = Math.trunc(index) || 0;
  return whole < 0 ? length + whole : whole;
}

/** `index` clamped to 0 and `length`. */
export function clampIndex(index: number, length: number): number {
  return Math.min(Math.max(index, 0), length);
}
