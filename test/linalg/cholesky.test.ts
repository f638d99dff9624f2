import { expect, test } from 'vitest';
import { cholesky } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  definite,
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
import { draw } from '../support/products.ts';

describeBackends('cholesky', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`gives A = L adjoint(L) from the lower triangle alone, and solves, in ${dtype}`, () => {
      for (const [turn, n] of [...SIZES, 200].entries()) {
        const [a, b] = [definite(dtype, n), random(dtype, n, 1 + (turn % 5))];
        const lower = tabulate(n, n, (i, j) => {
          if (i === j) return [a.re[i * n + i], Number.NaN];
          return i > j ? entryOf(a, i, j) : [Number.NaN, Number.NaN];
        });
        const factors = cholesky(stored(lower, dtype, turn));
        const l = read(factors.L);
        expectTriangular(l, 'lower');
        expectSmall(minus(times(l, adjointOf(l)), a), norm1(a), dtype);
        expectSolves(a, read(factors.solve(stored(b, dtype, turn))), b, dtype);
        if (n === 0) continue;
        const inverse = read(factors.inverse());
        expectSolves(a, inverse, eye(n), dtype, 'inverse');
        const ratio = factors.rcond() * norm1(a) * norm1(inverse);
        expect(ratio).toBeGreaterThan(0.999);
        expect(ratio).toBeLessThan(3);
      }
    });

    it(`names the first pivot that is not positive in ${dtype}`, () => {
      for (const at of [0, 1, 63, 64, 129, 139]) {
        const a = definite(dtype, 140);
        a.re[at * 141] = 0;
        expectError(
          'NOT_POSITIVE_DEFINITE',
          () => cholesky(stored(a, dtype)),
          new RegExp(`\\(${at}, ${at}\\)`),
        );
      }
    });

    it(`works at both ends of the range of ${dtype}, and propagates a NaN`, () => {
      const [a, b] = [definite(dtype, 70), random(dtype, 70, 1)];
      for (const scale of isSingle(dtype) ? [2 ** -90, 2 ** 110] : [2 ** -900, 2 ** 1000]) {
        const x = cholesky(stored(scaled(a, scale), dtype)).solve(stored(scaled(b, scale), dtype));
        expectSolves(a, read(x), b, dtype);
      }
      a.re[70 * 66 + 3] = Number.NaN;
      const factors = cholesky(stored(a, dtype));
      expect([factors.det(), factors.rcond(), norm1(read(factors.L))]).toEqual([
        Number.NaN,
        Number.NaN,
        Number.NaN,
      ]);
    });
  }

  // biome-ignore format: a matrix reads best on one line
  it('gives the closed-form answers of small cases', () => {
    const factors = cholesky([[4, 2], [2, 10]]);
    expect(factors.L.toArray()).toEqual([[2, 0], [1, 3]]);
    expect(factors.det()).toBe(36);
    expect(factors.rcond()).toBeCloseTo(1 / 4, 14);
    expect(factors.solve([8, 22]).toArray()).toEqual([1, 2]);
    expectError('NOT_POSITIVE_DEFINITE', () => cholesky([[1, 2], [2, 1]]), /^cholesky: .*\(1, 1\)/);
    expectError('NOT_POSITIVE_DEFINITE', () => cholesky([[1, 1], [1, 1]]));
  });
});

// From an order of 768 on, a panel is wider than the kernel's block.
test.each(FACTOR_DTYPES)(
  'a large %s factor of small integers is exact, and so is a solve with it',
  (dtype) => {
    const units = isComplex(dtype) ? 4 : 2;
    for (const n of [767, 769]) {
      const turns = Array.from({ length: n }, () => (4 / units) * draw(units));
      const weights = Array.from({ length: n }, () => 2 ** draw(3));
      const squares: number[] = [];
      for (const weight of weights) squares.push((squares.at(-1) ?? 0) + weight ** 2);
      // With u[i] a power of the imaginary unit, L[i, j] = u[i] conj(u[j]) weights[j].
      const turned = (i: number, j: number, size: number) => {
        const turn = (turns[i] - turns[j] + 4) % 4;
        return [size * [1, 0, -1, 0][turn], size * [0, 1, 0, -1][turn]];
      };
      const a = tabulate(n, n, (i, j) => turned(i, j, squares[Math.min(i, j)]));
      const factors = cholesky(stored(a, dtype));
      const lower = tabulate(n, n, (i, j) => (i < j ? 0 : turned(i, j, weights[j])));
      expect(norm1(minus(read(factors.L), lower))).toBe(0);
      const x = tabulate(n, 1, () => draw(3) - 1);
      expect(norm1(minus(read(factors.solve(stored(times(a, x), dtype))), x))).toBe(0);
    }
  },
);
