import { newStorage } from '../backend/storage.ts';
import { requireFunction } from '../core/arguments.ts';
import type { DType, Value } from '../core/dtype.ts';
import { UNKNOWN, vectorShape } from '../core/shape.ts';
import { requireElementLimit } from '../core/sizes.ts';
import { readElement, type Strided, writeElement } from '../core/strided.ts';
import { readFused } from '../fusion/evaluate.ts';
import { type Node, routineNode } from '../graph/node.ts';
import type { Routine } from '../graph/routine.ts';
import { materialize } from '../plan/evaluate.ts';
import { flattened } from '../routines/views.ts';
import { elementOf } from './vector-expression.ts';

/** Few, since a callback may be slow; but the clock is read after each slice. */
const CALLS_PER_SLICE = 16;

/** A user's function of an element and its index. */
export type Callback = (value: Value, index: number) => unknown;

/** Checks that `fn` is a function. */
export function requireCallback<Args extends unknown[] = Parameters<Callback>>(
  caller: string,
  fn: unknown,
): (...args: Args) => unknown {
  requireFunction(caller, 'fn', fn);
  // The public signatures tie the function's parameter to the dtype of the elements that it is given.
  return fn as (...args: Args) => unknown;
}

/** The results of `fn` for each element of `x`, stored as `dtype`. */
export function mapNode(caller: string, x: Node, fn: Callback, dtype: DType): Node {
  const outputFor = (values: Strided): Strided =>
    dtype === values.dtype ? values : newStorage(caller, dtype, values);
  const fill = (out: Strided, values: Strided, start: number, end: number): void => {
    for (let i = start; i < end; i++) writeElement(caller, out, i, fn(readElement(values, i), i));
  };
  const routine: Routine = {
    name: 'map',
    // `fn` may throw, or change any memory that it can reach. So it is fed from a copy, and no target is written.
    takes: ['copy'],
    run([operand]: readonly Node[]): Strided {
      const values = readFused(caller, operand);
      const out = outputFor(values);
      fill(out, values, 0, values.rows * values.cols);
      return out;
    },
    *slices([values]: readonly Strided[]): Generator<void, Strided> {
      const out = outputFor(values);
      const count = values.rows * values.cols;
      for (let start = 0; start < count; start += CALLS_PER_SLICE)
        yield fill(out, values, start, Math.min(start + CALLS_PER_SLICE, count));
      return out;
    },
  };
  return routineNode(routine, dtype, x.shape ?? vectorShape(UNKNOWN), [x]);
}

/**
 * Calls `fn` on the elements of `x` from one end, until it returns something truthy, and gives that element.
 * As with an Array, elements that a Vector gains meanwhile are not visited, and those that it loses are skipped.
 */
export function scan(
  caller: string,
  x: Node,
  from: 'first' | 'last',
  fn: Callback,
): { index: number; value?: Value } {
  const storage = materialize(caller, flattened(caller, x));
  requireElementLimit(caller, storage);
  const length = storage.cols;
  for (let i = 0; i < length; i++) {
    const index = from === 'first' ? i : length - 1 - i;
    if (index >= storage.cols) continue;
    const value = elementOf(caller, storage, index);
    if (fn(value, index)) return { index, value };
  }
  return { index: -1 };
}
