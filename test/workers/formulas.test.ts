// The synchronous calls are the reference here: each is held to plain loops by its own tests.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';

const { evalAsync, solveAsync, Matrix, Vector, CompressedMatrix, matmul, transpose, range, strided } = lw;

const vector = (length, seed, dtype = 'float64') => Vector.random(length, { seed, dtype });
const matrix = (rows, cols, seed) => Matrix.wrap(vector(rows * cols, seed).data, rows, cols);
const [x, y, A, B] = [vector(40, 1), vector(40, 2), matrix(40, 40, 3), matrix(40, 40, 4)];
const integers = Matrix.from(A.mul(10), 'int32');
const S = CompressedMatrix.from(A.mul(A.gt(0.8)));
const wide = CompressedMatrix.from(matrix(200, 200, 5).gt(0.9), 'float64');
const L = lw.TriangularMatrix.from(lw.asTriangular(A));
const band = lw.BandedMatrix.from(lw.asBanded(A, { lower: 1, upper: 2 }), { order: 'column-major' });

function expectSameContainer(actual, expected) {
  expect([actual.constructor.name, actual.dtype]).toEqual([expected.constructor.name, expected.dtype]);
  expect([actual.length, actual.rows, actual.cols]).toEqual([expected.length, expected.rows, expected.cols]);
  expectSame(actual.toArray().flat(), expected.toArray().flat());
}

const FORMULAS = {
  'a container': () => x,
  nothing: () => lw.add(new Float32Array(0), 1),
  'an empty product': () => matmul(Matrix.zeros(2, 0), Matrix.zeros(0, 3)),
  'maths functions': () => x.exp().mul(y.sin()),
  'mixed dtypes': () => lw.where(x.gt(0.5), Int8Array.from(x.mul(99)), Buffer.alloc(40, 7)).add(1n),
  'complex numbers': () => lw.span(x.data, 'complex128').view(range(3, 9)).mul({ re: 1, im: -2 }),
  'plain arrays': () =>
    matmul(
      [
        [1, 2],
        [3, 4],
      ],
      lw.add([5, 6], [7, 8]),
    ),
  'a product with all that it takes in': () => matmul(transpose(A), B).mul(2).add(B),
  'a symmetric product': () => matmul(transpose(A), A),
  'a chain of products': () => matmul(matmul(A, B), x),
  'an integer product': () => matmul(integers, integers),
  'a precise product': () => matmul(A, x, { precise: true }),
  'an integer outer product': () => lw.outer(integers.row(1), integers.column(2)),
  'views of a product': () =>
    matmul(A, B)
      .view(range(1, 30), strided(39, -2, 9))
      .diagonal(-1)
      .view(range(1, 5)),
  'lines of a product': () =>
    matmul(A, B)
      .row(3)
      .add(matmul(B, A).column(4))
      .add(matmul(A, A).line(range(0, 40), strided(39, -1, 40))),
  'reductions along an axis': () => A.variance({ axis: 0 }).add(B.argmax({ axis: 1 })),
  'filter, take and cumsum': () => A.filter(A.gt(0.5)).cumsum().take([5, 0, 2]),
  callbacks: () =>
    x
      .add(1)
      .map((value, i) => value * i)
      .filter((value) => value > 9)
      .map(Math.round, 'int16')
      .mul(2n),
  'matrices without storage': () =>
    matmul(lw.identity(40), A)
      .add(lw.scalarMatrix(40, 40, 2))
      .row(0)
      .add(lw.unitVector(40, 3)),
  'a sparse formula': () => S.mul(2).add(transpose(S)),
  'a sparse formula over one pattern': () => S.mul(S),
  'a sparse product': () => matmul(S, S).view(range(0, 9), range(2, 30)),
  'a sparse vector': () => S.row(2).mul(x),
  'a large view of a sparse matrix': () => wide.view(range(1, 190), strided(199, -1, 180)).mul(3),
  'a sparse matrix without entries': () => CompressedMatrix.zeros(0, 0).mul(2),
  'a coordinate matrix': () =>
    matmul(lw.CoordinateMatrix.fromTriplets(2, 40, [1, 0, 1], [3, 2, 3], [1, 2, 3]), x),
  'a callback over a sparse matrix': () => S.map((value) => value + 1),
  'a packed formula': () => L.mul(3).add(L),
  'a packed product': () => matmul(L, L),
  'a band': () => transpose(band).mul(2),
  'an adaptor': () => matmul(lw.asSymmetric(A.view(range(1, 21), range(2, 22))), x.view(range(0, 20))),
};

