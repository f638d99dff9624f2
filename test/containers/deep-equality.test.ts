import assert from 'node:assert';
import { expect, it as test } from 'vitest';
import * as lw from '../../lib/index.ts';
import { describeBackends } from '../support/backends.ts';
import { ALL_DTYPES } from './samples.ts';

const { Matrix, Vector, range, span, strided } = lw;

// Each comparison gets operands that no other has seen, as the first one changes what they show.
function expectEqual(a: () => unknown, b: () => unknown) {
  assert.deepStrictEqual(a(), b());
  assert.deepEqual(a(), b());
  expect(a()).toEqual(b());
  expect({ nested: [a()] }).toStrictEqual({ nested: [b()] });
}

function expectUnequal(a: () => unknown, b: () => unknown) {
  assert.notDeepStrictEqual(a(), b());
  assert.notDeepEqual(a(), b());
  expect(a()).not.toEqual(b());
  expect(a()).not.toStrictEqual(b());
}

function used(x) {
  x.sum();
  x.add(x).eval();
  lw.compile((a) => a.mul(a).add(x))(x);
  return x;
}

const VECTORS = [Vector, lw.FixedVector, lw.CompressedVector, lw.CoordinateVector, lw.MappedVector];
const MATRICES = [
  ...[Matrix, lw.FixedMatrix, lw.CompressedMatrix, lw.CoordinateMatrix, lw.MappedMatrix],
  ...[lw.TriangularMatrix, lw.SymmetricMatrix, lw.HermitianMatrix, lw.BandedMatrix],
];
const diagonal = (...values: number[]) => values.map((x, i) => values.map((_, j) => (i === j ? x : 0)));

describeBackends('deep equality', (it) => {
  it('holds for any container after use, in every dtype', () => {
    for (const Kind of [...VECTORS, ...MATRICES]) {
      for (const dtype of ALL_DTYPES) {
        const make = () => Kind.from(VECTORS.includes(Kind) ? [1, 2] : diagonal(1, 2), dtype);
        expectEqual(() => used(make()), make);
      }
    }
  });
});

test('containers differ by an element, their dtype or their shape', () => {
  for (const Kind of [...VECTORS, ...MATRICES]) {
    const make = (values, dtype?) => () =>
      Kind.from(VECTORS.includes(Kind) ? values : diagonal(...values), dtype);
    for (const other of [make([1, 3]), make([2, 1]), make([1, 2], 'float32'), make([1, 2, 0])])
      expectUnequal(make([1, 2]), other);
  }
  expectUnequal(
    () => Matrix.zeros(0, 2),
    () => Matrix.zeros(0, 3),
  );
  expectUnequal(
    () => Matrix.zeros(2, 3),
    () => Matrix.zeros(3, 2),
  );
  expectUnequal(
    () => Vector.zeros(0),
    () => Vector.zeros(0, 'int8'),
  );
  assert.notDeepStrictEqual(Vector.of(0), Vector.of(-0));
});

test('capacity, options and history do not count', () => {
  const histories = [
    () => Vector.of(1).append(2),
    () => Vector.of(1, 2, 3).resize(2),
    () => Vector.of(1, 2).reserve(100),
    () => Vector.of(9, 1, 2).erase(0).shrinkToFit(),
    () => Vector.from([1, 2], { shared: true, maxLength: 5 }),
  ];
  for (const make of histories) expectEqual(make, () => Vector.of(1, 2));
  expectEqual(
    () => Vector.of(0, 1).div(0).neg().eval(),
    () => Vector.of(Number.NaN, -Infinity),
  );
  for (const Kind of MATRICES) {
    const edited = () => {
      const m = Kind.from(diagonal(1, 0), { order: 'column-major' });
      m.set(1, 1, 2);
      m.set(1, 0, 0);
      return m;
    };
    expectEqual(edited, () => Kind.from(diagonal(1, 2)));
  }
  expectEqual(
    () => Matrix.from(diagonal(1, 2, 3)).resize(2, 2),
    () => Matrix.wrap(Float64Array.of(1, 0, 0, 2), 2, 2),
  );
  expectEqual(
    () => lw.CoordinateVector.zeros(2).append(1, 1).append(1, 1),
    () => lw.CoordinateVector.from([0, 2]),
  );
});

test('a view is compared by the elements that it shows', () => {
  const plain = () => span(Float64Array.of(1, 2));
  expectEqual(() => span(Float64Array.of(9, 1, 2).subarray(1)), plain);
  expectEqual(() => Vector.of(2, 9, 1).view(strided(2, -2, 2)), plain);
  expectEqual(
    () =>
      Matrix.from([
        [1, 7],
        [2, 8],
      ]).column(0),
    plain,
  );
  expectUnequal(
    () => Vector.of(1, 2, 3).view(range(0, 2)),
    () => Vector.of(1, 2, 3).view(range(1, 3)),
  );
  for (const Kind of MATRICES) {
    const corner =
      (start: number, ...values: number[]) =>
      () =>
        Kind.from(diagonal(...values)).view(range(start, start + 2), range(start, start + 2));
    expectEqual(corner(1, 9, 1, 2), corner(0, 1, 2));
    expectUnequal(corner(1, 9, 1, 2), corner(0, 9, 1, 2));
  }
  expectEqual(
    () =>
      Matrix.from([
        [1, 7],
        [2, 3],
      ]).asSymmetric(),
    () =>
      Matrix.from([
        [1, 8],
        [2, 3],
      ]).asSymmetric(),
  );
});

