import { LanewiseError, unexpected } from './errors.ts';

/** The hint for a negative index, which in Python counts from the end. */
export const NO_NEGATIVE_INDEX = 'A negative index does not count from the end: add the length to it.';

/** Checks that the argument `name` is an integer. */
export function requireInteger(operation: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value)) return value + 0;
  throw unexpected('ARGUMENT', operation, `an integer for ${name}`, value);
}

/** Checks that the argument `name` is an integer and not negative. */
export function requireCount(operation: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= 0) return value;
  const isShape = Array.isArray(value) && (name === 'rows' || name === 'length');
  const hint = isShape
    ? 'Pass each extent as an argument, as in Vector.zeros(3) or Matrix.zeros(2, 3).'
    : undefined;
  throw unexpected('ARGUMENT', operation, `a non-negative integer for ${name}`, value, hint);
}

/** Checks that the argument `name` is a finite number. */
export function requireFinite(operation: string, name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw unexpected('ARGUMENT', operation, `a finite number for ${name}`, value);
}

/** Checks that `index` picks one of `length` things. */
export function requireIndex(operation: string, index: number, length: number): number {
  if (Number.isInteger(index) && index >= 0 && index < length) return index;
  const expectation =
    length === 0 ? 'no index, as there are no elements' : `an index from 0 to ${length - 1}`;
  throw unexpected('BOUNDS', operation, expectation, index, hintForIndex(index));
}

function hintForIndex(index: unknown): string | undefined {
  if (typeof index === 'number') return index < 0 ? NO_NEGATIVE_INDEX : undefined;
  if (index !== undefined && !Array.isArray(index)) return undefined;
  return 'Pass one index for each axis. For more elements use row, column, view or take.';
}

/** Checks that the argument `name` is a function. */
export function requireFunction(operation: string, name: string, value: unknown): void {
  if (typeof value !== 'function') throw unexpected('ARGUMENT', operation, `a function for ${name}`, value);
}

/** Checks that the argument `name` is one of `choices`. */
export function requireChoice<const T>(
  operation: string,
  name: string,
  value: unknown,
  choices: readonly T[],
): T {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw unexpected('ARGUMENT', operation, `one of ${choices.join(', ')} for ${name}`, value);
}

/** Checks that the option `name` is a boolean, and takes its absence for false. */
export function requireFlag(operation: string, name: string, value: unknown): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw unexpected('ARGUMENT', operation, `true or false for ${name}`, value);
}

/** Checks that `options` is absent or a plain object with known keys, so that a misspelt one is not ignored. */
export function requireOptions<T extends object>(
  operation: string,
  options: T | undefined,
  keys: readonly (keyof T & string)[],
): Partial<T> {
  if (options === undefined) return {};
  const isRecord =
    typeof options === 'object' &&
    options !== null &&
    !(Symbol.iterator in options) &&
    !ArrayBuffer.isView(options);
  if (!isRecord) throw unexpected('ARGUMENT', operation, `options { ${keys.join(', ')} }`, options);
  for (const key of Object.keys(options)) {
    if (!keys.some((known) => known === key)) {
      const known = keys.length === 0 ? 'It has none' : `Its options are ${keys.join(', ')}`;
      throw new LanewiseError('ARGUMENT', operation, `there is no option ${JSON.stringify(key)}. ${known}.`);
    }
  }
  return options;
}

/**
 * Checks that nothing follows a function's `last` argument, as in `round(x, 2)`, where it would be silently ignored.
 * What an Array's `map` or `reduce` adds for its callback, the index and the array, may pass.
 */
export function refuseExtra(
  operation: string,
  last: unknown,
  extra: readonly unknown[],
  hint = 'Remove it.',
): void {
  if (extra.length === 0) return;
  const [index, array] = extra;
  const isCallback = typeof index === 'number' && Array.isArray(array) && Object.is(array[index], last);
  if (isCallback || extra.every((argument) => argument === undefined)) return;
  throw unexpected('ARGUMENT', operation, 'no further argument', index, hint);
}
