import { describe, expect, it } from 'vitest';
import * as lanewise from '../../lib/index.ts';
import { REAL_FUNCTIONS } from '../../tools/accuracy/real-functions.ts';
import { mismatches, SETTINGS, specialValues, tuples } from './fixtures.ts';

const FUNCTIONS = [
  ...REAL_FUNCTIONS.filter(({ name }) => name in Math).map(({ name }) => ({
    name,
    apply: Reflect.get(lanewise, name),
    math: Reflect.get(Math, name),
  })),
  { name: 'exp2', apply: lanewise.exp2, math: (x: number) => 2 ** x },
  { name: 'dbToMag', apply: lanewise.dbToMag, math: (x: number) => 10 ** (x / 20) },
];

describe.each(SETTINGS)('$backend, $format.name', ({ format, real }) => {
  it.each(FUNCTIONS)('$name has the zeros, infinities and NaNs of Math', ({ name, apply, math }) => {
    const calls = tuples(specialValues(format), math.length);
    const expected = calls.map((call) => format.round(math(...call)));
    // Ordinary results need only be near those of Math: bounds.test.ts holds them to the last bit. The rounding
    // of x / 20 alone moves dbToMag by a few more.
    const tolerance = (name === 'dbToMag' ? 32 : 4) * 2 ** (1 - format.precision);
    const actual = real(apply, calls).map((y, i) =>
      Math.abs(y / expected[i] - 1) <= tolerance ? expected[i] : y,
    );
    expect(mismatches(calls, actual, expected)).toEqual([]);
  });
});
