import { expect } from 'vitest';
import {
  asSymmetric,
  assign,
  BandedMatrix,
  CompressedMatrix,
  cholesky,
  det,
  identity,
  inverse,
  lstsq,
  lu,
  Matrix,
  matmul,
  qr,
  SymmetricMatrix,
  solve,
  solveTriangular,
  TriangularMatrix,
} from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  adjointOf,
  definite,
  entryOf,
  expectSmall,
  expectSolves,
  eye,
  FACTOR_DTYPES,
  minus,
  norm1,
  random,
  read,
  stored,
  tabulate,
  times,
} from '../support/dense.ts';
import {
  band,
  held,
  INVERTIBLE,
  labelOf,
  MIRRORED,
  STORAGES,
  shapedAs,
  transposeOf,
} from '../support/structured.ts';

/** Random elements under a diagonal that keeps every triangle well conditioned, even as a unit one. */
function dominant(dtype, n) {
  const a = random(dtype, n, n);
  return tabulate(n, n, (i, j) => (i === j ? [2, a.im[i]] : entryOf(a, i, j).map((x) => x / 16)));
}

describeBackends('structured triangular solves', (it) => {
  it('solve on either side, in every storage', () => {
    let turn = 0;
    for (const form of [...INVERTIBLE, band(0, 0), band(1, 0), band(0, 5), band(19, 0), band(0, 50)]) {
      for (const [n, k] of [
        [1, 1],
        [6, 2],
        [31, 1],
        [30, 2],
        [55, 12],
      ]) {
        const dtype = FACTOR_DTYPES[++turn % 4];
        const [a, b] = [shapedAs(form, dominant(dtype, n)), random(dtype, n, k)];
        const [A, label] = [held(form, a, dtype, turn), labelOf(form, n, turn % STORAGES)];
        expectSolves(a, read(solve(A, stored(b, dtype))), b, dtype, label);
        const X = stored(transposeOf(b), dtype, turn);
        solveTriangular(A, X, { side: 'right', inPlace: true });
        expectSolves(transposeOf(a), transposeOf(read(X)), b, dtype, label);
      }
    }
  });

  it('read the half that is named, of any kind', () => {
    for (const [turn, form] of [...MIRRORED, band(2, 3), ...INVERTIBLE].entries()) {
      const [a, b] = [shapedAs(form, dominant('complex128', 7)), random('complex128', 7, 1)];
      for (const half of INVERTIBLE) {
        const x = solveTriangular(held(form, a, 'complex128', turn), stored(b, 'complex128'), half.options);
        expectSolves(shapedAs(half, a), read(x), b, 'complex128', labelOf(form, labelOf(half)));
      }
    }
  });

  it('promote, take a sparse matrix, and read a matrix that b overlaps first', () => {
    const rows = [
      [2, 0],
      [1, 4],
    ];
    expect(solveTriangular(TriangularMatrix.from(rows, 'int64'), [2, 9]).toArray()).toEqual([1, 2]);
    expect(solveTriangular(CompressedMatrix.from(rows), [2, 9]).toArray()).toEqual([1, 2]);
    const L = TriangularMatrix.from(rows);
    expect([...solveTriangular(L, L.data.subarray(0, 2), { inPlace: true })]).toEqual([1, 0]);
  });

  it('refuse a zero pivot and a matrix that is not triangular, and write nothing', () => {
    const b = Float64Array.of(1, 2);
    expectError(
      'SINGULAR',
      () =>
        solveTriangular(
          TriangularMatrix.from([
            [1, 0],
            [1, 0],
          ]),
          b,
          { inPlace: true },
        ),
      /\(1, 1\)/,
    );
    expectError('SINGULAR', () => solve(TriangularMatrix.zeros(2, { strict: true }), b), /\(0, 0\)/);
    expectError(
      'ARGUMENT',
      () =>
        solveTriangular(
          SymmetricMatrix.from([
            [1, 2],
            [2, 1],
          ]),
          b,
        ),
      /which half/,
    );
    expect([...b]).toEqual([1, 2]);
  });
});

