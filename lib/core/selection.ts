import { requireCount, requireInteger } from './arguments.ts';
import { LanewiseError, unexpected } from './errors.ts';

/** Evenly spaced indices, made by {@link range} or {@link strided}. */
export class Selection {
  /** It tells the compiler that an object with the same fields will not do. */
  declare private readonly isChecked: never;
  /** The first index. */
  readonly start: number;
  /** The distance from each index to the next. */
  readonly step: number;
  /** How many indices there are. */
  readonly count: number;

  /** @internal */
  constructor(start: number, step: number, count: number) {
    this.start = start;
    this.step = step;
    this.count = count;
  }
}

/** The indices from `start` up to, but without, `stop`. */
export function range(start: number, stop: number): Selection {
  const count = requireInteger('range', 'stop', stop) - requireInteger('range', 'start', start);
  if (count < 0) throw unexpected('BOUNDS', 'range', `a stop of ${start} or more`, stop);
  return new Selection(start, 1, count);
}

/**
 * `count` indices from `start`, `step` apart. The step may be zero or negative.
 * @example v.view(strided(v.length - 1, -1, v.length)) // v backwards
 */
export function strided(start: number, step: number, count: number): Selection {
  return new Selection(
    requireInteger('strided', 'start', start),
    requireInteger('strided', 'step', step),
    requireCount('strided', 'count', count),
  );
}

/** Checks that `value` is a selection. */
export function requireSelection(operation: string, value: unknown): Selection {
  if (value instanceof Selection) return value;
  throw unexpected('ARGUMENT', operation, 'a range(...) or a strided(...)', value);
}

/** Checks that every index of `selection` is below `length`. */
export function requireWithin(operation: string, selection: Selection, length: number): void {
  const { start, step, count } = selection;
  const last = start + step * (count - 1);
  if (
    count === 0
      ? start >= -1 && start <= length
      : Math.min(start, last) >= 0 && Math.max(start, last) < length
  ) {
    return;
  }
  const got = count === 0 ? `a start of ${start}` : `${start} to ${last}`;
  throw new LanewiseError('BOUNDS', operation, `expected indices from 0 to below ${length}, but got ${got}.`);
}
