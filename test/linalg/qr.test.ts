import { expect } from 'vitest';
import { inverse, qr } from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  type Dense,
  entryOf,
  expectSmall,
  expectTriangular,
  eye,
  FACTOR_DTYPES,
  isSingle,
  minus,
  norm1,
  random,
  read,
  SIZES,
  scaled,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

const SHAPES = [
  ...SIZES.map((n) => [n, n]),
  [0, 3],
  [3, 0],
  [1, 40],
  [40, 1],
  [5, 9],
  [70, 33],
  [33, 70],
  [150, 65],
  [2100, 17],
];

function expectFactors(a: Dense, q: Dense, r: Dense, dtype: string) {
  expectTriangular(r, 'upper');
  expectSmall(minus(times(q, r), a), norm1(a) * Math.sqrt(a.rows), dtype, 'Q R - A');
  expectSmall(minus(times(adjointOf(q), q), eye(q.cols)), a.rows, dtype, 'adjoint(Q) Q - I');
}

describeBackends('qr', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`gives A = Q R with orthonormal columns in ${dtype}, for every shape and layout`, () => {
      for (const [turn, [m, n]] of SHAPES.entries()) {
        const a = random(dtype, m, n);
        const { Q, R } = qr(stored(a, dtype, turn));
        expect([Q.cols, Q.dtype, R.dtype]).toEqual([Math.min(m, n), dtype, dtype]);
        expectFactors(a, read(Q), read(R), dtype);
      }
    });

    it(`gives a square Q when asked in ${dtype}`, () => {
      for (const [m, n] of [
        [3, 0],
        [5, 2],
        [2, 5],
        [90, 66],
      ]) {
        const a = random(dtype, m, n);
        const { Q, R } = qr(stored(a, dtype), { mode: 'complete' });
        expect([Q.rows, Q.cols]).toEqual([m, m]);
        expectFactors(a, read(Q), read(R), dtype);
      }
    });

    it(`factors columns that are zero, repeated or already reduced in ${dtype}`, () => {
      const source = random(dtype, 40, 40);
      for (const entry of [
        (i, j) => (j % 3 === 0 ? 0 : entryOf(source, i, j % 5)),
        (i, j) => (i <= j ? entryOf(source, i, j) : 0),
        () => 1,
      ]) {
        const a = tabulate(40, 36, entry);
        const { Q, R } = qr(stored(a, dtype));
        expectFactors(a, read(Q), read(R), dtype);
      }
    });

    it(`works at both ends of the range of ${dtype}`, () => {
      const a = random(dtype, 30, 20);
      for (const exponent of isSingle(dtype)
        ? [-100, -60, -42, 48, 70, 120]
        : [-990, -520, -452, 448, 520, 1015]) {
        const { Q, R } = qr(stored(scaled(a, 2 ** exponent), dtype));
        expectFactors(a, read(Q), scaled(read(R), 2 ** -exponent), dtype);
      }
    });

    it(`estimates the rcond of R in ${dtype}`, () => {
      const factors = qr(stored(random(dtype, 50, 20), dtype));
      const ratio = factors.rcond() * norm1(read(factors.R)) * norm1(read(inverse(factors.R)));
      expect(ratio).toBeGreaterThan(0.999);
      expect(ratio).toBeLessThan(3);
    });
  }

  // biome-ignore format: a matrix reads best on one line
  it("has LAPACK's signs, and an rcond for any shape", () => {
    expect(qr([[3], [4]]).R.toArray()).toEqual([[-5]]);
    expect(qr([[2, 1], [0, 3]]).R.toArray()).toEqual([[2, 1], [0, 3]]);
    expect(qr([[0, 0, 4], [0, 1, 0]]).rcond()).toBeCloseTo(0.25, 14);
    expect(qr([[1, 0], [2, 0], [3, 0]]).rcond()).toBe(0);
    expect(qr([[1, Number.NaN], [2, 0], [3, 0]]).rcond()).toBeNaN();
  });
});
