import { expect } from 'vitest';
import { det, identity, inverse, lu, Matrix, solve, transpose } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  entryOf,
  expectSmall,
  expectSolves,
  expectTriangular,
  eye,
  FACTOR_DTYPES,
  isComplex,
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
  [70, 33],
  [33, 70],
  [300, 17],
  [17, 300],
];

describeBackends('lu', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`gives P A = L U in ${dtype}, for every shape and layout`, () => {
      for (const [turn, [m, n]] of SHAPES.entries()) {
        const a = random(dtype, m, n);
        const input = stored(a, dtype, turn);
        const factors = lu(input);
        const [l, u] = [read(factors.L), read(factors.U)];
        const rows = factors.permutation.toArray();
        const permuted = tabulate(m, n, (i, j) => entryOf(a, rows[i], j));
        expectSmall(minus(times(l, u), permuted), norm1(a) * n, dtype);
        expectTriangular(l, 'lower');
        expectTriangular(u, 'upper');
        expect(l.re.every((x, at) => Math.hypot(x, l.im[at]) <= (isComplex(dtype) ? Math.SQRT2 : 1))).toBe(
          true,
        );
        expect(norm1(minus(read(input), a))).toBe(0);
        if (m < 50) expect(norm1(minus(times(read(factors.P), a), permuted))).toBe(0);
      }
    });

    it(`solves for a vector and for a matrix, and inverts, in ${dtype}`, () => {
      for (const [turn, n] of [...SIZES, 193].entries()) {
        const [a, b] = [random(dtype, n, n), random(dtype, n, SIZES[(7 * turn + 3) % 21], 2)];
        const [input, column] = [stored(a, dtype, turn + 1), random(dtype, n, 1)];
        const [x, y] = [
          solve(input, stored(b, dtype, 2 * turn)),
          lu(input).solve(stored(column, dtype, turn).column(0)),
        ];
        expect([x.dtype, y.dtype]).toEqual([dtype, dtype]);
        expectSolves(a, read(x), b, dtype);
        expectSolves(a, read(y), column, dtype);
        expectSolves(a, read(inverse(input)), eye(n), dtype, 'inverse');
      }
    });

    it(`estimates rcond from above and within a factor of 3 in ${dtype}`, () => {
      for (const n of [1, 2, 3, 10, 40, 70]) {
        const a = random(dtype, n, n);
        const factors = lu(stored(a, dtype));
        const ratio = factors.rcond() * norm1(a) * norm1(read(factors.inverse()));
        expect(ratio).toBeGreaterThan(0.999);
        expect(ratio).toBeLessThan(3);
      }
    });

    it(`solves at both ends of the range of ${dtype}`, () => {
      const [a, b] = [random(dtype, 20, 20), random(dtype, 20, 2)];
      const usual = lu(stored(a, dtype));
      for (const scale of isSingle(dtype) ? [2 ** -90, 2 ** 110] : [2 ** -900, 2 ** 1000]) {
        const factors = lu(stored(scaled(a, scale), dtype));
        expectSolves(a, read(factors.solve(stored(scaled(b, scale), dtype))), b, dtype);
        expect(factors.rcond() / usual.rcond()).toBeCloseTo(1, 3);
      }
      const tiny = stored(scaled(eye(3), isSingle(dtype) ? 2 ** -149 : 2 ** -1074), dtype);
      expect(norm1(minus(read(solve(tiny, tiny)), eye(3)))).toBe(0);
    });

    it(`finds a repeated row, and a column of zeros at any position, in ${dtype}`, () => {
      for (const n of [2, 5, 16, 33, 64]) {
        const a = random(dtype, n, n);
        const repeated = stored(
          tabulate(n, n, (i, j) => entryOf(a, i % (n - 1), j)),
          dtype,
        );
        expectError('SINGULAR', () => inverse(repeated), new RegExp(`\\(${n - 1}, ${n - 1}\\)`));
      }
      const a = random(dtype, 70, 70);
      for (const zero of [0, 15, 16, 33, 69]) {
        const factors = lu(
          stored(
            tabulate(70, 70, (i, j) => (j === zero ? 0 : entryOf(a, i, j))),
            dtype,
          ),
        );
        expectError(
          'SINGULAR',
          () => factors.solve(new Float32Array(70)),
          new RegExp(`\\(${zero}, ${zero}\\)`),
        );
        expect(factors.det()).toEqual(isComplex(dtype) ? { re: 0, im: 0 } : 0);
        expect(factors.rcond()).toBe(0);
      }
    });

    it(`propagates a NaN from any position in ${dtype}`, () => {
      for (const n of [2, 19, 70]) {
        for (const at of [0, n - 1, n + 1, n * (n - 1), n * n - 1]) {
          const a = random(dtype, n, n);
          a.re[at] = Number.NaN;
          const factors = lu(stored(a, dtype));
          expect(norm1(read(factors.solve(new Float32Array(n).fill(1))))).toBeNaN();
          expect(factors.det()).toEqual(isComplex(dtype) ? { re: Number.NaN, im: Number.NaN } : Number.NaN);
          expect(factors.rcond()).toBeNaN();
        }
      }
    });
  }

  // biome-ignore format: a matrix reads best on one line
  it('gives the closed-form answers of small cases', () => {
    expect(solve([[1e-20, 1], [1, 1]], [1, 2]).toArray()).toEqual([1, 1]);
    expect(solve(identity(3).mul(1e-200), [1e-200, 2e-200, 4e-200]).toArray()).toEqual([1, 2, 4]);
    expect(solve([[49]], [49]).toArray()).toEqual([1]);
    expect(inverse([[0, 2], [4, 2]]).toArray()).toEqual([[-0.25, 0.25], [0.5, 0]]);
    expect(det([[0, 2], [4, 2]])).toBe(-8);
    expect(det([[{ re: 0, im: 2 }, { re: 1, im: 0 }], [{ re: 1, im: 0 }, { re: 3, im: 0 }]])).toEqual({ re: -1, im: 6 });
    const factors = lu([[1, 2, 3], [2, 0, 2], [4, 4, 4]]);
    expect(factors.pivots.toArray()).toEqual([2, 1, 2]);
    expect(factors.permutation.toArray()).toEqual([2, 1, 0]);
    expect(factors.L.toArray()).toEqual([[1, 0, 0], [0.5, 1, 0], [0.25, -0.5, 1]]);
    expect(factors.U.toArray()).toEqual([[4, 4, 4], [0, -2, 0], [0, 0, 2]]);
    expect(factors.det()).toBe(16);
    expectError('SINGULAR', () => solve([[1, 2], [2, 4]], [1, 2]), /^solve: .*\(1, 1\)/);
    expectError('SINGULAR', () => inverse([[1, 2], [2, 4]]), /^inverse: .*\(1, 1\)/);
    expect(det([[1, 2], [2, 4]])).toBe(0);
    expect(solve([[0, 1], [Number.NaN, 1]], [1, 1]).toArray()).toEqual([Number.NaN, Number.NaN]);
    expect(lu([[Infinity, 1], [1, 1]]).rcond()).toBe(0);
  });

  it('finds a small matrix singular when one row is a multiple of another', () => {
    for (let k = 2; k <= 9; k++) {
      for (let a = 1; a <= 9; a++) {
        for (let b = 1; b <= 9; b++)
          expect(
            det([
              [k * a, k * b],
              [a, b],
            ]),
          ).toBe(0);
      }
    }
    for (const dtype of FACTOR_DTYPES)
      expectError('SINGULAR', () =>
        inverse(
          Matrix.from(
            [
              [1, 2],
              [3, 6],
            ],
            dtype,
          ),
        ),
      );
  });

  it('refuses options that it does not have', () => {
    expectError('ARGUMENT', () => solve([[1]], [1], { inPlace: true }), /^solve: /);
  });

  it('keeps a determinant in range on the way', () => {
    const diagonal = (entries: number[]) => entries.map((x, i) => entries.map((_, j) => (i === j ? x : 0)));
    const [huge, tiny] = [2 ** 1000, 2 ** -1000];
    expect(det(diagonal([huge, huge, huge, 3, tiny, tiny, tiny]))).toBe(3);
    expect(det(diagonal([tiny, 2 ** -1074, -3, huge, huge]))).toBe(-3 * 2 ** -74);
    expect(det(diagonal([huge, huge, 0]))).toBe(0);
    expect(det(diagonal([huge, -huge]))).toBe(-Infinity);
    expect(det(Matrix.from(diagonal([2 ** 100, 2 ** 100]), 'float32'))).toBe(2 ** 200);
  });

  it('gives an empty matrix the determinant 1 and the rcond 1', () => {
    const empty = Matrix.zeros(0, 0);
    expect([det(empty), lu(empty).rcond(), solve(empty, []).length]).toEqual([1, 1, 0]);
  });

  it('takes a lazy expression on either side', () => {
    const [a, b] = [random('float64', 40, 40), random('float64', 40, 3)];
    const flipped = stored(
      tabulate(40, 40, (i, j) => entryOf(a, j, i)),
      'float64',
    );
    const x = solve(transpose(flipped).mul(2), stored(b, 'float64').neg());
    expectSolves(scaled(a, 2), read(x), scaled(b, -1), 'float64');
  });
});
