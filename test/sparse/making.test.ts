import { describe, expect, test } from 'vitest';
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import {
  CompressedMatrix,
  CompressedVector,
  CoordinateMatrix,
  CoordinateVector,
  MappedMatrix,
  Matrix,
  mulAssign,
  Vector,
} from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { MATRIX_KINDS, VECTOR_KINDS } from './kinds.ts';

const ROWS = [
  [1, 0, 2],
  [0, 3, 0],
];

describeBackends('from', (it) => {
  it('converts among all kinds, in every dtype', () => {
    for (const dtype of DTYPE_NAMES) {
      let [a, v] = [Matrix.from(ROWS, dtype), Vector.from(ROWS[0], dtype)];
      const [rows, row] = [a.toArray(), v.toArray()];
      for (const kind of MATRIX_KINDS) {
        a = kind.from(a);
        expect([a.dtype, a.nnz, Matrix.from(a).toArray()]).toEqual([dtype, 3, rows]);
      }
      for (const kind of VECTOR_KINDS) {
        v = kind.from(v);
        expect([v.dtype, v.nnz, Vector.from(v).toArray()]).toEqual([dtype, 2, row]);
      }
    }
  });

  it('changes the dtype of a huge matrix as a store would', () => {
    const a = CoordinateMatrix.fromTriplets(1e5, 1e6, [7, 99999], [999999, 0], [2.75, 257]);
    expect([...CompressedMatrix.from(a, 'uint8').entries()]).toEqual([
      [7, 999999, 2],
      [99999, 0, 1],
    ]);
    expect(CompressedMatrix.from([[0.5, 1.5]], 'int8').nnz).toBe(1);
    expectError('DTYPE', () => CompressedMatrix.from(CompressedMatrix.from(a, 'complex64'), 'float64'));
  });
});

describe('a sparse container', () => {
  test.each(DTYPE_NAMES)('stores a value as a dense one of %s does', (dtype) => {
    const expected = Vector.from([0, 300.7], dtype).toArray();
    for (const kind of VECTOR_KINDS) {
      const v = kind.zeros([2], { dtype });
      v.set(1, 300.7);
      expect([[v.get(0), v.get(1)], v.toArray()]).toEqual([expected, expected]);
    }
  });

  test('shares no complex value with its caller', () => {
    for (const kind of VECTOR_KINDS) {
      const [v, z] = [kind.zeros([2], { dtype: 'complex128' }), { re: 1, im: 2 }];
      v.set(0, z);
      z.re = v.get(0).im = v.get(1).re = 9;
      expect([v.get(0), v.get(1)]).toEqual([
        { re: 1, im: 2 },
        { re: 0, im: 0 },
      ]);
    }
  });

  test('may have no rows or no columns', () => {
    for (const kind of MATRIX_KINDS) {
      expect(kind.zeros([0, 3]).toArray()).toEqual([]);
      expect(kind.from([[], []]).resize(1, 1).toArray()).toEqual([[0]]);
    }
    expect(CompressedMatrix.fromArrays(0, 0, [0], [], []).nnz).toBe(0);
  });

  test('refuses bad extents, options and sources', () => {
    expectError('ARGUMENT', () => CompressedMatrix.zeros(-1, 2));
    expectError('LIMIT', () => CompressedVector.zeros(2 ** 31));
    expectError('ARGUMENT', () => CompressedMatrix.zeros(1, 1, { map: Map } as never), /no option "map"/);
    expectError(
      'ARGUMENT',
      () => MappedMatrix.zeros(1, 1, { map: new Map() } as never),
      /class Map or SortedMap/,
    );
    expectError('SHAPE', () => CompressedMatrix.from(Vector.of(1) as never));
    expectError('SHAPE', () => CompressedVector.from(Matrix.zeros(1, 1)));
    expectError('ARGUMENT', () => Reflect.construct(MappedMatrix, [2, 2]), /MappedMatrix.zeros/);
  });
});

