import { expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const around = (...centres: bigint[]) => centres.flatMap((n) => [n - 1n, n, n + 1n]);
const ARRAYS = [
  BigInt64Array.from([...around(0n, 3n, 2n ** 53n, -(2n ** 53n), 2n ** 62n, 1n - 2n ** 63n), 2n ** 63n - 1n]),
  BigUint64Array.from([...around(1n, 2n ** 53n, 2n ** 63n, 2n ** 64n - 2048n), 2n ** 64n - 1n]),
];
const NUMBERS = [
  0,
  0.5,
  1,
  2.5,
  3,
  2 ** 53,
  2 ** 53 + 2,
  2 ** 62,
  2 ** 63,
  2 ** 64 - 2048,
  2 ** 64,
  1e300,
  Infinity,
]
  .flatMap((y) => [y, -y])
  .concat(Number.NaN);

/** JavaScript compares a bigint with a number exactly. */
const COMPARISONS = {
  eq: (a, b) => a <= b && a >= b,
  ne: (a, b) => !(a <= b && a >= b),
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
};

describeBackends('a number beside a 64-bit integer', (it) => {
  it('is compared exactly on either side, as a constant and as an argument of a kernel', () => {
    for (const [name, holds] of Object.entries(COMPARISONS)) {
      for (const compare of [lw[name], lw.compile((a, b) => lw[name](a, b))]) {
        for (const x of ARRAYS) {
          for (const y of NUMBERS) {
            const label = (i: number) => `${name} of ${x[i]} and ${y}`;
            expectSame(
              compare(x, y).toArray(),
              Array.from(x, (n) => holds(n, y)),
              label,
            );
            expectSame(
              compare(y, x).toArray(),
              Array.from(x, (n) => holds(y, n)),
              label,
            );
          }
        }
      }
    }
  });

  it('is compared exactly with sparse operands, in expr and in searches', () => {
    const counted = lw.compile((a, value) => a.count(value));
    for (const x of ARRAYS) {
      const sparse = lw.CompressedVector.from(x);
      for (const y of NUMBERS) {
        const above = Array.from(x, (n) => n > y);
        expectSame(sparse.gt(y).toArray(), above);
        expectSame(lw.expr`${x} > ${y}`.toArray(), above);
        const equal = Array.from(x, (n) => COMPARISONS.eq(n, y));
        const count = equal.filter(Boolean).length;
        expect([lw.indexOf(x, y), sparse.count(y), counted(x, y)]).toEqual([
          equal.indexOf(true),
          count,
          count,
        ]);
      }
    }
  });

  it('is compared exactly with a reduction, and as a complex number', () => {
    const x = BigInt64Array.of(2n ** 53n, 1n);
    expect([lw.gt(lw.sum(x), 2 ** 53), lw.compile((a) => a.sum().gt(2 ** 53))(x)]).toEqual([true, true]);
    expect(lw.eq(x, { re: 1, im: 0 }).toArray()).toEqual([false, true]);
    expect(lw.ne({ re: 1, im: 1 }, x).toArray()).toEqual([true, true]);
  });

  it('gives float64 where integers give it in any case', () => {
    for (const dtype of ['int64', 'uint64'] as const) {
      const x = lw.Vector.from([0, 3], dtype);
      expectSame(x.div(2).toArray(), [0, 1.5]);
      expectSame(lw.div(1.5, x).toArray(), [Infinity, 0.5]);
      expectSame(
        lw
          .compile((a, k) => a.div(k))(x, 2)
          .toArray(),
        [0, 1.5],
      );
      expectSame(lw.expr`${x} / 2 + ${x} ** 2`.toArray(), [0, 10.5]);
      expectSame(lw.CompressedVector.from(x).div(2).eval().toArray(), [0, 1.5]);
      expectSame(x.hypot(4).toArray(), [4, 5]);
      expectSame(x.atan2(0).toArray(), [0, Math.PI / 2]);
      expectSame(x.remap(0, 4, 0, 2).toArray(), [0, 1.5]);
    }
  });

  it('divides and compares counts along an axis', () => {
    const counts = lw
      .gt(
        [
          [1, 2, 3],
          [1, 5, 6],
        ],
        2,
      )
      .sum({ axis: 0 });
    expect(JSON.stringify([counts, counts.div(2), counts.gt(0)])).toBe(
      '[[0,1,2],[0,0.5,1],[false,true,true]]',
    );
  });
});

it('a number is refused where the result would lose the digits of a 64-bit integer', () => {
  for (const name of ['add', 'sub', 'mul', 'mod', 'floorDiv', 'maximum'])
    expectError(
      'DTYPE',
      () => lw[name](2, ARRAYS[1]),
      /cannot combine uint64 with a number .* cast\('float64'\)/,
    );
});

it('JSON has a 64-bit integer as a number where that is exact, and as a string beyond', () => {
  const row = [0n, 2n ** 53n - 1n, -(2n ** 53n), 2n ** 63n - 1n];
  const text = '[0,9007199254740991,"-9007199254740992","9223372036854775807"]';
  for (const kind of [lw.Vector, lw.FixedVector, lw.CompressedVector, lw.MappedVector])
    expect(JSON.stringify(kind.from(row))).toBe(text);
  for (const kind of [lw.Matrix, lw.FixedMatrix, lw.CompressedMatrix, lw.CoordinateMatrix])
    expect(JSON.stringify(kind.from([row]))).toBe(`[${text}]`);
  expect(JSON.stringify(lw.SymmetricMatrix.from([[2n]]))).toBe('[[2]]');
  expect(JSON.stringify(lw.span(BigUint64Array.of(2n ** 64n - 1n)))).toBe('["18446744073709551615"]');
});
