import { describe, expect, it } from 'vitest';
import {
  cbrt,
  cos,
  cosh,
  dbToMag,
  exp,
  exp2,
  hypot,
  log,
  log2,
  log10,
  pow,
  sin,
  span,
  strided,
  withBackend,
} from '../../lib/index.ts';
import { integers, mismatches, SETTINGS, tuples, twoTo } from './fixtures.ts';

describe.each(SETTINGS)('$backend, $format.name', ({ backend, format, real }) => {
  const isDouble = format.name === 'float64';
  const exponents = integers(format.minExponent, format.maxExponent - 1);
  const decades = integers(0, isDouble ? 22 : 10);
  const tenTo = (n: number) => Number(`1e${n}`);

  /** Each row is the arguments, then the result. */
  function expectRows(apply: Parameters<typeof real>[0], rows: number[][]) {
    const calls = rows.map((row) => row.slice(0, -1));
    const expected = rows.map((row) => format.round(row[row.length - 1]));
    expect(mismatches(calls, real(apply, calls), expected)).toEqual([]);
  }

  it('exp(0), cos(0) and cosh(0) are 1, and log(1) is 0', () => {
    for (const apply of [exp, cos, cosh]) expectRows(apply, [[0, 1]]);
    expectRows(log, [[1, 0]]);
  });

  it('exp2, log2 and pow are exact on every power of two', () => {
    expectRows(
      exp2,
      exponents.map((n) => [n, twoTo(n)]),
    );
    expectRows(
      log2,
      exponents.map((n) => [twoTo(n), n]),
    );
    expectRows(
      pow,
      exponents.map((n) => [2, n, twoTo(n)]),
    );
    expectRows(
      pow,
      exponents.map((n) => [0.5, -n, twoTo(n)]),
    );
  });

  it('log10 gives the exponent of the float nearest to each normal power of ten', () => {
    expectRows(
      log10,
      (isDouble ? integers(-307, 308) : integers(-37, 38)).map((n) => [tenTo(n), n]),
    );
  });

  it('pow and dbToMag give the everyday powers of ten as their literals', () => {
    const both = decades.flatMap((n) => [n, -n]);
    expectRows(
      pow,
      both.map((n) => [10, n, tenTo(n)]),
    );
    expectRows(
      dbToMag,
      both.map((n) => [20 * n, tenTo(n)]),
    );
  });

  it('pow is exact on integer powers and roots that the type can hold', () => {
    const powers = integers(-60, 60)
      .flatMap((base) => integers(1, 53).map((n) => [base, n, Number(BigInt(base) ** BigInt(n))]))
      .filter(([, , power]) => Math.abs(power) < twoTo(format.precision));
    expectRows(pow, powers);
    expectRows(
      pow,
      integers(1, 250).flatMap((n) => [
        [n * n, 0.5, n],
        [n * n, 1.5, n * n * n],
      ]),
    );
  });

  it('cbrt is exact on cubes of every size', () => {
    const roots = [
      ...integers(-255, 255),
      ...integers(Math.ceil(format.minExponent / 3), format.maxExponent / 3 - 3).map((n) => 3 * twoTo(n)),
    ];
    expectRows(
      cbrt,
      roots.map((root) => [root * root * root, root]),
    );
  });

  it('hypot is exact on Pythagorean triples of every size', () => {
    expectRows(
      hypot,
      exponents.slice(0, -2).map((n) => [3, 4, 5].map((side) => side * twoTo(n))),
    );
    // Euclid's triples, with sides so long that their squares are rounded.
    const start = isDouble ? 40_000_000 : 2000;
    const generators = tuples(integers(1, 20), 2).map(([i, j]) => [start + i, start / 2 + j]);
    expectRows(
      hypot,
      generators.map(([m, n]) => [m * m - n * n, 2 * m * n, m * m + n * n]),
    );
  });

  it('exp reads a strided view', () => {
    const everyOther = span(format.array([0, 1, 2, 3])).view(strided(0, 2, 2));
    expect(withBackend(backend, () => exp(everyOther).toArray())).toEqual([1, expect.closeTo(7.389056, 5)]);
  });

  it.runIf(isDouble)('pow keeps its digits for a base near 1 and an exponent beyond 2^31', () => {
    const [power] = real(pow, [[0.9999999090425414, 6790671849.643403]]);
    expect(power / 5.6582153443091674e-269).toBeCloseTo(1, 14);
  });

  it.runIf(isDouble)('sin reduces 1e22 in full', () => {
    expectRows(sin, [[1e22, -0.8522008497671888]]);
  });
});
