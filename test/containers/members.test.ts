import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const { FixedMatrix, FixedVector, Matrix, Vector } = lw;
const ROWS = [
  [1, 0, -3],
  [-4, 0, 3],
];

it('every function is a method too, but for solvers, factories and settings', () => {
  const solvers = 'bicgstab cg cholesky det givens gmres inverse jacobi lstsq lu qr rotatePlane solve';
  const factories =
    'identity range scalarMatrix scalarVector strided stridedSpan unitVector zeroMatrix zeroVector';
  const rest = 'accelerate availableBackends backend chain compile expr fromMessage setThreads toMessage';
  const functions = Object.keys(lw).filter((name) => /^[a-z]/.test(name));
  expect(functions.filter((name) => !(name in Vector.of(1))).sort()).toEqual(
    `${solvers} solveAsync solveTriangular ${factories} ${rest} withBackend`.split(' ').sort(),
  );
});

it('the adaptors are methods, and have names in a template', () => {
  const m = Matrix.generate(2, 2, (i, j) => 2 * i + j + 1);
  const adapted = [m.asTriangular({ triangle: 'upper' }), m.asHermitian(), lw.expr`asBanded(${m})`];
  expect(adapted.map((each) => each.toArray().flat())).toEqual([
    [1, 2, 0, 4],
    [1, 3, 3, 4],
    [1, 0, 0, 4],
  ]);
});

it('span() gives the same memory, and keeps it read-only', () => {
  const x = FixedVector.of(1, 2);
  x.span().set(0, 5);
  expect([x.get(0), x.span().constructor, x.asReadonly().span().constructor]).toEqual([
    5,
    lw.Span,
    lw.ReadonlySpan,
  ]);
});

it('dense containers and their views tell whether they are shared', () => {
  for (const shared of [false, true]) {
    const m = Matrix.zeros(2, 2, { shared });
    const all = [m, m.row(0), m.transpose(), FixedVector.zeros(1, { shared }), Vector.zeros(0, { shared })];
    expect(all.map((each) => each.shared)).toEqual(all.map(() => shared));
  }
});

it.each([Vector, lw.CompressedVector])('resize of a %o takes { preserve }', (Kind) => {
  const resized = (length, preserve) => Kind.from([1, 2]).resize(length, { preserve }).toArray();
  expect([resized(3, true), resized(3, false), resized(1, true), resized(1, false)]).toEqual([
    [1, 2, 0],
    [0, 0, 0],
    [1],
    [0],
  ]);
  const x = Kind.from([1, 2]);
  expectError('ARGUMENT', () => x.resize(3, { preserve: 0 }));
  expect(x.toArray()).toEqual([1, 2]);
});

it('a random matrix has the values of a random vector, row after row, in either order', () => {
  const options = { seed: 3, distribution: 'normal', dtype: 'complex64' };
  const expected = Vector.random(6, options).toArray();
  for (const Kind of [Matrix, FixedMatrix]) {
    const m = Kind.random(2, 3, { ...options, order: 'column-major' });
    expect([m.constructor, m.order, m.toArray().flat()]).toEqual([Kind, 'column-major', expected]);
  }
  expect(Matrix.random(0, 0).dtype).toBe('float64');
});

it('FixedMatrix.full repeats its value', () => {
  expect(FixedMatrix.full(1, 2, 300, 'uint8').toArray()).toEqual([[44, 44]]);
});

it("a matrix's toArray takes a function", () => {
  expect(Matrix.from(ROWS, { order: 'column-major' }).toArray((value, k) => `${k}:${value}`)).toEqual([
    ['0:1', '1:0', '2:-3'],
    ['3:-4', '4:0', '5:3'],
  ]);
});

it('the rows of a sparse matrix are writable, and those of a formula over it stay sparse', () => {
  const s = lw.CompressedMatrix.from(ROWS).resize(2, 2 ** 30);
  for (const row of s) row.mulAssign(2);
  expect(Array.from(s.neg(), (row) => [...row.entries()].flat())).toEqual([
    [0, -2, 2, 6],
    [0, 8, 2, -6],
  ]);
});

it('explain takes a reduction as a function', () => {
  const x = Vector.of(1, 2);
  expect(lw.explain(() => x.sub(x.mean()).rms())).toMatch(/^2 passes, 0 temporaries/);
});

it('a SortedMap prints under its own name', () => {
  expect(inspect(new lw.SortedMap([[1, 'a']]))).toBe("SortedMap(1) { 1 => 'a' }");
});

describeBackends('along an axis', (it) => {
  it('count, some, every and argmaxAbs give a value for each row or column, of any kind of matrix', () => {
    const kinds = [
      Matrix.from(ROWS),
      Matrix.from(ROWS, { order: 'column-major' }),
      lw.CompressedMatrix.from(ROWS),
    ];
    for (const m of kinds) {
      const results = [
        m.count({ axis: 0 }),
        m.count(3, { axis: 1 }),
        m.some({ axis: 0 }),
        m.some((value) => value > 1, { axis: -1 }),
        m.every({ axis: 0 }),
        m.every(m.gt(-4), { axis: 1 }),
        m.argmaxAbs({ axis: 0 }),
        m.argmaxAbs({ axis: 1 }),
        lw.compile((a) => a.lt(0).count({ axis: 0 }))(m),
      ];
      expect(results.map((result) => result.toArray())).toEqual([
        [2, 0, 2],
        [0, 1],
        [true, false, true],
        [false, true],
        [true, false, true],
        [true, false],
        [1, 0, 0],
        [2, 0],
        [1, 0, 1],
      ]);
    }
  });

  it('they take a vector whole, and rows without elements', () => {
    const [x, axis] = [ROWS[0], { axis: 0 }];
    expect([lw.count, lw.some, lw.every, lw.argmaxAbs].map((fn) => fn(x, axis))).toEqual([2, true, false, 2]);
    const empty = Matrix.zeros(0, 1);
    expect([lw.count, lw.some, lw.every].map((fn) => fn(empty, axis).get(0))).toEqual([0, false, true]);
    expectError('ARGUMENT', () => lw.count(ROWS, 0, { axis: 2 }));
    expectError('ARGUMENT', () => lw.argmaxAbs(ROWS, { axes: 0 }));
  });
});
