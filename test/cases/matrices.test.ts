import { expect } from 'vitest';
import { threadCount } from '../../lib/backend/common/threads.ts';
import * as blas from '../../lib/compat/blas/index.ts';
import { cholesky, identity, inverse, Matrix, matmul, setThreads, solve } from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const PLAIN = 'no-transpose';

/** Multiplies small integers, which any order of additions gets exactly. */
function expectNaiveProduct(rows: number, depth: number, cols: number): void {
  const [a, b] = [(i, k) => ((i + 2 * k) % 5) - 2, (k, j) => ((3 * k + j) % 7) - 3];
  const expected = new Float64Array(rows * cols);
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++)
      for (let k = 0; k < depth; k++) expected[i * cols + j] += a(i, k) * b(k, j);
  const { data } = matmul(Matrix.generate(rows, depth, a), Matrix.generate(depth, cols, b)).eval();
  expectSame(
    data.map((x) => x + 0),
    expected,
    (i) => `${rows}x${depth}x${cols} at ${i}`,
  );
}

describeBackends('the cases of matrices', (it) => {
  it('beta = 0: gemv and gemm overwrite a target that is full of NaN', () => {
    for (const [Type, gemv, gemm] of [
      [Float64Array, blas.dgemv, blas.dgemm],
      [Float32Array, blas.sgemv, blas.sgemm],
    ] as const) {
      // The smaller is done by a plain loop, and the larger by the kernels.
      for (const n of [2, 70]) {
        const ones = new Type(n * n).fill(1);
        const [y, C] = [n, n * n].map((length) => new Type(length).fill(Number.NaN));
        expectSame(gemv('row-major', PLAIN, n, n, 1, ones, n, ones, 1, 0, y, 1), Array(n).fill(n));
        expectSame(
          gemm('row-major', PLAIN, PLAIN, n, n, n, 1, ones, n, ones, n, 0, C, n),
          Array(n * n).fill(n),
        );
      }
    }
  });

  it('Stale scratch: a product of NaNs leaves nothing for the next one', () => {
    for (const dtype of ['float64', 'float32'] as const) {
      matmul(Matrix.full(64, 64, Number.NaN, dtype), Matrix.full(64, 64, Number.NaN, dtype)).eval();
      const product = matmul(Matrix.full(59, 50, 1, dtype), Matrix.full(50, 7, 1, dtype));
      expectSame(product.eval().data, Array(59 * 7).fill(50));
    }
  });

  // test/kernels/products.test.ts goes on to the sizes at which each target changes its method.
  it('Thresholds: products are exact one below, at and one above the sizes of tiles, blocks and shared work', () => {
    const threads = threadCount();
    setThreads(3);
    try {
      for (const step of [-1, 0, 1]) {
        for (const size of [4, 6, 8, 12, 16, 24, 48, 96, 192, 256, 512]) {
          expectNaiveProduct(size + step, 5, 9);
          expectNaiveProduct(9, size + step, 5);
          expectNaiveProduct(5, 9, size + step);
        }
        for (const depth of [64, 96]) expectNaiveProduct(32, depth + step, 32);
      }
    } finally {
      setThreads(threads);
    }
  });

  it('Singular: a singular matrix is refused, and a tiny one is not', () => {
    const singular = Matrix.wrap(Float64Array.of(1, 2, 2, 4), 2, 2);
    expectError('SINGULAR', () => solve(singular, [1, 1]));
    expectError('SINGULAR', () => inverse(singular));
    expect(solve(identity(2).mul(1e-200), [1e-200, 2e-200]).toArray()).toEqual([1, 2]);
  });

  it('Pivoting: a tiny first element is not taken for the pivot', () => {
    expect(solve(Matrix.wrap(Float64Array.of(1e-20, 1, 1, 1), 2, 2), [1, 2]).toArray()).toEqual([1, 1]);
  });

  it('Not definite: cholesky refuses an indefinite matrix', () => {
    expectError('NOT_POSITIVE_DEFINITE', () => cholesky(Matrix.wrap(Float64Array.of(1, 2, 2, 1), 2, 2)));
  });
});