describeBackends('factors of a band', (it) => {
  it('lu pivots, and agrees with the dense factorization', () => {
    let turn = 0;
    for (const [form, n] of [
      [band(1, 1), 12],
      [band(2, 1), 15],
      [band(1, 4), 20],
      [band(9, 3), 47],
    ]) {
      for (const dtype of FACTOR_DTYPES) {
        const [a, b] = [shapedAs(form, random(dtype, n, n)), random(dtype, n, 2)];
        const A = held(form, a, dtype, turn++);
        const [factors, dense] = [lu(A), lu(stored(a, dtype))];
        expectSolves(a, read(solve(A, stored(b, dtype))), b, dtype);
        expectSolves(a, read(factors.solve(stored(b, 'complex128'))), b, dtype);
        expectSmall(
          minus(times(read(factors.P), a), times(read(factors.L), read(factors.U))),
          n * norm1(a),
          dtype,
        );
        expect(factors.pivots.toArray()).toEqual(dense.pivots.toArray());
        expect(factors.rcond() / dense.rcond()).toBeCloseTo(1, 2);
        expectSolves(a, read(factors.inverse()), eye(n), dtype);
      }
    }
  });

  it('cholesky reads the lower half, or the mirror image of the upper', () => {
    for (const [turn, dtype] of FACTOR_DTYPES.entries()) {
      for (const [width, n] of [
        [1, 9],
        [17, 40],
      ]) {
        const [a, b] = [shapedAs(band(width, width), definite(dtype, n)), random(dtype, n, 2)];
        const factors = cholesky(held(band(width, 0), a, dtype, turn));
        const L = read(factors.L);
        expectSmall(minus(a, times(L, adjointOf(L))), n * norm1(a), dtype);
        expectSolves(a, read(factors.solve(stored(b, dtype))), b, dtype);
        expect(factors.rcond() / cholesky(stored(a, dtype)).rcond()).toBeCloseTo(1, 3);
      }
    }
    const a = shapedAs(band(2, 2), definite('float64', 9));
    const upper = asSymmetric(held(band(0, 2), a, 'float64'), { triangle: 'upper' });
    expectSolves(a, read(cholesky(upper).inverse()), eye(9), 'float64');
  });

  it('a large order takes no dense matrix', () => {
    const n = 20_000;
    const A = BandedMatrix.zeros(n, n, { lower: 1, upper: 1, dtype: 'int8' });
    for (const k of [-1, 0, 1]) assign(A.diagonal(k), k === 0 ? 2 : -1);
    // The second difference has the determinant n + 1, and takes ones to the sum of the first and the last unit vector.
    const b = Float64Array.from({ length: n }, (_, i) => Number(i === 0 || i === n - 1));
    const shifted = A.sub(identity(n)).add(identity(n));
    for (const x of [solve(A, b), cholesky(A).solve(b), solve(shifted, b)])
      expect(x.sub(1).abs().max()).toBeLessThan(1e-7);
    expect(det(A) / (n + 1)).toBeCloseTo(1, 7);
    expectError('LIMIT', () => lu(A).L);
  });

  it('a singular or indefinite band is refused', () => {
    const A = BandedMatrix.from(identity(12), { lower: 1, upper: 1 });
    for (const [i, j, value] of [
      [4, 5, 2],
      [5, 4, 3],
      [5, 5, 6],
    ])
      A.set(i, j, value);
    expectError('SINGULAR', () => solve(A, new Float64Array(12)), /\(5, 5\)/);
    expectError('NOT_POSITIVE_DEFINITE', () => cholesky(A), /\(5, 5\)/);
    expect([det(A), lu(A).rcond()]).toEqual([0, 0]);
  });

  it('the dense solvers take every kind', () => {
    const [a, b] = [definite('float64', 5), random('float64', 5, 1)];
    const [S, B] = [SymmetricMatrix.from(stored(a, 'float64')), stored(b, 'float64')];
    for (const x of [solve(S, B), cholesky(S).solve(B), lstsq(S, B), qr(S).solve(B), matmul(inverse(S), B)]) {
      expectSolves(a, read(x), b, 'float64');
    }
    expect(det(S)).toBe(det(Matrix.from(S)));
  });
});
