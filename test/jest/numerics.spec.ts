// The tests of a user's project. `npm run check:package -- jest` runs this folder under jest, on the installed package.
import { expect, test } from '@jest/globals';
import {
  accelerate,
  backend,
  CompressedMatrix,
  cg,
  expr,
  LanewiseError,
  MappedMatrix,
  Matrix,
  matmul,
  solve,
  span,
  Vector,
  withBackend,
} from 'lanewise';
import { ddot, dgemv } from 'lanewise/blas';
import DefaultMatrix, { determinant, Matrix as MlMatrix } from 'lanewise/ml-matrix';
import { Matrix as PlainMatrix } from 'ml-matrix';

const x = Float64Array.from({ length: 1001 }, (_, i) => i - 500);
const ROWS = [
  [4, 2],
  [2, 5],
];

test('the addon loads', () => {
  expect(backend()).toMatchObject({ native: true });
});

test.each([backend().name, 'wasm', 'js'])('formulas and solvers run on %s', (name) => {
  withBackend(name, () => {
    expect(backend().name).toBe(name);
    expect(span(x).mul(x).add(1).eval().data).toStrictEqual(x.map((v) => v * v + 1));
    expect(span(x).abs().sum()).toBe(500 * 501);
    expect(matmul(Matrix.from(ROWS), [1, 2]).toArray()).toStrictEqual([8, 12]);
    expect(solve(Matrix.from(ROWS), [8, 12]).toArray()).toStrictEqual([1, 2]);
    const solution = cg(CompressedMatrix.from(ROWS), [8, 12]).x;
    expect(solution.toArray()).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12)]);
  });
});

test('accelerate and expr parse source', () => {
  const distance = accelerate((a, b) => Math.sqrt(a * a + b * b));
  expect(distance.accelerated).toBe(true);
  expect(distance(Float64Array.of(3, 5), Float64Array.of(4, 12))).toStrictEqual(Float64Array.of(5, 13));
  expect(expr`2 * ${Vector.of(1, 2)} + 1`.toArray()).toStrictEqual([3, 5]);
  expect(() => expr`${x} +`).toThrow(expect.objectContaining({ code: 'SYNTAX' }));
});

test('a mapped matrix takes the class Map', () => {
  expect(MappedMatrix.from(ROWS, { map: Map }).toArray()).toStrictEqual(ROWS);
});

test('errors have their classes and codes', () => {
  for (const [code, action] of [
    ['SINGULAR', () => solve(Matrix.zeros(2, 2), [1, 2])],
    [
      'SHAPE',
      () =>
        Vector.of(1, 2)
          .add(Vector.of(1, 2, 3))
          .eval(),
    ],
    ['LIMIT', () => Vector.zeros(2 ** 50)],
    ['ARGUMENT', () => dgemv('row-major', 'no-transpose', -1, 1, 1, x, 1, x, 1, 0, x, 1)],
  ]) {
    expect(action).toThrow(LanewiseError);
    expect(action).toThrow(Error);
    expect(action).toThrow(expect.objectContaining({ name: 'LanewiseError', code }));
  }
  expect(() => dgemv('row-major', 'no-transpose', -1, 1, 1, x, 1, x, 1, 0, x, 1)).toThrow(RangeError);
  expect(() => dgemv('rows', 'no-transpose', 1, 1, 1, x, 1, x, 1, 0, x, 1)).toThrow(TypeError);
});

test('the stand-ins for BLAS and ml-matrix run', () => {
  expect(ddot(x.length, x, 1, x, 1)).toBe(x.reduce((sum, v) => sum + v * v, 0));
  const product = MlMatrix.ones(40, 40).mmul(MlMatrix.ones(40, 40));
  expect(product.to1DArray()).toStrictEqual(Array(1600).fill(40));
  expect(product).toBeInstanceOf(PlainMatrix);
  expect(determinant(new DefaultMatrix(ROWS))).toBe(16);
});
