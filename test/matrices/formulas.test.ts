import fc from 'fast-check';
import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import { flip, LAYOUTS, laidOut, smallIntegers, zip } from '../support/matrices.ts';

const { Matrix, range } = lw;
const layout = fc.constantFrom(...LAYOUTS);
const extent = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(31, 32, 33, 63, 64, 65, 130));
const total = (line: number[]) => line.reduce((a, b) => a + b, 0);

describeBackends('a matrix formula', (it) => {
  it('gives the same in every mix of layouts and dtypes', () => {
    const dtype = fc.constantFrom('float64', 'float32', 'int16');
    const property = fc.property(
      extent,
      extent,
      fc.tuple(layout, layout, layout),
      fc.tuple(dtype, dtype),
      (rows, cols, layouts, dtypes) => {
        const [a, b] = [smallIntegers(rows, cols, 1), smallIntegers(rows, cols, 2)];
        const [x, y] = [
          laidOut(a, layouts[0], dtypes[0]),
          laidOut(flip(b), layouts[1], dtypes[1]).transpose(),
        ];
        const formula = x.mul(y).add(x.abs()).add(5n);
        const expected = zip((p, q) => p * q + Math.abs(p) + 5, a, b).flat();
        expectSame(lw.assign(laidOut(a, layouts[2]), formula).toArray().flat(), expected);
        expectSame(
          [formula.sum(), formula.argmax(), x.dot(y)],
          [
            total(expected),
            expected.indexOf(Math.max(...expected)),
            total(zip((p, q) => p * q, a, b).flat()),
          ],
        );
      },
    );
    fc.assert(property, { seed: 4, numRuns: runs(60) });
  });

  it('reads an overlapping source before it writes', () => {
    const values = smallIntegers(70, 70, 3);
    const m = Matrix.from(values);
    expect(m.assign(m.transpose()).toArray()).toEqual(flip(values));
    m.subAssign(lw.broadcastRows(m.row(0), m));
    expect(m.toArray()).toEqual(flip(values).map((row) => row.map((a, j) => a - values[j][0])));
    const [left, right] = [m.view(range(0, 70), range(0, 35)), m.view(range(0, 70), range(35, 70))];
    expect(left.mul(2).explain(right)).toMatch(/0 temporaries/);
  });

  it('broadcasts a vector, also inside compile', () => {
    expect(
      lw
        .broadcastRows([1, 2], 2)
        .add(lw.broadcastColumns(lw.mul([1, 2], 10), 2))
        .toArray(),
    ).toEqual([
      [11, 12],
      [21, 22],
    ]);
    const centre = lw.compile((a) => a.sub(lw.broadcastRows(a.mean({ axis: 0 }), a)));
    expect(
      centre(
        Matrix.from([
          [1, 10],
          [3, 30],
        ]),
      ).toArray(),
    ).toEqual([
      [-1, -10],
      [1, 10],
    ]);
    expect(
      lw
        .compile((a, k) => a.mul(k))
        .into(Matrix.zeros(1, 2), Matrix.from([[1, 2]]), 3)
        .toArray(),
    ).toEqual([[3, 6]]);
    expectError('SHAPE', () => lw.add(Matrix.zeros(2, 3), Matrix.zeros(3, 2)), /2x3.*3x2/);
  });
});