test('a container that has been compared works on, and is compared as it is then', async () => {
  const v = Vector.of(1, 2);
  assert.deepStrictEqual(v, Vector.of(1, 2));
  v.push(3);
  assert.deepStrictEqual(await v.add(v).evalAsync(), Vector.of(2, 4, 6));
  assert.deepStrictEqual(v, Vector.of(1, 2, 3));
  assert.notDeepStrictEqual(v, Vector.of(1, 2));
  assert.notDeepStrictEqual(Object.freeze(Vector.of(1)), Object.freeze(Vector.of(2)));
  assert.notDeepStrictEqual(
    Object.assign(Vector.of(1), { unit: 'm' }),
    Object.assign(Vector.of(1), { unit: 's' }),
  );
});

test('long and huge operands are compared without a list of their elements', () => {
  const long = (last: number) => Vector.zeros(2 ** 20).append(last);
  assert.deepStrictEqual(long(1), long(1).shrinkToFit());
  assert.notDeepStrictEqual(long(1), long(2));
  assert.deepStrictEqual(lw.scalarVector(2 ** 35, 1), lw.scalarVector(2 ** 35, 1));
  assert.notDeepStrictEqual(lw.scalarVector(2 ** 35, 1), lw.scalarVector(2 ** 35, 2));
});

test('elements that cannot be read equal nothing', () => {
  const stale = () => {
    const v = Vector.of(1, 2);
    const view = v.span();
    v.clear();
    return view;
  };
  assert.notDeepStrictEqual(stale(), stale());
});

test('expressions are equal if their formulas and operands are', () => {
  const x = () => Vector.of(2, 2);
  const m = () => Matrix.from(diagonal(1, 2));
  const formulas = [
    () => x().add(2),
    () => x().mul(2),
    () => x().mul(3),
    () => Vector.of(2, 3).mul(2),
    () => x().cumsum(),
    () => m().matmul(x()),
    () => m().sum({ axis: 0 }),
    () => m().sum({ axis: 1 }),
    () => lw.CompressedVector.from([2, 2]).mul(2),
    () => lw.unitVector(2, 0),
    () => lw.unitVector(2, 1),
    () => lw.add([1, 2], 1),
    () => lw.matmul(diagonal(1, 3), [2, 2]),
    () => lw.matmul(diagonal(1, 4), [2, 2]),
    () => lw.broadcastRows([1n, 2n], 2),
  ];
  for (const [i, formula] of formulas.entries()) {
    expectEqual(() => used(formula()), formula);
    for (const other of formulas.slice(0, i)) expectUnequal(formula, other);
  }
  expectUnequal(
    () => x().map(Math.abs),
    () => x().map(Math.floor),
  );
  expectUnequal(
    () => lw.add([1, 2], 1),
    () => lw.add([1, 3], 1),
  );
  expectUnequal(
    () => lw.compile((a) => a.add(1)),
    () => lw.compile((a) => a.add(2)),
  );
  const chain = () => Array.from({ length: 10_000 }).reduce((sum) => sum.add(1), x());
  assert.deepStrictEqual(chain(), chain());
});

test('a SortedMap is compared by its entries', () => {
  const pairs = Array.from({ length: 1000 }, (_, key) => [key, -key] as const);
  expectEqual(
    () => new lw.SortedMap(pairs.toReversed()).reserve(5000),
    () => new lw.SortedMap(pairs),
  );
  expectUnequal(
    () => new lw.SortedMap([[1, 2]]),
    () => new lw.SortedMap([[1, 3]]),
  );
  expectUnequal(
    () => new lw.SortedMap([[1, 2]]),
    () => new lw.SortedMap([[2, 2]]),
  );
});

describeBackends('deep equality of factorizations', (it) => {
  const band = (n, last) => {
    const A = lw.BandedMatrix.zeros(n, n, { lower: 1, upper: 1 });
    for (let i = 0; i < n; i++) A.set(i, i, i === n - 1 ? last : 2);
    return A;
  };

  it('follows the matrix, whatever has been called or written since', () => {
    for (const factor of [lw.lu, lw.cholesky, lw.qr] as ((a) => object)[]) {
      const factories = [(x) => [[x]], (x) => band(12, x), (x) => diagonal(1e300, x * 1e-300)];
      if (factor !== lw.qr) factories.push((x) => band(1100, x));
      for (const make of factories) {
        const exercised = () => {
          const factors = factor(make(2)) as lw.LU & lw.QR;
          factors.solve(Vector.full(Matrix.from(make(2)).rows, 1));
          factors.rcond();
          factors.det?.();
          (factors.L ?? factors.R).set(0, 0, 99);
          return factors;
        };
        expectEqual(exercised, () => factor(make(2)));
        expectUnequal(
          () => factor(make(2)),
          () => factor(make(3)),
        );
      }
      expectUnequal(
        () => factor([[4]]),
        () => factor(Matrix.from([[4]], 'float32')),
      );
      expectUnequal(
        () => Object.freeze(factor([[2]])),
        () => Object.freeze(factor([[3]])),
      );
    }
  });

  // biome-ignore format: a matrix reads best on one line
  it('sees the pivots, the mode, and an element that the factors cannot hold', () => {
    expectUnequal(() => lw.lu([[2, 0], [0, 1]]), () => lw.lu([[0, 1], [2, 0]]));
    expectUnequal(() => lw.qr([[1], [2]]), () => lw.qr([[1], [2]], { mode: 'complete' }));
    expectUnequal(() => lw.lu([[1e200, 1e200], [1e-200, 3e-200]]), () => lw.lu([[1e200, 1e200], [2e-200, 3e-200]]));
  });
});
