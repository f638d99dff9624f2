// Each system is a small integer one whose rows and columns are scaled by powers of two, so its solution is known.
import { expect, test } from 'vitest';
import {
  BandedMatrix,
  CompressedMatrix,
  cholesky,
  det,
  inverse,
  lstsq,
  lu,
  Matrix,
  qr,
  solve,
  solveTriangular,
  TriangularMatrix,
  Vector,
} from '../../lib/index.ts';
import { describeBackends, runs } from '../support/backends.ts';
import {
  adjointOf,
  type Dense,
  entryOf,
  epsilonOf,
  eye,
  FACTOR_DTYPES,
  isSingle,
  minus,
  norm1,
  random,
  read,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';

type Exponents = (k: number) => number;
const none: Exponents = () => 0;
const negative = (e: Exponents) => (k) => -e(k);

function scaledBy(a: Dense, rows: Exponents, cols: Exponents = none): Dense {
  return tabulate(a.rows, a.cols, (i, j) => {
    const half = Math.trunc((rows(i) + cols(j)) / 2);
    return entryOf(a, i, j).map((x) => x * 2 ** half * 2 ** (rows(i) + cols(j) - half));
  });
}

const whole = (dtype, rows, cols, seed) => {
  const a = random(dtype, rows, cols, seed);
  return tabulate(rows, cols, (i, j) => entryOf(a, i, j).map((x) => Math.round(2 * x)));
};

/** Integers where `has` says so, under a dominant diagonal. */
function dominant(dtype, n, seed, has = (_i, _j) => true): Dense {
  const a = whole(dtype, n, n, seed);
  return tabulate(n, n, (i, j) => (i === j ? 3 * n : has(i, j) ? entryOf(a, i, j) : 0));
}

/** Seeded exponents up to `most` in magnitude. */
function exponents(n, most, seed): Exponents {
  const { re } = random('float64', n, 1, seed);
  return (k) => Math.round(most * (seed % 2 ? re[k] : Math.sign(re[k])));
}

function expectNear(actual: Dense, expected: Dense, dtype: string, label = '') {
  expect(norm1(minus(actual, expected)) / norm1(expected), label).toBeLessThan(64 * epsilonOf(dtype));
}

const PATTERNS = {
  full: () => true,
  tridiagonal: (i, j) => Math.abs(i - j) === 1,
  lower: (i, j) => i > j,
  upper: (i, j) => i < j,
  scattered: (i, j) => (3 * i + 5 * j) % 4 === 1,
};

// biome-ignore format: a matrix reads best on one line
describeBackends('range', (it) => {
  it('rows of very different size give the determinant and the solution', () => {
    const [A, b] = [[[1e200, 2e200], [3e-200, 4e-200]], [3e200, 7e-200]];
    for (const value of [det(A), lu(A).det()]) expect(value).toBeCloseTo(-2, 13);
    // In the last two nothing underflows, but the size of the first row misleads the choice of a pivot.
    const solutions = [solve(A, b), lu(A).solve(b), lstsq(A, b), qr(A).solve(b)];
    solutions.push(solve([[2, 2e20], [1, 1]], [2e20, 2]), lstsq([[2, 2e20], [1, 1]], [2e20, 2]));
    for (const x of solutions) expect(x.sub(1).maxAbs()).toBeLessThan(1e-14);
    expect(lu(A).L.toArray()).toEqual([[1, 0], [0, 1]]);
  });

  it('square lstsq is right where the largest elements do not show the scaling', () => {
    const cases: [a: number[][], rows: number[], cols: number[], y: number[]][] = [
      [[[-9, -4, 1], [-8, -3, 0], [-8, 0, -2]], [-24, 1, 14], [25, -20, -1], [4, 5, 4]],
      [[[9, -7, 0], [0, 5, -8], [6, -5, 5]], [-25, 25, -25], [25, 0, -25], [4, 3, 3]],
      [[[-7, 0, -8], [0, -3, 7], [5, -5, 3]], [-500, 500, -500], [500, -500, -500], [1, 2, 3]],
      [[[1, 3], [5, 0]], [-400, 0], [0, 400], [2, 7]],
    ];
    for (const [integers, rows, cols, solution] of cases) {
      const n = solution.length;
      const [a, y] = [tabulate(n, n, (i, j) => integers[i][j]), tabulate(n, 1, (i) => solution[i])];
      const A = stored(scaledBy(a, (i) => rows[i], (j) => cols[j]), 'float64');
      const b = stored(scaledBy(times(a, y), (i) => rows[i]), 'float64');
      for (const x of [lstsq(A, b), qr(A).solve(b)]) expectNear(scaledBy(read(x), (j) => cols[j]), y, 'float64', `${rows}`);
    }
  });

  it('square lstsq keeps its accuracy where the elements of LU grow', () => {
    const n = 70;
    const a = tabulate(n, n, (i, j) => (j === n - 1 || i === j ? 1 : j === n - 2 ? (i === n - 1 ? -3 : 1) : i > j ? -1 : 0));
    const y = tabulate(n, n, (i, j) => Number(i === j));
    expect(norm1(minus(read(lstsq(stored(a, 'float64'), stored(a, 'float64'))), y))).toBeLessThan(1e-10);
  });

  it('scaling loses no element, and leaves a singular matrix singular', () => {
    expect(solve([[2 ** 700, 2 ** -700], [0, 2 ** -700]], [2, 1]).toArray()).toEqual([2 ** -700, 2 ** 700]);
    expect(solve([[1, 0], [0, 1]], [1e308, 5e-324]).toArray()).toEqual([1e308, 5e-324]);
    expect(lu([[1e308, 0], [0, 5e-324]]).U.toArray()).toEqual([[1e308, 0], [0, 5e-324]]);
    for (const A of [[[2 ** 700, 2 ** 701], [2 ** -700, 2 ** -699]], [[1e308, 0], [1e-300, 0]]]) {
      expect(det(A)).toBe(0);
      for (const solver of [solve, lstsq]) expect(() => solver(A, [1, 1])).toThrow(expect.objectContaining({ code: 'SINGULAR' }));
    }
  });

  for (const dtype of FACTOR_DTYPES) {
    const [top, bottom] = isSingle(dtype) ? [127, -149] : [1023, -1074];
    const reach = top - 15;

    it(`solve, inverse and det undo any scaling of rows and columns in ${dtype}`, () => {
      for (let seed = 0; seed < runs(30); seed++) {
        const [name, has] = Object.entries(PATTERNS)[seed % 5];
        const n = 2 + (seed % 7);
        const share = [1, 0, 0.5][seed % 3];
        const [rows, cols] = [exponents(n, share * reach, seed), exponents(n, (1 - share) * reach, seed + 99)];
        const [a, y] = [dominant(dtype, n, seed, has), tabulate(n, 2, (i, j) => 1 + ((i + j) % 3))];
        const turned = tabulate(n, n, (i, j) => entryOf(a, (i + seed) % n, j));
        const A = stored(scaledBy(turned, rows, cols), dtype, seed);
        const b = stored(scaledBy(times(turned, y), rows), dtype);
        const label = `${name}, seed ${seed}`;
        for (const x of [solve(A, b), lu(A).solve(b), lstsq(A, b)]) expectNear(scaledBy(read(x), cols), y, dtype, label);
        expectNear(times(turned, scaledBy(read(inverse(A)), cols, rows)), eye(n), dtype, label);

        // With scales that cancel, the determinant is that of the integers.
        const balanced = (e: Exponents) => (k) => (k === n - 1 && n % 2 ? 0 : (-1) ** k * e(k - (k % 2)));
        const [actual, expected] = [scaledBy(turned, balanced(rows), balanced(cols)), turned].map((m) => read(Vector.from([det(stored(m, dtype))] as never)));
        expectNear(actual, expected, dtype, label);
      }
    });

    it(`bands and blocked orders are scaled too in ${dtype}`, () => {
      const n = 70;
      const [a, y] = [dominant(dtype, n, 1, PATTERNS.tridiagonal), tabulate(n, 1, (i) => 1 + (i % 3))];
      for (const rows of [exponents(n, reach, 1), () => top - 9, () => bottom]) {
        const [A, b] = [stored(scaledBy(a, rows), dtype), stored(scaledBy(times(a, y), rows), dtype)];
        for (const matrix of [A, BandedMatrix.from(A), CompressedMatrix.from(A)]) expectNear(read(solve(matrix, b)), y, dtype);
      }
    });

    it(`elements near the largest float do not overflow on the way in ${dtype}`, () => {
      const of = (rows) => tabulate(rows.length, rows[0].length, (i, j) => rows[i][j]);
      const huge = (rows) => stored(scaledBy(of(rows), () => top), dtype);
      const cross = [[1.5, 1.5], [1.5, -1.5]];
      for (const x of [solve(huge(cross), huge([[1.5], [0]])), lstsq(huge(cross), huge([[1.5], [0]]))]) expectNear(read(x), of([[0.5], [0.5]]), dtype);
      expectNear(scaledBy(read(inverse(huge(cross))), () => top), of([[1 / 3, 1 / 3], [1 / 3, -1 / 3]]), dtype);
      expectNear(scaledBy(read(solve(stored(of(cross), dtype), huge([[1.5], [-1.5]]))), () => -top), of([[0], [1]]), dtype);
      expect(lu(huge(cross)).rcond()).toBeCloseTo(lu(cross).rcond(), 5);

      // The last pivot is -1.5 - 1.5 + 1.5.
      const rows = [[1, 0, 1.5], [0, 1, -1.5], [1, 1, -1.5]];
      const { L, U, P } = lu(huge(rows));
      expectNear(times(read(L), scaledBy(read(U), () => -top)), times(read(P), of(rows)), dtype);

      const [lower, b] = [stored(of([[1, 0], [1, 4]]), dtype), huge([[1.5], [-1.5]])];
      const sideways = solveTriangular(lower.transpose(), b.transpose(), { side: 'right' }).transpose();
      for (const x of [solve(TriangularMatrix.from(lower), b), solveTriangular(lower, b), sideways])
        expectNear(scaledBy(read(x), () => -top), of([[1.5], [-0.75]]), dtype);

      const definite = [[1.5, 1], [1, 1.5]];
      expect(cholesky(huge(definite)).rcond()).toBeCloseTo(0.2, 5);
      expectNear(scaledBy(read(cholesky(stored(of([[1, 1], [1, 9]]), dtype)).solve(b)), () => -top), of([[1.875], [-0.375]]), dtype);
    });

    it(`cholesky keeps its digits for subnormal rows in ${dtype}`, () => {
      const n = 9;
      const half = dominant(dtype, n, 2, (i, j) => i === j + 1);
      const [a, y] = [minus(half, tabulate(n, n, (i, j) => entryOf(adjointOf(half), i, j).map((x) => -x))), tabulate(n, 1, (i) => 1 + (i % 3))];
      const least = Math.ceil(bottom / 2);
      for (const d of [() => least, (k) => (k % 3 ? least : Math.floor(reach / 2))]) {
        const A = stored(scaledBy(a, d, d), dtype);
        for (const factors of [cholesky(A), cholesky(BandedMatrix.from(A))]) {
          const L = scaledBy(read(factors.L), negative(d));
          expectNear(times(L, adjointOf(L)), a, dtype);
          const x = factors.solve(stored(scaledBy(times(a, y), (k) => d(k) + least), dtype));
          expectNear(scaledBy(read(x), (k) => d(k) - least), y, dtype);
          if (d(0) === least) expect(factors.rcond()).toBeCloseTo(cholesky(stored(a, dtype)).rcond(), 4);
        }
      }
    });

    it(`qr and lstsq keep their digits for subnormal columns beside huge ones in ${dtype}`, () => {
      const square = dominant(dtype, 5, 3);
      const [a, y] = [tabulate(5, 3, (i, j) => entryOf(square, i, j)), tabulate(3, 1, (i) => 1 + i)];
      const mixed = (k) => [top - 4, bottom, 0][k];
      const Q = read(qr(stored(a, dtype)).Q);
      for (const cols of [mixed, () => bottom]) expectNear(read(qr(stored(scaledBy(a, none, cols), dtype)).Q), Q, dtype);
      const tiny = (m) => stored(scaledBy(m, () => bottom), dtype);
      expectNear(read(lstsq(tiny(a), tiny(times(a, y)))), y, dtype);
      expect(qr(tiny(a)).rcond()).toBeCloseTo(qr(stored(a, dtype)).rcond(), 4);

      // The shortest solution of a wide system is a combination of its rows.
      const [wide, x, rows] = [adjointOf(a), times(a, y), (k) => [top - 9, bottom, 0][k]];
      expectNear(read(lstsq(stored(scaledBy(wide, rows), dtype), stored(scaledBy(times(wide, x), rows), dtype))), x, dtype);
    });
  }
});

test('a long band that is far from symmetric is scaled in linear time and memory', () => {
  const n = 20_000;
  const [A, b] = [BandedMatrix.zeros(n, n, { lower: 1, upper: 1 }), Vector.zeros(n)];
  for (let i = 0; i < n; i++) {
    const size = 2 ** (i % 2 ? -800 : 800);
    for (const [k, value] of [4, 1.5, -3].entries()) {
      if (i + k < 1 || i + k > n) continue;
      A.set(i, i + k - 1, size * value);
      b.set(i, b.get(i) + size * value);
    }
  }
  expect(solve(A, b).sub(1).maxAbs()).toBeLessThan(1e-12);
});

test('float32 factors solve a float64 right side in its own range', () => {
  const A = Matrix.from(
    [
      [2 ** 100, 2 ** 101],
      [3 * 2 ** -100, 4 * 2 ** -100],
    ],
    'float32',
  );
  expect(
    lu(A)
      .solve([3 * 2 ** 900, 7 * 2 ** 700])
      .div(2 ** 800)
      .sub(1)
      .maxAbs(),
  ).toBeLessThan(1e-6);
});