describe.each(lw.availableBackends())('on %s', (name) => {
  const on = (call) => lw.withBackend(name, call);

  it.each(Object.entries(FORMULAS))(
    'evalAsync gives the class and the bits of eval for %s',
    async (_, formula) => {
      expectSameContainer(
        await on(() => evalAsync(formula())),
        on(() => formula().eval()),
      );
    },
  );

  it('reductions inside a function wait for the worker', async () => {
    for (const reduction of [
      () => matmul(A, x).norm2(),
      () => A.trace(),
      () => integers.sum(),
      () => S.max(),
      () => x.gt(2).some(),
      () => 3,
    ]) {
      expect(await on(() => evalAsync(reduction))).toBe(on(reduction));
    }
    const centred = () => x.sub(x.mean());
    expectSameContainer(
      await on(() => evalAsync(centred)),
      on(() => centred().eval()),
    );
  });

  it('a kernel gives a container or a value, with options or without', async () => {
    const mix = lw.compile((a, b, gain) => a.mul(gain).add(b));
    const { signal } = new AbortController();
    const expected = x.toArray().map((value, i) => value * 0.5 + y.get(i));
    for (const options of [[], [{}], [{ signal }], [undefined]]) {
      expect((await on(() => mix.async(x.data, y, 0.5, ...options))).toArray()).toEqual(expected);
    }
    expect((await on(() => mix.async([1], [2], { re: 0, im: 1 }))).get(0)).toEqual({ re: 2, im: 1 });
    const residual = lw.compile((m, v) => matmul(m, v).sub(v).rms());
    for (const m of [A, S, L]) expect(await on(() => residual.async(m, x))).toBe(on(() => residual(m, x)));
  });

  it('solveAsync solves dense, packed and lazy systems', async () => {
    expect(
      (
        await on(() =>
          solveAsync(
            [
              [1e-20, 1],
              [1, 1],
            ],
            [1, 2],
          ),
        )
      ).toArray(),
    ).toEqual([1, 1]);
    for (const [a, b] of [
      [A, x],
      [matmul(A, B), B],
      [L, x],
      [band, y.map(Math.sqrt)],
      [
        lw.Matrix.from([
          [1e200, 2e200],
          [3e-200, 4e-200],
        ]),
        [3e200, 7e-200],
      ],
    ]) {
      expectSameContainer(
        await on(() => solveAsync(a, b)),
        on(() => lw.solve(a, b)),
      );
    }
  });

  it('a view of any strides gives the same bits, whether it is gathered or not', async () => {
    const big = matrix(240, 240, 6);
    const selection = fc
      .tuple(fc.constantFrom(0, 1, -1, 2, 11, -12), fc.constantFrom(1, 2, 19))
      .map(([step, count]) => strided(step < 0 ? 230 : 3, step, count));
    const property = fc.asyncProperty(selection, selection, fc.boolean(), async (rows, cols, isTurned) => {
      const view = isTurned ? transpose(big.view(rows, cols)) : big.view(rows, cols);
      const formula = () =>
        matmul(transpose(view), view)
          .row(0)
          .add(matmul(view.column(0), view))
          .add(view.sum({ axis: 0 }))
          .mul(view.sum());
      expectSameContainer(
        await on(() => evalAsync(formula)),
        on(() => formula().eval()),
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it('operands and a target may lie in shared memory at an offset', async () => {
    const all = new Float64Array(new SharedArrayBuffer(64), 8, 7);
    all.set([9, 1, 2, 3, 0, 0, 0]);
    const [source, target] = [all.subarray(1, 4), all.subarray(4)];
    on(() => lw.assign(target, lw.mul(source, 2)));
    expect((await on(() => evalAsync(lw.add(source, target)))).toArray()).toEqual([3, 6, 9]);
    expect([...all]).toEqual([9, 1, 2, 3, 2, 4, 6]);
  });
});

describe('evalAsync', () => {
  it('takes 300 windows on one buffer, and a chain 10,000 deep', async () => {
    const ramp = Int16Array.from({ length: 310 }, (_, i) => i);
    const windows = Array.from({ length: 300 }, (_, i) => ramp.subarray(i, i + 3));
    expect(
      (await evalAsync(windows.reduce((sum, next) => sum.add(next), Vector.zeros(3)))).toArray(),
    ).toEqual([44_850, 45_150, 45_450]);
    let chain = Vector.of(0, 1);
    for (let i = 0; i < 10_000; i++) chain = chain.add(1);
    expect((await chain.evalAsync()).toArray()).toEqual([10_000, 10_001]);
  });

  it('copies an operand of many slices whole, and leaves it to its owner', async () => {
    const ramp = Float32Array.from({ length: 300_001 }, (_, i) => i).subarray(1);
    expectSame(
      (await evalAsync(lw.neg(ramp))).data,
      ramp.map((value) => -value),
    );
    const sparse = lw.span(ramp).view(strided(0, 15, 20_000));
    expectSame(
      (await evalAsync(sparse)).data,
      Array.from({ length: 20_000 }, (_, i) => 1 + 15 * i),
    );
  });

  it('reads buffers that can change their size', async () => {
    for (const Kind of [ArrayBuffer, SharedArrayBuffer]) {
      const tracking = new Int32Array(new Kind(8, { maxByteLength: 64 })).fill(4);
      expect((await evalAsync(lw.sqrt(tracking))).toArray()).toEqual([2, 2]);
    }
  });

  it('gives containers that own their memory', async () => {
    const shared = CompressedMatrix.from([[0, 1]], { shared: true });
    (await evalAsync(shared)).set(0, 1, 5);
    expect(shared.get(0, 1)).toBe(1);
    expect((await evalAsync([1, 2])).append([3]).toArray()).toEqual([1, 2, 3]);
    expect((await evalAsync(A)).resize(1, 1).toArray()).toEqual([[A.get(0, 0)]]);
    expect((await evalAsync(L)).resize(1).toArray()).toEqual([[A.get(0, 0)]]);
  });

  it('gives each of many calls at once its own result', async () => {
    const results = await Promise.all(Array.from({ length: 100 }, (_, i) => evalAsync(() => lw.sum([i, 1]))));
    expect(results).toEqual(Array.from({ length: 100 }, (_, i) => i + 1));
  });
});
