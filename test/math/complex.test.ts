import { describe, expect, it } from 'vitest';
import { abs, div, exp, log, mul, pow, sqrt } from '../../lib/index.ts';
import { sampleCalls } from '../../tools/accuracy/measure.ts';
import { between, each } from '../../tools/accuracy/regions.ts';
import { integers, limitsOf, mismatches, SETTINGS, samples, tuples, twoTo } from './fixtures.ts';

const INF = Infinity;
const PI = Math.PI;

// From C99's Annex G, as re, im of the argument and re, im of the result. Each holds for the conjugates too.
const SQRT_CASES = [
  [0, 0, 0, 0],
  [-0, 0, 0, 0],
  [4, 0, 2, 0],
  [-4, 0, 0, 2],
  [3, 4, 2, 1],
  [-3, 4, 1, 2],
  [0, 2, 1, 1],
  [1, INF, INF, INF],
  [-INF, INF, INF, INF],
  [INF, INF, INF, INF],
  [NaN, INF, INF, INF],
  [-INF, 1, 0, INF],
  [INF, 1, INF, 0],
  [INF, NaN, INF, NaN],
  [1, NaN, NaN, NaN],
  [NaN, 1, NaN, NaN],
];
const EXP_CASES = [
  [0, 0, 1, 0],
  [-0, 0, 1, 0],
  [INF, 0, INF, 0],
  [-INF, 0, 0, 0],
  [5000, 0, INF, 0],
  [NaN, 0, NaN, 0],
  [-INF, 2, -0, 0],
  [INF, 2, -INF, INF],
  [INF, 4, -INF, -INF],
  [1, INF, NaN, NaN],
  [5000, INF, NaN, NaN],
  [1, NaN, NaN, NaN],
  [-INF, INF, 0, 0],
  [INF, INF, INF, NaN],
  [INF, NaN, INF, NaN],
  [NaN, 1, NaN, NaN],
];
const LOG_CASES = [
  [1, 0, 0, 0],
  [-1, 0, 0, PI],
  [0, 1, 0, PI / 2],
  [0, 0, -INF, 0],
  [-0, 0, -INF, PI],
  [1, INF, INF, PI / 2],
  [-INF, 1, INF, PI],
  [INF, 1, INF, 0],
  [-INF, INF, INF, 0.75 * PI],
  [INF, INF, INF, PI / 4],
  [INF, NaN, INF, NaN],
  [-INF, NaN, INF, NaN],
  [NaN, INF, INF, NaN],
  [1, NaN, NaN, NaN],
  [NaN, 1, NaN, NaN],
];

const withConjugates = (rows: number[][]) =>
  rows.flatMap(([a, b, c, d]) => [
    [a, b, c, d],
    [a, -b, c, -d],
  ]);

