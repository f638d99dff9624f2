import { expect, test } from 'vitest';
import { skipReasons, withIntermediateSizes } from '../../lib/cli/bench/pacing.ts';
import { disagreement } from '../../lib/cli/harness/agreement.ts';
import { takeTurns } from '../../lib/cli/harness/measure.ts';

const judge = (actual, expected, more = {}) =>
  disagreement(Float64Array.from(actual), Float64Array.from(expected), { tolerance: 1e-12, ...more });

test.each([
  [[1, 2 + 1e-15], undefined],
  [[1, 2.001], '2.001 against 2 at index 1'],
  [[Number.NaN, 2], 'NaN against 1 at index 0'],
  [[1], '1 values against 2'],
])('the benchmark judges %j against 1, 2', (values, verdict) => {
  expect(judge(values, [1, 2])).toBe(verdict);
});

test('NaNs and infinities agree only where that is allowed, and hide no other difference', () => {
  const special = [Number.NaN, Infinity, 1];
  const allowed = { allowsNonFinite: true };
  expect(judge(special, special)).toBe('NaN against NaN at index 0');
  expect(judge(special, special, allowed)).toBeUndefined();
  expect(judge([Number.NaN, 5, 1], special, allowed)).toBe('5 against Infinity at index 1');
  expect(judge([Number.NaN, Infinity, 2], special, allowed)).toBe('2 against 1 at index 2');
});

function contender(name, secondsOfRequest, log) {
  return {
    async ask({ calls }) {
      log.push(name);
      return { seconds: calls * secondsOfRequest(log.length) };
    },
  };
}

test('contenders take turns, and each keeps its best round', async () => {
  const log = [];
  const unsteady = contender('a', (request) => (request % 3 === 0 ? 1e-6 : 2e-6), log);
  const [a, b] = await takeTurns([unsteady, contender('b', () => 5e-6, log)], 0.1);
  expect(a).toBeCloseTo(1e-6, 12);
  expect(b).toBeCloseTo(5e-6, 12);
  expect(log.slice(-10).join('')).toBe('ababababab');
});

test('a very slow contender is called twice', async () => {
  const log = [];
  const times = await takeTurns([contender('fast', () => 1e-3, log), contender('slow', () => 4, log)], 0.1);
  expect(times[1]).toBe(4);
  expect(log.filter((name) => name === 'slow')).toHaveLength(2);
});

test.each([
  ['all fit', 2 ** 20, 20, Infinity, [undefined, undefined, undefined]],
  ['the first and the cheapest fit', 2 ** 20, 5, Infinity, [undefined, 'time', undefined]],
  ['one alone could not be checked', 2 ** 20, 3.5, Infinity, ['time', 'time', 'time']],
  ['memory holds two', 2 ** 20, 20, 3e8, [undefined, 'memory', undefined]],
  ['a small size always runs', 4096, -1, 0, [undefined, undefined, undefined]],
])('pacing: %s', (_, size, seconds, bytes, expected) => {
  expect(skipReasons([3, 9, 1], size, seconds, bytes)).toEqual(expected);
});

test('a large size is approached in steps', () => {
  expect(withIntermediateSizes({ workload: { isSquare: true }, extents: [4096] })).toEqual([
    64, 256, 1024, 4096,
  ]);
  expect(withIntermediateSizes({ workload: { isSquare: false }, extents: [16, 65536] })).toEqual([
    16, 4096, 65536,
  ]);
});
