import { expect, it } from 'vitest';
import { backend } from '../../lib/index.ts';
import { inChild } from './child.ts';

/** Makes each call again and again, with its first large TypedArray refused, then its second, until none is. */
function refuseEachAllocation(backendName) {
  const LARGE = 600;
  let allowed = Number.POSITIVE_INFINITY;
  const ask = (length) => {
    if (length >= LARGE && allowed-- <= 0) throw new RangeError('Array buffer allocation failed');
  };
  const shared = Object.getPrototypeOf(Int8Array.prototype);
  for (const name of ['slice', 'map', 'filter', 'toSorted', 'toReversed', 'with']) {
    const method = shared[name];
    shared[name] = function (...args) {
      ask(this.length);
      return method.apply(this, args);
    };
  }
  for (const name of Object.getOwnPropertyNames(globalThis).filter((each) =>
    /\dArray$|ArrayBuffer$/.test(each),
  )) {
    const construct = (target, args) => {
      ask(typeof args[0] === 'number' ? args[0] / (name.endsWith('Buffer') ? 8 : 1) : args[0]?.length);
      return new target(...args);
    };
    globalThis[name] = new Proxy(globalThis[name], { construct });
  }

  const lw = require('lanewise');
  const blas = require('lanewise/blas');
  const n = 1000;
  const vector = (length) => lw.Vector.random(length, { seed: length });
  const matrix = (rows, cols) => lw.Matrix.wrap(vector(rows * cols).data, rows, cols);
  const indices = (seed, high) => lw.Vector.random(2 * n, { seed, dtype: 'int32', low: 0, high }).data;
  const [x, values, A, wide] = [vector(n), vector(2 * n).data, matrix(40, 40), matrix(2, n)];
  const [rows, cols, fewRows, farCols] = [indices(1, n), indices(2, n), indices(3, 1), indices(4, 2 ** 30)];
  const sparse = (width, i, j) =>
    lw.CompressedMatrix.from(lw.CoordinateMatrix.fromTriplets(n, width, i, j, values));
  const [S, T, far] = [sparse(n, rows, cols), sparse(n, cols, rows), sparse(2 ** 30, rows, farCols)];
  const dominant = S.add(lw.CompressedMatrix.from(lw.identity(n)).mul(10)).eval();
  const { indptr, indices: places, values: stored } = S.toArrays();
  const backwards = places.toReversed();
  const band = lw.BandedMatrix.wrap(vector(3 * n).data, n, n, { lower: 1, upper: 1 });
  const double = lw.accelerate((a) => 2 * a);
  const packed = vector(2 * 820);

  const calls = {
    formula: () => x.mul(2).eval(),
    barriers: () => x.cumsum().filter(x.gt(0.1)).eval(),
    overlap: () => x.clone().reverse().rotate(3).sort(),
    growth: () => x.clone().append(x),
    accelerate: () => lw.span(double(x.data)),
    product: () => lw.matmul(A, A.add(1)).eval(),
    norms: () => lw.Vector.of(wide.norm1(), wide.sum({ axis: 0 }).max()),
    solve: () => lw.solve(A, lw.inverse(A)),
    leastSquares: () => lw.lstsq(wide, [1, 2]),
    symmetric: () => lw.SymmetricMatrix.from(A.add(lw.transpose(A))),
    bandProduct: () => lw.matmul(band, x).eval(),
    bandSolve: () => lw.solve(band, x),
    triplets: () => sparse(n, rows, cols),
    longLine: () => sparse(n, fewRows, cols),
    unsortedArrays: () => lw.CompressedMatrix.fromArrays(n, n, indptr, backwards, stored),
    toArrays: () =>
      lw
        .span(S.toArrays({ indexBase: 1 }).indices)
        .add(S.toArrays().indices)
        .eval(),
    compress: () => lw.CompressedMatrix.from(A),
    reorder: () => lw.CompressedMatrix.from(S, { order: 'column-major' }),
    merge: () => S.add(T).eval(),
    diagonal: () => lw.CompressedVector.from(dominant.diagonal()),
    sparseView: () => {
      const copy = S.clone();
      copy.view(lw.range(0, n), lw.strided(n - 1, -1, n)).assign(T);
      return copy;
    },
    sparseFold: () => S.max({ axis: 0 }).eval(),
    sparseProduct: () => lw.matmul(S, T).eval(),
    farProduct: () => lw.matmul(S, far).eval(),
    integerProduct: () => lw.matmul(S.gt(0), T.gt(0)).eval().cast('float64'),
    iteration: () => lw.gmres(dominant, x, { preconditioner: lw.jacobi(dominant), maxIterations: 2 }).x,
    blas: () =>
      lw.span(blas.dspr.ndarray('row-major', 'lower', 40, 1, x.data, 1, 0, packed.clone().data, 2, 0)),
  };

  const outcomeOf = (call, allowance) => {
    allowed = allowance;
    try {
      const result = lw.withBackend(backendName, call);
      allowed = Number.POSITIVE_INFINITY;
      return result.sum();
    } catch (error) {
      allowed = Number.POSITIVE_INFINITY;
      return error instanceof lw.LanewiseError && error.code === 'LIMIT' ? 'LIMIT' : error.stack;
    }
  };
  const faults = {};
  let refusals = 0;
  for (const [name, call] of Object.entries(calls)) {
    const expected = outcomeOf(call, Number.POSITIVE_INFINITY);
    let outcome = 'LIMIT';
    for (let allowance = 0; outcome === 'LIMIT'; allowance++) {
      outcome = outcomeOf(call, allowance);
      if (outcome === 'LIMIT') refusals++;
    }
    if (typeof expected !== 'number' || outcome !== expected) faults[name] = outcome;
  }
  return { faults, refusals };
}

it.each([...new Set([backend().name, 'js'])])(
  'any TypedArray that cannot be had is a LIMIT error on %s',
  (name) => {
    const result = inChild(refuseEachAllocation, [name]);
    expect(result).toEqual({ faults: {}, refusals: expect.toSatisfy((count) => count > 100) });
  },
);
