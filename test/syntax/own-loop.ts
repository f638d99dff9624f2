import { runInNewContext, runInThisContext } from 'node:vm';
import { accelerate } from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';

/** Where JavaScript's operators change their behaviour. */
export const EDGES = [
  ...[0, -0, 1, -1, 2, 0.5, -0.5, 1.5, 2.5, -2.5, 0.49999999999999994, 31, 32, 33, -33, 255.5, 1e-320],
  ...[2 ** 31 - 1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32 - 1, 2 ** 32 + 5, 2 ** 53 + 2, 2 ** 63 + 2048, -1e300],
  ...[Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY],
];

/** Every pair of the edges. */
export const xs = Float64Array.from(EDGES.flatMap((x) => EDGES.map(() => x)));
export const ys = Float64Array.from(EDGES.flatMap(() => EDGES));

/** The value of source text, which no transform of the test runner's has touched. */
export function fromText(source: string, scope?: object) {
  return scope ? runInNewContext(`(${source})`, scope) : runInThisContext(`(${source})`);
}

/** What a user's own loop stores in `target`. */
export function ownLoop(target, fn, ...args) {
  for (let i = 0; i < target.length; i++)
    target[i] = fn(...args.map((arg) => (typeof arg === 'object' ? arg[i] : arg)));
  return target;
}

/** Asserts that `fn` is translated, and gives the bits of its own loop. */
export function expectTranslated(fn, args: unknown[] = [xs, ys], options = {}) {
  const actual = accelerate(fn, { strict: true, ...options })(...(args as Float64Array[]));
  const at = (i: number) => `${fn} at ${args.map((arg) => (typeof arg === 'object' ? arg?.[i] : arg))}`;
  expectSame(actual, ownLoop(new Float64Array(actual.length), fn, ...args), at);
}
