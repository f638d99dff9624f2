import { expect, it } from 'vitest';
import { fillLinspace, Vector } from '../../lib/index.ts';

const DRAWS = 8000;

it.each([
  ['int64', 2 ** 52, 4],
  ['uint64', 2 ** 53 - 5, 5],
  ['int64', -(2 ** 53), 3],
  ['int64', -(2 ** 51) - 3, 7],
  ['int64', 2 ** 50, 6],
  ['int32', 2 ** 31 - 3, 3],
  ['int8', -128, 5],
] as const)('random %s from %d takes each of %d values equally often', (dtype, low, width) => {
  const counts = new Array(width).fill(0);
  for (const value of Vector.random(DRAWS, { dtype, low, high: low + width, seed: 1 }))
    counts[Number(value) - low]++;
  expect(counts).toHaveLength(width);
  // A count is binomial, with a standard deviation below the root of its mean.
  for (const count of counts)
    expect(Math.abs(count - DRAWS / width)).toBeLessThan(4 * Math.sqrt(DRAWS / width));
});

it.each([
  [0, 3 * 2 ** 51],
  [2 ** 52, 2 ** 53],
  [-(2 ** 53) + 1, 2 ** 53],
])('random integers from %d to %d are even in their low bits, modulo 3 and across the range', (low, high) => {
  const values = Vector.random(DRAWS, { dtype: 'int64', low, high, seed: 2 }).toArray(
    (value) => value - BigInt(low),
  );
  const width = BigInt(high) - BigInt(low);
  for (const [parts, partOf] of [
    [4, (x) => x % 4n],
    [3, (x) => x % 3n],
    [4, (x) => (4n * x) / width],
  ] as const) {
    const counts = new Array(parts).fill(0);
    for (const value of values) counts[Number(partOf(value))]++;
    for (const count of counts)
      expect(Math.abs(count - DRAWS / parts)).toBeLessThan(4 * Math.sqrt(DRAWS / parts));
  }
});

it('evenly spaced values are in order and within their ends', () => {
  const sizes = [0, 5e-324, 3e-323, 1e-320, 2 ** -1022, 1e-307, 1, 1 + 2 ** -51, 1e308, Number.MAX_VALUE];
  const ends = sizes.flatMap((size) => [size, -size]);
  const wrong: unknown[] = [];
  for (const start of ends) {
    for (const stop of ends) {
      for (const [length, endpoint] of [
        [2, false],
        [3, true],
        [11, true],
        [11, false],
        [100, true],
      ] as const) {
        const made = Vector.linspace(start, stop, length, { endpoint }).toArray();
        const filled = fillLinspace(new Array(length).fill(0), start, stop, { endpoint });
        for (const values of [made, filled]) {
          const chain = start <= stop ? [start, ...values, stop] : [stop, ...values.toReversed(), start];
          if (!chain.every((value, i) => i === 0 || chain[i - 1] <= value))
            wrong.push([start, stop, length, endpoint]);
        }
      }
    }
  }
  expect(wrong).toEqual([]);
});

it('a subnormal range is spaced as evenly as its numbers allow', () => {
  const units = Vector.linspace(0, 6 * 5e-324, 11).toArray((value) => value / 5e-324);
  expect(units).toEqual([0, 1, 1, 2, 2, 3, 4, 4, 5, 5, 6]);
});

it.each([2 ** 60, 5n, 0.5])('random integers name the ends that they take, for %s', (high) => {
  expect(() => Vector.random(1, { dtype: 'int64', high })).toThrow(
    /whole number from -2\^53 to 2\^53 for high/,
  );
});