describeBackends('a reduction along an axis', (it) => {
  it('reduces each row or column as a plain loop does', () => {
    // These are large enough to be folded in slabs: down long columns, and along short rows.
    const examples = [
      [1100, 65, 'block', 0, 'float32'],
      [67, 1001, 'column-major', 1, 'int8'],
      [7, 9400, 'row-major', 1, 'float64'],
    ];
    const long = fc.oneof(extent, fc.constant(1100));
    const property = fc.property(
      long,
      extent,
      layout,
      fc.constantFrom(0, 1),
      fc.constantFrom('float64', 'float32', 'int8'),
      (length, count, how, axis, dtype) => {
        const lines = smallIntegers(count, length, length);
        const m = laidOut(axis === 1 ? lines : flip(lines), how, dtype);
        const numbers = (v) => v.toArray((a) => Number(a) + 0);
        const folds = {
          sum: total,
          min: (line) => Math.min(...line),
          maxAbs: (line) => Math.max(...line.map(Math.abs)),
          argmax: (line) => line.indexOf(Math.max(...line)),
          norm1: (line) => total(line.map(Math.abs)),
        };
        for (const [name, fold] of Object.entries(folds))
          expectSame(numbers(lw[name](m, { axis })), lines.map(fold), () => name);
        expectSame(
          numbers(m.dot(m.add(1n), { axis })),
          lines.map((line) => total(line.map((a) => a * (a + 1)))),
        );
        expectSame(
          numbers(m.gt(0).sum({ axis })),
          lines.map((line) => line.filter((a) => a > 0).length),
        );
        expectSame(numbers(m.sum({ axis, precise: true })), lines.map(total));
        const variance = (line) => total(line.map((a) => a * a)) / length - (total(line) / length) ** 2;
        expect(m.variance({ axis }).allClose(lines.map(variance), { atol: 1e-6 })).toBe(true);
        expect(
          m.norm2({ axis }).allClose(
            lines.map((line) => Math.hypot(...line)),
            { rtol: 1e-6 },
          ),
        ).toBe(true);
      },
    );
    fc.assert(property, { seed: 5, numRuns: runs(40), examples });
  });

  it('keeps the error of a long float32 column as small as that of a row', () => {
    const sums = Matrix.full(100_000, 40, 0.1, 'float32').sum({ axis: 0 });
    expect(sums.sub(1e5 * Math.fround(0.1)).maxAbs() / 1e4).toBeLessThan(2 ** -21);
  });

  it('has the dtypes of NumPy, and is lazy', () => {
    const m = Matrix.from(
      [
        [1, 2],
        [3, 4],
      ],
      'int8',
    );
    const sums = m.sum({ axis: -1 });
    m.set(0, 0, 127);
    expect([sums.toArray(), m.mean({ axis: 0 }).toArray(), m.max({ axis: 0 }).dtype]).toEqual([
      [129n, 7n],
      [65, 3],
      'int8',
    ]);
    expect(lw.complex(m, 1).mean({ axis: 0 }).get(1)).toEqual({ re: 3, im: 1 });
    expect(lw.sum([1, 2], { axis: 0 })).toBe(3);
  });

  it('handles no rows and empty rows, and refuses a wrong axis', () => {
    const m = Matrix.zeros(0, 2);
    expect([
      m.sum({ axis: 0 }).toArray(),
      m.max({ axis: 1 }).toArray(),
      m.mean({ axis: 0 }).toArray(),
    ]).toEqual([[0, 0], [], [Number.NaN, Number.NaN]]);
    expectError('SHAPE', () => m.max({ axis: 0 }).eval());
    for (const axis of [2, -3, 0.5, '0', null]) expectError('ARGUMENT', () => m.sum({ axis }));
  });
});

describeBackends('the norms', (it) => {
  it('of a vector and of a matrix are the usual ones', () => {
    const [v, m] = [
      [3, -4],
      Matrix.from([
        [1, -7],
        [-2, 3],
      ]),
    ];
    expect([lw.norm1(v), lw.norm2(v), lw.normInf(v), lw.argmaxAbs(v)]).toEqual([7, 5, 4, 1]);
    expect([m.norm1(), m.normInf(), m.normFrobenius(), m.argmaxAbs(), m.trace()]).toEqual([
      10,
      8,
      Math.sqrt(63),
      [0, 1],
      4,
    ]);
    expect([
      lw.norm1([{ re: 3, im: 4 }]),
      lw.norm2([{ re: 3e200, im: 0 }]),
      lw.norm1(Int8Array.of(-128)),
    ]).toEqual([5, 3e200, 128]);
    expect([lw.norm2([]), lw.normInf([]), Matrix.zeros(0, 3).normInf(), Matrix.zeros(0, 3).norm1()]).toEqual([
      0, 0, 0, 0,
    ]);
    expect(lw.filter(v, 0).normInf()).toBe(0);
    expectError('SHAPE', () => m.norm2(), /normFrobenius/);
  });

  it('neither overflow nor underflow', () => {
    const compiled = lw.compile((x) => x.norm2());
    for (const norm of [lw.norm2, compiled]) {
      for (const scale of [1e200, 1e-200])
        expect(Math.abs(norm(Float64Array.of(3 * scale, 4 * scale)) / (5 * scale) - 1)).toBeLessThan(
          2 ** -51,
        );
      expectSame(
        [
          [-Infinity, 0],
          [Number.NaN, 1],
          [0, 0],
          [15e-324, 20e-324],
        ].map((x) => norm(Float64Array.from(x))),
        [Infinity, Number.NaN, 0, 25e-324],
      );
      expect(norm(Float32Array.of(3 * 2 ** 100, 4 * 2 ** 100))).toBe(5 * 2 ** 100);
    }
  });

  it('let a vector be divided by its own length in place', () => {
    const u = Float64Array.of(3, 4);
    expectSame(lw.compile((x) => x.div(x.norm2())).into(u, u), [0.6, 0.8]);
  });
});