describe('fromArrays', () => {
  test('reads CSR and CSC from either base, and toArrays gives them back', () => {
    const csr = CompressedMatrix.fromArrays(2, 3, [0, 2, 3], [0, 2, 1], [1, 2, 3]);
    const options = { order: 'column-major', indexBase: 1 } as const;
    const csc = CompressedMatrix.fromArrays(
      2,
      3,
      [1n, 2n, 3n, 4n],
      Uint8Array.of(1, 2, 1),
      [1, 3, 2],
      options,
    );
    expect([csr.toArray(), csc.toArray()]).toEqual([ROWS, ROWS]);
    expect(CompressedMatrix.from(csr, { order: 'column-major' }).toArrays({ indexBase: 1 })).toEqual({
      indptr: Int32Array.of(1, 2, 3, 4),
      indices: Int32Array.of(1, 2, 1),
      values: Float64Array.of(1, 3, 2),
    });
  });

  test('sorts indices and adds up duplicates', () => {
    expect(CompressedMatrix.fromArrays(2, 3, [0, 3, 4], [2, 0, 2, 1], [5, 1, -3, 3]).toArray()).toEqual(ROWS);
    const { indices, values } = CompressedVector.fromArrays(9, [8, 1, 8], Int16Array.of(1, 2, 3)).toArrays();
    expect([indices, values]).toEqual([Int32Array.of(1, 8), Int16Array.of(2, 4)]);
  });

  test('takes complex values in pairs, as toArrays gives them', () => {
    const v = CompressedVector.from([0, { re: 1, im: 2 }]);
    const { indices, values } = v.toArrays();
    expect(CompressedVector.fromArrays(2, indices, values, 'complex128').get(1)).toEqual({ re: 1, im: 2 });
  });

  test('keeps no array of the caller, and gives none of its indices away', () => {
    const [indptr, values] = [Int32Array.of(0, 2, 3), Float64Array.of(1, 2, 3)];
    const indices = new Int32Array(new SharedArrayBuffer(12));
    indices.set([0, 2, 1]);
    const a = CompressedMatrix.fromArrays(2, 3, indptr, indices, values);
    const b = CoordinateMatrix.from(a);
    const given = [...Object.values(a.toArrays()), ...Object.values(b.toTriplets())];
    for (const array of [indptr, indices, values, ...given]) array.fill(1e9);
    expect([a.toArray(), b.toArray()]).toEqual([ROWS, ROWS]);
  });

  test.each([
    ['BOUNDS', [0, 2, 3], [0, 3, 1], /indices\[1\] to be at least 0 and less than 3, but got 3/],
    ['BOUNDS', [0, 2, 3], [0, -1, 1], /indices\[1\]/],
    ['BOUNDS', [0, 2, 3], [0n, 2n ** 32n, 1n], /indices\[1\]/],
    ['BOUNDS', [0, 2, 3], [0n, 2n ** 64n, 1n], /indices\[1\]/],
    ['BOUNDS', [0, 2, 4], [0, 2, 1], /indptr\[2\]/],
    ['ARGUMENT', [0, 2, 3], [0, 1.5, 1], /an integer for indices\[1\]/],
    ['ARGUMENT', [0, 2, 3], [0, Number.NaN, 1], /an integer/],
    ['ARGUMENT', [1, 2, 3], [0, 2, 1], /indptr\[0\] is 1/],
    ['ARGUMENT', [0, 3, 2], [0, 2, 1], /indptr\[2\] is 2/],
    ['ARGUMENT', [0, 1, 2], [0, 2, 1], /from 0 to 3/],
    ['SHAPE', [0, 3], [0, 2, 1], /3 elements in indptr/],
    ['SHAPE', [0, 1, 2], [0, 2], /2 elements in values/],
    ['DTYPE', [0, 2, 3], [false, true, true], /expected integers/],
  ] as const)('gives %s for %o and %o', (code, indptr, indices, message) => {
    expectError(code, () => CompressedMatrix.fromArrays(2, 3, indptr, indices as never, [1, 2, 3]), message);
  });
});

describe('data', () => {
  test('is the memory of the values for as long as the pattern stays', () => {
    const a = CompressedMatrix.from(ROWS);
    const { data } = a;
    data[0] = 5;
    a.set(1, 1, 4);
    mulAssign(a, 2);
    expect([a.get(0, 0), [...data]]).toEqual([10, [10, 4, 8]]);
  });

  test('once transferred makes the container fail', () => {
    const a = CompressedMatrix.from(ROWS);
    structuredClone(a.data, { transfer: [a.data.buffer as ArrayBuffer] });
    for (const use of [() => a.get(0, 0), () => a.set(0, 1, 1), () => a.toArray()])
      expectError('DETACHED', use);
  });
});

describe('a coordinate container', () => {
  test('adds up duplicates from triplets and from append, and set replaces their sum', () => {
    const a = CoordinateMatrix.fromTriplets(2, 3, [2, 1, 2], [2, 3, 2], [1, 2, 1], { indexBase: 1 });
    a.append(1, 1, 1).append(0, 0, 7).append(0, 0, 7).set(0, 0, 1);
    expect(a.toTriplets()).toEqual({
      rowIndices: Int32Array.of(0, 0, 1),
      colIndices: Int32Array.of(0, 2, 1),
      values: Float64Array.of(1, 2, 3),
    });
    expect(a.append(0, 1, 1).clear().nnz).toBe(0);
    expectError('BOUNDS', () => a.append(0, 3, 1));
    expectError('DTYPE', () => a.append(0, 0, 'x' as never));
    expectError('SHAPE', () => CoordinateMatrix.fromTriplets(2, 2, [0, 1], [0], [1, 2]));
    expect(a.nnz).toBe(0);
  });

  test.each(DTYPE_NAMES)('sums %s as a dense one does, however often it is read meanwhile', (dtype) => {
    const [often, once] = [CoordinateVector.zeros(3, dtype), CoordinateVector.zeros(3, dtype)];
    const [expected, term] = [Vector.zeros(3, dtype), Vector.zeros(3, dtype)];
    for (let k = 0; k < 100; k++) {
      term.fill(0).set(k % 3, k + 0.1);
      expected.assign(dtype === 'bool' ? expected.maximum(term as never) : expected.add(term));
      often.append(k % 3, k + 0.1).get(0);
      once.append(k % 3, k + 0.1);
    }
    expect([often.toArray(), once.toArray()]).toEqual([expected.toArray(), expected.toArray()]);
  });
});