describe.each(SETTINGS)('$backend, $format.complexName', ({ format, complex }) => {
  const { least, most } = limitsOf(format);
  const epsilon = twoTo(1 - format.precision);
  const part = between(-2, 2);
  const pairs = sampleCalls([each(part, part, part, part)], format, samples(300));

  /** Each row is the arguments, then the `parts` numbers of the result. */
  function expectRows(apply: Parameters<typeof complex>[0], rows: number[][], parts = 2) {
    const calls = rows.map((row) => row.slice(0, -parts));
    const expected = rows.map((row) => row.slice(-parts).map(format.round));
    expect(mismatches(calls, complex(apply, calls), expected)).toEqual([]);
  }

  /** As `expectRows`, where the sign of a zero part does not matter. */
  function expectValues(apply: Parameters<typeof complex>[0], rows: number[][]) {
    const calls = rows.map((row) => row.slice(0, -2));
    const unsigned = (z: number[]) => z.map((x) => x + 0);
    expect(
      mismatches(
        calls,
        complex(apply, calls).map(unsigned),
        rows.map((row) => unsigned(row.slice(-2))),
      ),
    ).toEqual([]);
  }

  it('mul is the plain formula, with each step rounded', () => {
    const r = format.round;
    expectRows(
      mul,
      pairs.map(([a, b, c, d]) => [a, b, c, d, r(a * c) - r(b * d), r(a * d) + r(b * c)]),
    );
  });

  it('div of a number by itself is 1', () => {
    const points = [...pairs.map((pair) => pair.slice(0, 2)), [most, most], [least, least], [most, least]];
    expectValues(
      div,
      points.map((z) => [...z, ...z, 1, 0]),
    );
  });

  it('div and abs are exact at every scale', () => {
    const scales = integers(format.minExponent, format.maxExponent - 5).map(twoTo);
    expectRows(
      div,
      scales.map((s) => [-5 * s, 10 * s, 3 * s, 4 * s, 1, 2]),
    );
    expectRows(
      abs,
      scales.map((s) => [3 * s, -4 * s, 5 * s]),
      1,
    );
  });

  it('div keeps a part that is far smaller than the other', () => {
    // (2^a + 2^-a i) / (2^b + 2^-b i) is 2^(a - b) - 2^(a - 3 b) i, to within a relative 2^(2 b - 2 a).
    const [a, b] = format.name === 'float64' ? [1020, 680] : [126, 84];
    expectRows(div, [[twoTo(a), twoTo(-a), twoTo(b), twoTo(-b), twoTo(a - b), -twoTo(a - 3 * b)]]);
  });

  it('div has the limits of Annex G', () => {
    expectRows(div, [
      [1, -2, 0, 0, INF, -INF],
      [1, -2, -0, 0, -INF, INF],
      [0, 0, 0, 0, NaN, NaN],
      [INF, 1, 1, 1, INF, -INF],
      [INF, NaN, 1, 1, INF, -INF],
      [1, 1, INF, 1, 0, 0],
      [most, -most, INF, INF, 0, -0],
      [INF, 0, INF, 0, NaN, NaN],
      [NaN, 1, 1, 1, NaN, NaN],
    ]);
  });

  it('abs is infinite if either part is, even beside NaN', () => {
    expectRows(
      abs,
      [
        [-INF, NaN, INF],
        [NaN, INF, INF],
        [NaN, 1, NaN],
        [most, most, INF],
        [-0, -0, 0],
      ],
      1,
    );
  });

  it('sqrt has the cut and the special cases of Annex G', () => expectRows(sqrt, withConjugates(SQRT_CASES)));

  it('exp has the special cases of Annex G', () => expectRows(exp, withConjugates(EXP_CASES)));

  it('log has the cut and the special cases of Annex G', () => expectRows(log, withConjugates(LOG_CASES)));

  it('pow of zero is 1 for a zero exponent and 0 for a positive one', () => {
    expectValues(pow, [
      [0, 0, 0, 0, 1, 0],
      [NaN, INF, 0, 0, 1, 0],
      [0, 0, 2, 0, 0, 0],
      [0, 0, 0.5, 0, 0, 0],
      [0, 0, 1, 3, 0, 0],
    ]);
  });

  it('pow is exact on small integer powers of Gaussian integers', () => {
    const rows = tuples(integers(-3, 3), 2).flatMap(([a, b]) => {
      let [re, im] = [1, 0];
      return integers(1, 10).map((n) => {
        [re, im] = [re * a - im * b, re * b + im * a];
        return [a, b, n, 0, re, im];
      });
    });
    expectValues(pow, [...rows, [0, 1, -1, 0, 0, -1], [1, 1, -2, 0, 0, -0.5], [1, 1, 64, 0, twoTo(32), 0]]);
  });

  it('pow agrees with the polar form', () => {
    const results = complex(pow, pairs);
    for (const [i, [a, b, c, d]] of pairs.entries()) {
      const [logModulus, angle] = [Math.log(Math.hypot(a, b)), Math.atan2(b, a)];
      const [modulus, phase] = [Math.exp(c * logModulus - d * angle), d * logModulus + c * angle];
      const distance = Math.hypot(
        results[i][0] - modulus * Math.cos(phase),
        results[i][1] - modulus * Math.sin(phase),
      );
      // The error of w ln z, on both sides, is the relative error of the power.
      expect(distance / modulus).toBeLessThan(
        4 * epsilon * (1 + Math.hypot(c, d) * (1 + Math.hypot(logModulus, angle))),
      );
    }
  });

  it('pow reaches a subnormal result whose reciprocal overflows', () => {
    const half = format.maxExponent / 2 + 1;
    const [[re, im]] = complex(pow, [[twoTo(half), 0, -2, 0]]);
    expect(re / twoTo(-2 * half)).toBeCloseTo(1, 4);
    expect(Math.abs(im)).toBe(0);
  });
});
