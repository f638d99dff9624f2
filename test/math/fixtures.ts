import * as lanewise from '../../lib/index.ts';
import { FORMATS, type Format } from '../../tools/accuracy/formats.ts';
import { type ComplexFunction, type RealFunction, runComplex, runReal } from '../../tools/accuracy/run.ts';

const EFFORT = Number(process.env.LANEWISE_TEST_EFFORT ?? 1);

/** A number of samples, fewer under an emulator. */
export const samples = (count: number) => Math.ceil(count * EFFORT);

/** Every back end with each float type, and ways to call a function there on one list of arguments a row. */
export const SETTINGS = lanewise.availableBackends().flatMap((backend) =>
  FORMATS.map((format) => ({
    backend,
    format,
    real: (apply: RealFunction, calls: number[][]) =>
      lanewise.withBackend(backend, () => runReal(apply, calls, format)),
    complex: (apply: ComplexFunction, calls: number[][]) =>
      lanewise.withBackend(backend, () => runComplex(apply, calls, format)),
  })),
);

/** 2 ** n, by steps that are exact down to the subnormals. */
export function twoTo(n: number) {
  let power = 1;
  for (let i = 0; i < Math.abs(n); i++) power *= n < 0 ? 0.5 : 2;
  return power;
}

/** The integers from `first` to `last`. */
export const integers = (first: number, last: number) =>
  Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** The smallest subnormal, the smallest normal and the largest float. */
export function limitsOf({ minExponent, maxExponent, precision }: Format) {
  return {
    least: twoTo(minExponent),
    normal: twoTo(minExponent + precision - 1),
    most: (2 - twoTo(1 - precision)) * twoTo(maxExponent - 1),
  };
}

/** The values at which functions change their behaviour, with both signs. */
export function specialValues(format: Format) {
  const { least, normal, most } = limitsOf(format);
  const largestOdd = twoTo(format.precision) - 1;
  return [
    NaN,
    ...[0, least, normal, 0.5, 1, 2, 2.5, 3, 2000, largestOdd, most, Infinity].flatMap((x) => [x, -x]),
  ];
}

/** Every list of `length` of the values. */
export function tuples(values: number[], length: number): number[][] {
  return length === 0 ? [[]] : tuples(values, length - 1).flatMap((rest) => values.map((x) => [...rest, x]));
}

/** The first few calls whose results are not the expected ones, telling -0 from 0. */
export function mismatches(
  calls: number[][],
  actual: (number | number[])[],
  expected: (number | number[])[],
) {
  const same = (a: number[], b: number[]) => a.length === b.length && a.every((x, i) => Object.is(x, b[i]));
  return calls
    .map((call, i) => ({ call, actual: actual[i], expected: expected[i] }))
    .filter((row) => !same([row.actual].flat(), [row.expected].flat()))
    .slice(0, 5);
}
