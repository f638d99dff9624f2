import { describe, expect, test } from 'vitest';
import { bicgstab, CompressedMatrix, cg, gmres, jacobi, Matrix, Vector } from '../../lib/index.ts';
import { describeBackends, runs } from '../support/backends.ts';
import {
  adjointOf,
  type Dense,
  entryOf,
  FACTOR_DTYPES,
  isSingle,
  minus,
  random,
  read,
  scaled,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

const lengthOf = (a: Dense) => Math.hypot(...a.re, ...a.im);
const firstUnit = (n) => tabulate(n, 1, (i) => Number(i === 0));
const ofRows = (rows: number[][]) => tabulate(rows.length, rows.length, (i, j) => rows[i][j]);

/** Asserts convergence by a residual from plain loops, without a preconditioner and, if there is one, with Jacobi's. */
function expectConverges(solver, a: Dense, b: Dense, dtype: string) {
  const [A, B] = [CompressedMatrix.from(stored(a, dtype)), stored(b, dtype).column(0)];
  const tolerance = isSingle(dtype) ? 1e-4 : 1e-8;
  const hasDiagonal = Array.from(b.re).every((_, i) => Math.hypot(...entryOf(a, i, i)) > 0);
  for (const preconditioner of hasDiagonal ? [undefined, jacobi(A)] : [undefined]) {
    const { x, converged } = solver(A, B, { preconditioner, tolerance });
    const label = `${solver.name} in ${dtype} of order ${a.rows}: ${a.re.slice(0, 36)}`;
    expect(converged, label).toBe(true);
    expect(lengthOf(minus(b, times(a, read(x)))), label).toBeLessThanOrEqual(1.5 * tolerance * lengthOf(b));
  }
}

/** `-u'' + c u' = 0` by central differences, with a row of the identity for each end. */
function boundaryValueProblem(n: number, peclet: number): Dense {
  const stencil = { '-1': -1 - peclet, 0: 2, 1: peclet - 1 };
  return tabulate(n, n, (i, j) =>
    i === 0 || i === n - 1 ? Number(i === j) : (n - 1) ** 2 * (stencil[j - i] ?? 0),
  );
}

/** The determinant by cofactors, which is exact for small integers. */
function cofactorDeterminant(a: Dense, row = 0, columns = [...Array(a.cols).keys()]): number[] {
  if (columns.length === 0) return [1, 0];
  let [re, im] = [0, 0];
  for (const [k, j] of columns.entries()) {
    const [[p, q], [x, y]] = [entryOf(a, row, j), cofactorDeterminant(a, row + 1, columns.toSpliced(k, 1))];
    re += (-1) ** k * (p * x - q * y);
    im += (-1) ** k * (p * y + q * x);
  }
  return [re, im];
}

// biome-ignore format: a matrix reads best on one line
describeBackends('after a breakdown', (it) => {
  for (const dtype of FACTOR_DTYPES) {
    it(`bicgstab goes on to the solution in ${dtype}`, () => {
      const cases: [number[][], number[]][] = [
        // rho is 0 after one step.
        [[[1, 0, 0, 0], [-9, 18, -9, 0], [0, -9, 18, -9], [0, 0, 0, 1]], [1, 2 / 3, 1 / 3, 0]],
        // The shadow vector is orthogonal to v, or nearly so.
        [[[0, 1], [1, 0]], [0, 1]],
        [[[2 ** -60, 1], [1, 0]], [0, 1]],
        // omega is 0: at every step, and at the first.
        [[[0, 1], [-1, 0]], [0, 1]],
        [[[1, 1], [1, 0]], [0, 1]],
      ];
      for (const [rows, solution] of cases) {
        const { x, converged } = bicgstab(Matrix.from(rows, dtype), Vector.from(firstUnit(rows.length).re, dtype));
        expect(converged).toBe(true);
        const error = minus(read(x), tabulate(rows.length, 1, (i) => solution[i]));
        expect(lengthOf(error)).toBeLessThan(isSingle(dtype) ? 2e-5 : 2e-8);
      }
    });

    it(`cg solves an indefinite system, and with an indefinite preconditioner, in ${dtype}`, () => {
      expectConverges(cg, ofRows([[0, 1], [1, 0]]), firstUnit(2), dtype);
      expectConverges(cg, ofRows([[1, 0], [0, -1]]), tabulate(2, 1, () => 1), dtype);
      const preconditioner = Matrix.from([[0, 1], [1, 0]], dtype);
      const { x } = cg(Matrix.from([[2, 1], [1, 1]], dtype), Vector.from([1, 0], dtype), { preconditioner });
      expect(lengthOf(minus(read(x), tabulate(2, 1, (i) => 1 - 2 * i)))).toBeLessThan(1e-4);
    });
  }
});

describe.each(FACTOR_DTYPES)('in %s', (dtype) => {
  test('small integer systems are solved, be they general, skew or Hermitian', () => {
    const whole = (a: Dense, size) =>
      tabulate(a.rows, a.cols, (i, j) => entryOf(a, i, j).map((x) => Math.trunc(size * x)));
    for (let seed = 0; seed < runs(60); seed++) {
      const n = 2 + (seed % 4);
      const a = whole(random(dtype, n, n, seed), 1.5 + (seed % 3) / 2);
      const b = seed % 8 < 4 ? firstUnit(n) : whole(random(dtype, n, 1, seed), 2);
      for (const [matrix, solvers] of [
        [a, [bicgstab, gmres]],
        [minus(a, adjointOf(a)), [bicgstab, gmres]],
        [minus(a, scaled(adjointOf(a), -1)), [bicgstab, cg]],
      ] as const) {
        if (Math.hypot(...cofactorDeterminant(matrix)) === 0) continue;
        for (const solver of solvers) expectConverges(solver, matrix, b, dtype);
      }
    }
  });

  test('bicgstab solves boundary-value problems, permutations and skew differences of many orders', () => {
    for (const n of isSingle(dtype) ? [4, 6, 8] : [4, 6, 8, 14, 30, 64]) {
      const shift = tabulate(n, n, (i, j) => Number(i === (j + 1) % n));
      const problems = [0, 0.5, 1, 3].map((peclet) => boundaryValueProblem(n, peclet));
      const skew = tabulate(n, n, (i, j) => (Math.abs(i - j) === 1 ? j - i : 0));
      for (const a of [...problems, shift, skew]) expectConverges(bicgstab, a, firstUnit(n), dtype);
    }
  });

  test('a matrix and a right side may lie at the very ends of the range', () => {
    const a = ofRows([
      [3, -3, 0],
      [-3, 3.5, -1],
      [0, -1, 3],
    ]);
    const x = tabulate(3, 1, (i) => [2, 2, 1][i]);
    for (const size of isSingle(dtype) ? [2 ** 126, 2 ** -147] : [2 ** 1022, 2 ** -1072]) {
      const [A, b] = [stored(scaled(a, size), dtype), stored(scaled(times(a, x), size), dtype).column(0)];
      for (const solver of [cg, bicgstab, gmres] as (typeof cg)[]) {
        for (const preconditioner of [undefined, jacobi(A)]) {
          const result = solver(A, b, { preconditioner });
          expect(result.converged, `${solver.name} at ${size}`).toBe(true);
          expect(lengthOf(minus(read(result.x), x))).toBeLessThan(isSingle(dtype) ? 1e-3 : 1e-6);
        }
      }
    }
  });
});

test('bicgstab solves a problem that convection dominates, where every shadow vector diverges', () => {
  expectConverges(bicgstab, boundaryValueProblem(64, 20), firstUnit(64), 'float64');
});

describeBackends('on a fine grid', (it) => {
  it('bicgstab keeps the boundary values that its first step finds', () => {
    const n = 400;
    const A = CompressedMatrix.from(stored(boundaryValueProblem(n, 0), 'float64'));
    const { x, converged } = bicgstab(A, firstUnit(n).re, { maxIterations: 2 * n });
    expect(converged).toBe(true);
    expect(x.allClose(Vector.linspace(1, 0, n), { atol: 1e-6 })).toBe(true);
  });
});

describeBackends('after a stall', (it) => {
  it('gmres goes on with longer cycles, unless restart is stated', () => {
    const shift = tabulate(40, 40, (i, j) => Number(i === (j + 1) % 40));
    for (const dtype of FACTOR_DTYPES) expectConverges(gmres, shift, firstUnit(40), dtype);
    const [A, b] = [
      CompressedMatrix.from(stored(boundaryValueProblem(100, 0), 'float64')),
      firstUnit(100).re,
    ];
    expect(gmres(A, b).x.allClose(Vector.linspace(1, 0, 100), { atol: 1e-6 })).toBe(true);
    expect(gmres(A, b, { restart: 30 }).converged).toBe(false);
  });
});

test('restarts are the same in every call, and end where there is no solution', () => {
  const [A, b] = [stored(boundaryValueProblem(9, 0), 'float64'), firstUnit(9).re];
  expect(bicgstab(A, b).x.toArray()).toEqual(bicgstab(A, b).x.toArray());
  for (const solver of [cg, bicgstab, gmres] as (typeof cg)[]) {
    let products = 0;
    const result = solver((x) => x.mul(0 * products++), [1, 2]);
    expect([result.converged, result.residual, result.x.toArray()]).toEqual([false, 1, [0, 0]]);
    expect(products).toBeLessThan(30);
  }
});

// biome-ignore format: a matrix reads best on one line
describeBackends('an unknown that no equation has', (it) => {
  it('stays finite, and is not converged if it starts as NaN', () => {
    const systems: [number[][], number[]][] = [
      [[[0, 0, 0, 0], [0, 0, 2, 1], [0, 1, 0, 1], [0, 0, -1, 0]], [1, -1, 0, -1]],
      [[[1, 0, 0, -1], [0, -2, 0, 0], [0, 0, 0, 0], [-1, 2, 0, 0]], [0, 1, 2, 2]],
    ];
    for (const solver of [cg, bicgstab, gmres] as (typeof cg)[]) {
      for (const [rows, b] of systems) {
        const { x, converged } = solver(CompressedMatrix.from(rows), b, { maxIterations: 200 });
        expect([x.toArray().every(Number.isFinite), converged]).toEqual([true, false]);
      }
      const initial = [1, Number.NaN];
      expect(solver(CompressedMatrix.from([[1, 0], [1, 0]]), [1, 1], { initial }).converged).toBe(false);
    }
  });
});
