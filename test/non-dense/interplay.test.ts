import { describe, expect, test } from 'vitest';
import {
  asSymmetric,
  assign,
  BandedMatrix,
  bicgstab,
  broadcastRows,
  CompressedMatrix,
  CompressedVector,
  cg,
  gmres,
  identity,
  MappedMatrix,
  type Matrix,
  rotatePlane,
  solveTriangular,
  strided,
  TriangularMatrix,
  unitVector,
  Vector,
} from '../../lib/index.ts';
import { load, toBytes } from '../../lib/io/index.ts';
import { expectRefusal, mtx } from '../io/files.ts';
import { expectError } from '../support/assertions.ts';

/** No dense matrix of this order can be allocated, and no test outlasts a pass over one. */
const n = 200_000;

describe('a formula over an identity', () => {
  test('makes and fills sparse and banded matrices without a dense copy', () => {
    const tripled = identity(n).mul(3);
    const band = BandedMatrix.zeros(n, n, { lower: 1 });
    const sparse = CompressedMatrix.zeros(n, n);
    for (const a of [
      CompressedMatrix.from(tripled),
      BandedMatrix.from(tripled),
      assign(band, tripled),
      assign(sparse, tripled),
    ])
      expect([a.get(n - 1, n - 1), a.get(1, 0), a.sum()]).toEqual([3, 0, 3 * n]);
    expect(CompressedMatrix.from(identity(n), 'float32').nnz).toBe(n);
    expect(CompressedMatrix.from(identity(n).mul(broadcastRows(Vector.full(n, 2), n))).sum()).toBe(2 * n);
  });

  test('keeps the elements that are not zero', () => {
    expect(MappedMatrix.from(identity(2).add(1)).toArray()).toEqual([
      [2, 1],
      [1, 2],
    ]);
    expect(CompressedVector.from(unitVector(3, 1).add([4, 0, 0])).toArray()).toEqual([4, 1, 0]);
  });

  test('is a sparse operator to an iterative solver', () => {
    const { x, iterations } = cg(identity(n).mul(4), Vector.full(n, 1), { preconditioner: identity(n) });
    expect([x.min(), x.max(), iterations]).toEqual([0.25, 0.25, 1]);
  });
});

describe.each([cg, bicgstab, gmres] as (typeof cg)[])('an iterative solver', (solver) => {
  const A = CompressedMatrix.from([
    [2, 1],
    [1, 3],
  ]);

  test('takes the column that a saved vector loads as', async () => {
    for (const saved of [Vector.from([4, 7]), CompressedVector.from([4, 7])]) {
      const b = (await load(await toBytes(saved, 'mtx'))) as Matrix<'float64'>;
      const { x } = solver(A, b, { initial: b });
      expect(x.toArray()).toEqual([expect.closeTo(1, 7), expect.closeTo(2, 7)]);
    }
  });

  test('names the argument that is wrong', () => {
    expectError('SHAPE', () => solver(A, A), /b to be a vector or one column/);
    expectError(
      'ARGUMENT',
      () => solver(A, [1, 1], { preconditioner: 'jacobi' as never }),
      /the preconditioner/,
    );
  });
});

describe('a structured or sparse target', () => {
  test('takes a solution in place', () => {
    const b = CompressedVector.from([2, 0]);
    expect(
      solveTriangular(
        [
          [2, 0],
          [3, 1],
        ],
        b,
        { inPlace: true },
      ),
    ).toBe(b);
    expect(b.toArray()).toEqual([1, -3]);
    const L = TriangularMatrix.from([
      [2, 0],
      [3, 1],
    ]);
    expect(solveTriangular(L, L, { inPlace: true }).toArray()).toEqual([
      [1, 0],
      [0, 1],
    ]);
  });

  test('is rotated, or left as it was', () => {
    const S = CompressedMatrix.from([
      [1, 2],
      [0, 3],
    ]);
    rotatePlane(S.row(0), S.row(1), 0, 1);
    expect(S.toArray()).toEqual([
      [0, 3],
      [-1, -2],
    ]);
    const U = TriangularMatrix.from([
      [1, 2],
      [0, 3],
    ]);
    expectError('STRUCTURE', () => rotatePlane(U.row(0), U.row(1), 0, 1));
    expect(U.toArray()).toEqual([
      [1, 2],
      [0, 3],
    ]);
  });

  test('keeps the last of the values that a step of 0 sends to one element', () => {
    for (const a of [BandedMatrix.from([[7]]), CompressedMatrix.from([[7]])]) {
      assign(a.row(0).view(strided(0, 0, 2)), CompressedVector.from([5, 0]));
      expect(a.get(0, 0)).toBe(0);
    }
  });

  test('is written row by row at the cost of each row', () => {
    const band = BandedMatrix.zeros(n, n, { upper: 1 });
    band.data.fill(1);
    const S = asSymmetric(band, { triangle: 'upper' });
    for (let i = 0; i < 1000; i++) (i % 2 === 0 ? S.row(3 * i + 1) : S.column(3 * i + 1)).clear();
    expect([0, 1, 2].map((k) => S.get(2997 + k, 2998))).toEqual([0, 0, 0]);
    expect(S.sum()).toBe(3 * n - 2 - 5 * 1000);
  });
});

test('real text is not rounded into a 64-bit integer', async () => {
  const file = (word) => mtx('vector array real general', '1', word);
  expect((await load(file('9007199254740991'), { as: 'vector', dtype: 'int64' })).get(0)).toBe(
    9007199254740991n,
  );
  for (const dtype of ['int64', 'uint64'] as const)
    await expectRefusal('DTYPE', load(file('9007199254740993'), { dtype }), /cannot be read exactly/);
});
