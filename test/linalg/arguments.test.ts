import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { currentBackend } from '../../lib/backend/registry.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import {
  backend,
  cholesky,
  compile,
  det,
  identity,
  inverse,
  lstsq,
  lu,
  Matrix,
  qr,
  setThreads,
  solve,
  solveTriangular,
  span,
  Vector,
} from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { definite, random, scaled, stored } from '../support/dense.ts';
import { matrix } from '../support/products.ts';

// biome-ignore format: a matrix reads best on one line
const A = [[4, 0], [0, 16]];
const SOLVERS = [
  solve,
  lstsq,
  solveTriangular,
  ...[lu, cholesky, qr].map((factor) => (a, b) => factor(a).solve(b)),
] as ((a, b) => Vector)[];

test('a system is solved in the dtype to which its matrix and its right side promote', () => {
  const cases = [
    ['int32', 'int32', 'float64'],
    ['int64', 'uint8', 'float64'],
    ['float32', 'float32', 'float32'],
    ['float32', 'float64', 'float64'],
    ['float64', 'complex64', 'complex128'],
    ['complex64', 'float32', 'complex64'],
  ] as const;
  for (const solver of SOLVERS) {
    for (const [left, right, dtype] of cases) {
      const x = solver(Matrix.from(A, left), Vector.from([2, 4], right));
      expect(x).toBeInstanceOf(Vector);
      expect(x.dtype).toBe(dtype);
      expect(x.toArray().map((value) => (typeof value === 'object' ? value.re : value))).toEqual([0.5, 0.25]);
    }
  }
});

test('a factorization is changed neither by its matrix nor by its factors', () => {
  const a = Matrix.from(A);
  const all = [lu(a), cholesky(a), qr(a)] as const;
  for (const { data } of [a, all[0].L, all[0].U, all[0].pivots, all[1].L, all[2].Q, all[2].R]) data.fill(7);
  for (const factors of all) {
    expect(factors.solve([2, 4]).toArray()).toEqual([0.5, 0.25]);
    expect(factors.rcond()).toBe(0.25);
  }
});

test('working memory carries nothing from one call to another', () => {
  const [a, b] = [stored(random('float64', 70, 70), 'float64'), stored(random('float64', 70, 2), 'float64')];
  const poison = stored(scaled(random('float64', 90, 90), Number.NaN), 'float64');
  const kept = qr(a);
  const compute = () => [solve(a, b), inverse(a), lstsq(a, b), kept.solve(b)];
  const first = compute();
  for (let round = 0; round < 2; round++) lstsq(poison, poison);
  for (const [i, { data }] of compute().entries()) expectSame(data as never, first[i].data as never);
  expect(first.some((x) => x.anyNaN())).toBe(false);
});

test('a large factorization prints its dtype, its size and the names of its parts', () => {
  expect(inspect(lu(Matrix.zeros(2, 30)))).toBe('LU<float64>(2x30) { L, U, P, permutation, pivots }');
  expect(inspect(cholesky(Matrix.from(identity(20), 'float32')))).toBe('Cholesky<float32>(20x20) { L }');
  expect(inspect(qr(Matrix.zeros(30, 2, 'int8')))).toBe('QR<float64>(30x2) { Q, R }');
});

