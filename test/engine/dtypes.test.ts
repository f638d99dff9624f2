// Each record is checked against the engine's TypedArrays, and the predicates that compare names against the records.
import { expect, it } from 'vitest';
import {
  DTYPE_NAMES,
  DTYPES,
  holdsNumbers,
  isBigInt,
  isComplex,
  isFloat,
  rangeOf,
  realOf,
} from '../../lib/core/dtype.ts';
import { Vector } from '../../lib/index.ts';

it.each(DTYPE_NAMES)('the predicates agree with the record of %s', (dtype) => {
  const { kind, array, computedAs, part } = DTYPES[dtype];
  const entry = new array(new ArrayBuffer(8), 0, 1)[0];
  expect(isFloat(dtype)).toBe(kind === 'float' && computedAs === undefined);
  expect(isComplex(dtype)).toBe(kind === 'complex');
  expect(realOf(dtype)).toBe(part ?? dtype);
  expect(isBigInt(dtype)).toBe(typeof entry === 'bigint');
  expect(holdsNumbers(dtype)).toBe(
    Vector.of(1).cast(dtype).eval().data[0] === Vector.from([1], dtype).get(0) && !isBigInt(dtype),
  );
});

it.each(DTYPE_NAMES.filter(holdsNumbers))(
  'the rounding, precision and range of %s are its TypedArray’s',
  (dtype) => {
    const { array, round, epsilon, digits, maxExponent, kind } = DTYPES[dtype];
    const data = new array(new ArrayBuffer(8), 0, 1);
    const stored = (x: number) => data.fill(x as never)[0];
    for (const x of [0.1, -2.9, 300, -40_000, 2 ** 32 + 5, 1e300, Number.NaN])
      expect(round(x)).toBe(stored(x));
    expect([stored(1 + epsilon), stored(1 + epsilon / 2)]).toEqual([1 + epsilon, 1]);
    const largest = (2 ** digits - 1) * 2 ** (maxExponent - digits);
    const [least, limit] = rangeOf(dtype);
    expect(stored(largest)).toBe(largest);
    expect(stored(limit)).toBe(kind === 'float' ? Infinity : least);
  },
);
