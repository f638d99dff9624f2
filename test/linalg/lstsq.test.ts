import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { lstsq, Matrix, qr } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  entryOf,
  expectSmall,
  FACTOR_DTYPES,
  isSingle,
  minus,
  norm1,
  random,
  read,
  scaled,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

const TALL = [
  [1, 1],
  [5, 1],
  [9, 4],
  [40, 16],
  [40, 17],
  [100, 64],
  [140, 65],
  [3000, 5],
];
const SOLVERS = [(a, b) => lstsq(a, b), (a, b) => qr(a).solve(b)];
const nist = new URL('../../../shared/data/nist/regression/', import.meta.url);
const powers = (x: number, degree: number) =>
  Array.from({ length: degree + 1 }, (_, k) => Number(BigInt(x) ** BigInt(k)));

describeBackends('lstsq', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`leaves a residual that is orthogonal to the columns in ${dtype}`, () => {
      for (const [turn, [m, n]] of TALL.entries()) {
        const [a, b] = [random(dtype, m, n), random(dtype, m, 1 + (turn % 3), 2)];
        for (const solver of SOLVERS) {
          const x = read(solver(stored(a, dtype, turn), stored(b, dtype, turn + 1)));
          expectSmall(times(adjointOf(a), minus(times(a, x), b)), norm1(a) * norm1(b), dtype);
        }
      }
    });

    it(`gives a wide system the solution that lies in the span of its rows in ${dtype}`, () => {
      for (const [turn, [m, n]] of TALL.entries()) {
        const columns = random(dtype, m, n);
        const [a, shortest] = [adjointOf(columns), times(columns, random(dtype, n, 1, 2))];
        for (const solver of SOLVERS) {
          const x = read(solver(stored(a, dtype, turn), stored(times(a, shortest), dtype).column(0)));
          // This is an error in x, which the condition number multiplies. That of a random matrix is known.
          const condition = m === n ? 1 : (Math.sqrt(m) + Math.sqrt(n)) / (Math.sqrt(m) - Math.sqrt(n));
          expectSmall(minus(x, shortest), condition * norm1(shortest), dtype);
        }
      }
    });

    it(`refuses a matrix without full rank in ${dtype}`, () => {
      const source = random(dtype, 20000, 3);
      const whole = (i, j) => Math.round(1000 * source.re[3 * i + j]);
      const dependents = {
        'a repeated column': (i, j) => entryOf(source, i, j % 2),
        'a column of zeros': (i, j) => (j === 1 ? 0 : entryOf(source, i, j)),
        'constant columns': (i, j) => (j === 1 ? i : 0.1),
        'indicators that add up to the intercept': (i, j) =>
          j === 0 ? 1 : Number((i % 3 === 0) === (j === 1)),
        'a small difference of large columns': (i, j) =>
          (j < 2 ? 1000 * whole(i, 0) : 0) + (j > 0 ? whole(i, 1) : 0),
      };
      for (const entry of Object.values(dependents)) {
        for (const m of [3, 7, 100, 20000]) {
          const a = tabulate(m, 3, entry);
          const [tall, wide] = [stored(a, dtype), stored(adjointOf(a), dtype)];
          for (const solver of SOLVERS) {
            expectError('SINGULAR', () => solver(tall, new Float32Array(m)), /column \d is a combination/);
            if (m > 3)
              expectError('SINGULAR', () => solver(wide, new Float32Array(3)), /row \d is a combination/);
          }
        }
      }
    });

    it(`refuses a dependence that reaches across panels and blocks in ${dtype}`, () => {
      for (const [m, n] of [
        [24, 20],
        [250, 20],
        [510, 70],
      ]) {
        const indicators = stored(
          tabulate(m, n, (i, j) => Number(j === 0 || i % (n - 1) === j - 1)),
          dtype,
        );
        const source = random(dtype, m, n);
        const constants = stored(
          tabulate(m, n, (i, j) => (j % (n - 1) === 0 ? 0.1 : entryOf(source, i, j))),
          dtype,
        );
        for (const a of [indicators, constants]) expectError('SINGULAR', () => lstsq(a, new Float32Array(m)));
      }
    });

    it(`judges rank independently of the columns' scales in ${dtype}`, () => {
      const [a, x] = [random(dtype, 30, 3), random(dtype, 3, 1)];
      const scales = isSingle(dtype) ? [2 ** -90, 1, 2 ** 90] : [2 ** -900, 1, 2 ** 900];
      const uneven = tabulate(30, 3, (i, j) => entryOf(a, i, j).map((part) => part * scales[j]));
      const y = read(lstsq(stored(uneven, dtype), stored(times(a, x), dtype)));
      expectSmall(
        minus(
          tabulate(3, 1, (i) => entryOf(scaled(y, scales[i]), i, 0)),
          x,
        ),
        norm1(x),
        dtype,
      );
    });

    it(`propagates a NaN or an infinity in ${dtype}`, () => {
      for (const value of [Number.NaN, Infinity]) {
        const a = random(dtype, 30, 20);
        a.re[47] = value;
        expect(norm1(read(lstsq(stored(a, dtype), new Float32Array(30).fill(1))))).toBeNaN();
      }
    });
  }

  it('fits a polynomial of degree 10, whose normal equations keep no digit', () => {
    // The powers of i / 32 and their sums are exact. The condition number is 2e7, and its square 5e14.
    const a = Array.from({ length: 33 }, (_, i) => powers(i, 10).map((power, k) => power / 32 ** k));
    const x = lstsq(
      a,
      a.map((row) => row.reduce((sum, power, k) => sum + (k % 2 ? -power : power), 0)),
    );
    for (const [k, value] of x.toArray().entries())
      expect(Math.abs(value - (-1) ** k)).toBeLessThan(2e7 * 2 ** -52);
  });

  it('solves with no equations, no unknowns or no right sides', () => {
    expect(lstsq(Matrix.zeros(0, 2), []).toArray()).toEqual([0, 0]);
    expect(lstsq(Matrix.zeros(2, 0), [1, 2]).toArray()).toEqual([]);
    expect(qr(Matrix.zeros(0, 2)).solve([]).toArray()).toEqual([0, 0]);
    expect(lstsq([[1], [2]], Matrix.zeros(2, 0)).toArray()).toEqual([[]]);
  });

  for (const [dtype, huge, epsilon] of [
    ['float64', 2 ** 1022, 2 ** -52],
    ['complex128', 2 ** 1022, 2 ** -52],
    ['float32', 2 ** 126, 2 ** -23],
  ] as const) {
    it(`does not overflow on the way for ${dtype} elements near the largest`, () => {
      const matrix = (rows, scale) => Matrix.from(rows, dtype).mul(scale);
      const expectNear = (actual, rows, scale) =>
        expect(actual.div(scale).sub(rows).maxAbs()).toBeLessThan(16 * epsilon);
      // The columns are 3.75 long, and the largest float is just below 4.
      const rows = [
        [3, 3],
        [2.25, 2],
        [0, 1],
      ];
      const [A, b] = [matrix(rows, huge), [[3], [2.125], [0.5]]];
      expectNear(lstsq(A, matrix(b, huge)), [[0.5], [0.5]], 1);
      expectNear(qr(A).solve(matrix(b, 2 ** 40)), [[0.5], [0.5]], 2 ** 40 / huge);
      expectNear(lstsq(matrix(rows, 1), matrix(b, huge)), [[0.5], [0.5]], huge);
      expectNear(lstsq(matrix([[3, 3, 3, 3]], huge), matrix([[3]], huge)), Array(4).fill([0.25]), 1);
      const { Q, R } = qr(A);
      expectNear(Q.matmul(R.div(huge)), rows, 1);
    });
  }

  for (const [name, digits] of Object.entries({ Norris: 13, Longley: 10.5, Wampler1: 9.5 })) {
    it(`has ${digits} of NIST's certified digits in ${name}`, ({ skip }) => {
      if (!existsSync(nist)) skip();
      const text = readFileSync(new URL(`${name}.dat`, nist), 'utf8');
      const certified = [...text.matchAll(/^\s+B\d+\s+(-?\d\S+)/gm)].map((match) => Number(match[1]));
      const lines = text
        .split('\n')
        .slice(60)
        .filter((line) => /\d/.test(line));
      const data = lines.map((line) => line.trim().split(/\s+/).map(Number));
      const design = data.map(([, ...xs]) => (name === 'Wampler1' ? powers(xs[0], 5) : [1, ...xs]));
      const x = lstsq(
        design,
        data.map(([y]) => y),
      ).toArray();
      expect(x.length).toBe(certified.length);
      for (const [k, value] of x.entries())
        expect(Math.abs(value / certified[k] - 1)).toBeLessThan(10 ** -digits);
    });
  }
});
