// One call of each kind that the pool shares out, large enough to be shared.
import { afterAll, expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const usual = lw.backend().threads;
afterAll(() => lw.setThreads(usual));

const vector = (length: number) => lw.Vector.random(length, { seed: length });
const matrix = (rows: number, cols: number) => lw.Matrix.wrap(vector(rows * cols).data, rows, cols);

function sparse(order: number, entries: number) {
  const indices = (seed: number) =>
    lw.Vector.random(entries, { seed, dtype: 'int32', low: 0, high: order }).data;
  const triplets = lw.CoordinateMatrix.fromTriplets(
    order,
    order,
    indices(1),
    indices(2),
    vector(entries).data,
  );
  return lw.CompressedMatrix.from(triplets);
}

const dominant = (order: number) => matrix(order, order).add(lw.identity(order).mul(order)).eval();

/** Each makes its operands, and gives the call. */
const CALLS = {
  'a formula':
    (x = vector(600_000)) =>
    () =>
      x.mul(x).add(1).sqrt().eval().data,
  'a reduction':
    (x = vector(1_500_000)) =>
    () => [x.dot(x), x.argmax()],
  'a fold of each row':
    (a = matrix(1500, 1000)) =>
    () =>
      a.sum({ axis: 1 }).eval().data,
  'a product':
    (a = matrix(300, 300)) =>
    () =>
      lw.matmul(a, a).eval().data,
  'a symmetric product':
    (a = matrix(400, 200)) =>
    () =>
      lw.matmul(a, lw.transpose(a)).eval().data,
  'a product with a vector':
    (a = matrix(1500, 1500), x = vector(1500)) =>
    () =>
      lw.matmul(a, x).add(lw.matmul(x, a)).eval().data,
  'a solve':
    (a = dominant(200), b = matrix(200, 1500)) =>
    () =>
      lw.solve(a, b).data,
  'a banded product':
    (
      a = lw.BandedMatrix.wrap(vector(900_000).data, 300_000, 300_000, { lower: 1, upper: 1 }),
      x = vector(300_000),
    ) =>
    () =>
      lw.matmul(a, x).eval().data,
  'a sparse product with a vector':
    (a = sparse(20_000, 600_000), x = vector(20_000)) =>
    () =>
      lw.matmul(a, x).eval().data,
  'a sparse product by columns':
    (a = sparse(2000, 60_000), b = matrix(2000, 64)) =>
    () =>
      lw.matmul(lw.transpose(a), b).eval().data,
  'a product of sparse matrices':
    (a = sparse(2000, 40_000)) =>
    () =>
      lw.matmul(a, a).eval().toArrays().values,
};

describeBackends('the pool', (it) => {
  for (const [name, prepare] of Object.entries(CALLS)) {
    it(`gives the bits of one thread for ${name}`, () => {
      const call = prepare();
      lw.setThreads(1);
      const expected = call();
      expect(expected.length).toBeGreaterThan(1);
      lw.setThreads(4);
      for (let round = 0; round < 2; round++) expectSame(call(), expected);
    });
  }
});