test('a small factorization prints its parts', () => {
  expect(inspect(lu([[7]]))).toMatch(
    /^LU<float64>\(1x1\) \{\n {2}L: .*1.*U: .*7.*P: .*permutation: .*pivots: .*\}$/s,
  );
  expect(inspect(cholesky([[49]]))).toMatch(/^Cholesky<float64>\(1x1\) \{\n {2}L: .*7/s);
  expect(inspect(qr([[7]]))).toMatch(/^QR<float64>\(1x1\) \{\n {2}Q: .*R: .*7/s);
});

test('wrong shapes and options are refused by name', () => {
  const wide = Matrix.zeros(2, 3);
  for (const solver of SOLVERS) {
    expectError(
      'SHAPE',
      () => solver(A, [1, 2, 3]),
      /is 2x2, so b needs 2 elements, but it is a vector of length 3/,
    );
    expectError('SHAPE', () => solver(A, Matrix.zeros(3, 2)), /needs 2 rows/);
    expectError('SHAPE', () => solver([1, 2], [1, 2]), /expected a matrix/);
    expectError('SHAPE', () => solver(A, 1));
    expectError('ARGUMENT', () => solver(A, undefined));
  }
  expectError('SHAPE', () => solve(wide, [1, 2]), /square matrix, but got a 2x3 matrix.*lstsq/);
  for (const action of [det, inverse, cholesky]) expectError('SHAPE', () => action(wide), /square/);
  for (const method of ['det', 'rcond', 'inverse', 'solve'])
    expectError('SHAPE', () => lu(wide)[method]([1, 2]), /square/);
  expectError('ARGUMENT', () => qr(A, { mode: 'full' } as never), /reduced, complete/);
  expectError('ARGUMENT', () => solveTriangular(A, [1, 2], { lower: true } as never), /no option "lower"/);
  expectError('ARGUMENT', () => solveTriangular(A, [1, 2], { triangle: 'L' } as never), /lower, upper/);
  expectError('ARGUMENT', () => compile((b) => solve(A, b as never))([1, 2]));
});

test('a matrix that is detached while the right side is evaluated is DETACHED', () => {
  for (const solver of [solve, lstsq, solveTriangular] as ((a, b) => unknown)[]) {
    const data = Float64Array.of(2);
    const b = span(Float64Array.of(1)).map(
      (x) => structuredClone(data.buffer, { transfer: [data.buffer] }) && x,
    );
    expectError('DETACHED', () => solver(Matrix.wrap(data, 1, 1), b));
  }
});

test('the bits do not depend on the number of threads', () => {
  const { threads } = backend();
  const [a, b] = [
    stored(definite('float64', 330), 'float64'),
    stored(random('float64', 330, 1100), 'float64'),
  ];
  const results = [1, 3].map((count) => {
    setThreads(count);
    return [solve(a, b), cholesky(a).L, qr(b).R];
  });
  setThreads(threads);
  for (const [i, { data }] of results[0].entries()) expectSame(results[1][i].data as never, data as never);
});

test.skipIf(!backend().native)('the native routines refuse pivots, shapes and dtypes that do not fit', () => {
  const { routines } = currentBackend();
  const of = (rows, cols, dtype = 'float64') => matrix(dtype as never, rows, cols);
  const swaps = (...distances) => wholeOf('test', Int32Array.from(distances), 'int32');
  for (const action of [
    () => routines.swapRows(of(3, 2), swaps(1, 2), false),
    () => routines.swapRows(of(3, 2), swaps(-1), true),
    () => routines.swapRows(of(1, 2), swaps(0, 0), false),
    () => routines.luPanel(of(3, 2), swaps(0)),
    () => routines.luPanel(of(2, 3), swaps(0, 0, 0)),
    () => routines.luPanel(of(3, 1), of(1, 1)),
    () => routines.choleskyBlock(of(65, 65)),
    () => routines.choleskyBlock(of(3, 2)),
    () => routines.substitute(of(3, 2), of(2, 2), false, false),
    () => routines.substitute(of(2, 2), of(2, 2, 'float32'), false, false),
    () => routines.householderPanel(of(3, 2), of(2, 2), of(2, 2)),
    () => routines.householderPanel(of(3, 2), of(3, 2), of(1, 2)),
    () => routines.norm1(of(3, 2), true),
    () => routines.norm1(swaps(1), false),
    () => routines.rotate(of(1, 2), of(1, 3), 1, { re: 0, im: 0 }),
  ]) {
    expectError('ARGUMENT', action);
  }
});
