import { NO_NEGATIVE_INDEX, requireCount, requireInteger } from './arguments.ts';
import { LanewiseError, unexpected } from './errors.ts';

/** Evenly spaced indices, made by {@link range} or {@link strided}. */
export class Selection {
  /** It tells the compiler that an object with the same fields is not one. */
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

/** The indices from `start` up to, but not including, `stop`. */
export function range(start: number, stop: number): Selection;
export function range(start: number, stop: number, step?: unknown): Selection {
  if (stop === undefined && typeof start === 'number')
    throw new LanewiseError('ARGUMENT', 'range', `expected a start and a stop, as in range(0, ${start}).`);
  if (typeof step === 'number' && step !== 1)
    throw new LanewiseError('ARGUMENT', 'range', 'it takes no step. Use strided(start, step, count).');
  const count = requireInteger('range', 'stop', stop) - requireInteger('range', 'start', start);
  const hint = stop < 0 ? NO_NEGATIVE_INDEX : undefined;
  if (count < 0) throw unexpected('BOUNDS', 'range', `a stop of ${start} or more`, stop, hint);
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
  const hint =
    typeof value === 'number'
      ? `For one index write range(${value}, ${value + 1}), or use get, row or column.`
      : typeof value === 'object' && value !== null && Symbol.iterator in value
        ? 'To select by indices use take, and by a mask filter.'
        : undefined;
  throw unexpected('ARGUMENT', operation, 'a range(...) or a strided(...)', value, hint);
}

/** Checks that a matrix got a selection for each axis. */
export function requireSelections(operation: string, rows: unknown, cols: unknown): [Selection, Selection] {
  const down = requireSelection(operation, rows);
  if (cols !== undefined) return [down, requireSelection(operation, cols)];
  const detail =
    'a matrix takes two selections, of rows and of columns. For whole rows write A.view(rows, range(0, A.cols)).';
  throw new LanewiseError('ARGUMENT', operation, detail);
}

/** Checks that every index of `selection` is below `length`. */
export function requireWithin(operation: string, selection: Selection, length: number): void {
  const { start, step, count } = selection;
  const last = start + step * (count - 1);
  const isWithin = Math.min(start, last) >= 0 && Math.max(start, last) < length;
  if (count === 0 ? start >= -1 && start <= length : isWithin) return;
  const got = count === 0 ? `a start of ${start}` : `${start} to ${last}`;
  const detail = `expected indices of at least 0 and less than ${length}, but got ${got}.`;
  throw new LanewiseError('BOUNDS', operation, start < 0 ? `${detail} ${NO_NEGATIVE_INDEX}` : detail);
}
