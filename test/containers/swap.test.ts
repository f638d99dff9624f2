import { expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';

const { Matrix, range, strided, swap } = lw;

const VECTORS = {
  'a plain array': (values) => [...values],
  'a TypedArray': (values) => Float64Array.from(values),
  'a Vector': (values) => lw.Vector.from(values),
  'a FixedVector': (values) => lw.FixedVector.from(values),
  'a backward view': (values) => lw.Vector.from(values.toReversed()).view(strided(2, -1, 3)),
  'a CompressedVector': (values) => lw.CompressedVector.from(values),
  'a MappedVector': (values) => lw.MappedVector.from(values),
  'a sparse column': (values) => lw.CoordinateMatrix.from(values.map((value) => [7, value])).column(1),
  'the diagonal of a band': (values) => lw.BandedMatrix.zeros(3, 3).diagonal().assign(values),
};

const MATRICES = {
  'a Matrix': (rows) => Matrix.from(rows, { order: 'column-major' }),
  'a FixedMatrix': (rows) => lw.FixedMatrix.from(rows),
  'a block': (rows) => Matrix.zeros(3, 3).view(range(1, 3), range(0, 2)).assign(rows),
  'a CompressedMatrix': (rows) => lw.CompressedMatrix.from(rows),
  'a SymmetricMatrix': (rows) => lw.SymmetricMatrix.from(rows),
  'a BandedMatrix': (rows) => lw.BandedMatrix.from(rows, { lower: 1, upper: 1 }),
  'an adaptor': (rows) => Matrix.from(rows).asSymmetric(),
};

const square = (a, b, c, d) => [
  [a, b],
  [c, d],
];
const elementsOf = (x) => x.toArray?.() ?? [...x];

for (const [kinds, first, second] of [
  [VECTORS, [1, 0, 3], [0, 5, 6]],
  [MATRICES, square(1, 0, 0, 2), square(0, 3, 3, 4)],
]) {
  it.each(Object.entries(kinds))('swap exchanges %s with every kind of its rank', (_, makeA) => {
    for (const makeB of Object.values(kinds)) {
      const [a, b] = [makeA(first), makeB(second)];
      expect(swap(a, b)).toBe(a);
      expect([elementsOf(a), elementsOf(b)]).toEqual([second, first]);
    }
  });
}

it.each([Matrix, lw.CompressedMatrix, lw.MappedMatrix])('swap exchanges two rows of a %o', (Kind) => {
  const m = Kind.from(square(1, 0, 3, { re: 4, im: 5 }), 'complex64');
  m.row(0).swap(m.row(1));
  expect([m.real().toArray(), m.imag().toArray()]).toEqual([square(3, 4, 1, 0), square(0, 5, 0, 0)]);
});

it('swap reads overlapping targets before it writes', () => {
  const x = lw.Vector.of(1, 2, 3, 4);
  expect(x.swap(x.view(strided(3, -1, 4))).toArray()).toEqual([4, 3, 2, 1]);
});

it('a refused swap changes neither target', () => {
  const [dense, lower] = [Matrix.from(square(1, 2, 3, 4)), lw.TriangularMatrix.from(square(5, 0, 6, 7))];
  for (const [a, b] of [
    [dense, lower],
    [lower, dense],
  ]) {
    expectError('STRUCTURE', () => swap(a, b));
    expectError('SHAPE', () => swap(a.row(0), b));
    expectError('DTYPE', () => swap(a.row(0), new Float32Array(2)));
    expectError('ARGUMENT', () => swap(a.column(0), b.column(0).mul(2)));
  }
  expect([dense.toArray(), lower.toArray()]).toEqual([square(1, 2, 3, 4), square(5, 0, 6, 7)]);
});
