import { describe, expect, it } from 'vitest';
import {
  asBanded,
  asHermitian,
  asSymmetric,
  assign,
  asTriangular,
  BandedMatrix,
  CompressedMatrix,
  clone,
  HermitianMatrix,
  identity,
  Matrix,
  matmul,
  range,
  SymmetricMatrix,
  strided,
  TriangularMatrix,
  transpose,
  zeroMatrix,
} from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { FACTOR_DTYPES, read, stored, tabulate } from '../support/dense.ts';
import {
  band,
  blasPosition,
  CLASSES,
  expectHolds,
  FORMS,
  held,
  integers,
  isStoredIn,
  labelOf,
  ORDERS,
  STORAGES,
  shapedAs,
} from '../support/structured.ts';

const symmetric = () =>
  SymmetricMatrix.from([
    [1, 2, 3],
    [2, 4, 5],
    [3, 5, 6],
  ]);
const lower = (options = {}) =>
  TriangularMatrix.from(
    [
      [1, 0, 0],
      [2, 1, 0],
      [3, 4, 1],
    ],
    options,
  );

describe('layouts', () => {
  it('from puts each element where the BLAS expect it, and zeros in the unused slots', () => {
    for (const form of FORMS) {
      for (const order of ORDERS) {
        const [rows, cols] = form.kind === 'banded' ? [4, 7] : [5, 5];
        const a = shapedAs(
          form,
          tabulate(rows, cols, (i, j) => 10 * i + j + 1),
        );
        const { data } = CLASSES[form.kind].from(stored(a, 'float64'), { ...form.options, order });
        const expected = held(form, a, 'float64', ORDERS.indexOf(order)).data.map((x) => x || 0);
        expect(data, labelOf(form, order)).toEqual(expected);
      }
    }
  });

  it('every storage reads as its plain matrix, whatever the unused slots hold', () => {
    let turn = 0;
    for (const form of FORMS) {
      for (let storage = 0; storage < STORAGES; storage++) {
        const [dtype, n] = [FACTOR_DTYPES[turn++ % 4], [1, 2, 6][turn % 3]];
        const a = shapedAs(form, integers(dtype, n, n));
        const m = held(form, a, dtype, storage);
        const byGet = Matrix.generate(n, n, (i, j) => m.get(i, j), dtype);
        for (const copy of [
          m,
          byGet,
          CompressedMatrix.from(m),
          clone(m),
          m.eval(),
          CLASSES[form.kind].from(m, form.options),
        ]) {
          expectHolds(copy, a, labelOf(form, storage, dtype, n));
        }
        expect(m.nnz).toBe([...m.entries()].length);
      }
    }
  });

  it('holds integers, bigints and bools', () => {
    expect(lower({ dtype: 'int64', unitDiagonal: true }).toArray()).toEqual([
      [1n, 0n, 0n],
      [2n, 1n, 0n],
      [3n, 4n, 1n],
    ]);
    expect(BandedMatrix.from(identity(2), 'bool').toArray()).toEqual([
      [true, false],
      [false, true],
    ]);
    expect(matmul(SymmetricMatrix.from(symmetric(), 'int16'), Int16Array.of(1, 1, 1)).toArray()).toEqual([
      6, 11, 14,
    ]);
    expect(
      SymmetricMatrix.from([[5n]])
        .clear()
        .get(0, 0),
    ).toBe(0n);
  });

  it('from finds the triangle and the bandwidths', () => {
    expect(TriangularMatrix.from(transpose(lower()))).toMatchObject({
      triangle: 'upper',
      unitDiagonal: false,
      strict: false,
    });
    expect(
      BandedMatrix.from([
        [1, 0, 2],
        [3, 4, 0],
      ]),
    ).toMatchObject({ lower: 1, upper: 2, rows: 2, cols: 3 });
  });

  it('from makes no dense copy of a sparse source', () => {
    const n = 200_000;
    expect(BandedMatrix.from(identity(n), { upper: 1 }).data.length).toBe(2 * n);
  });

  it('wrap borrows, and shared memory stays shared', () => {
    const data = new Float32Array(6);
    SymmetricMatrix.wrap(data, 3).set(0, 2, 7);
    expect([...data]).toEqual([0, 0, 0, 7, 0, 0]);
    const shared = HermitianMatrix.zeros(2, { shared: true });
    for (const m of [clone(shared), shared.resize(3)])
      expect(m.data.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  it('an empty matrix of any kind works', () => {
    for (const form of FORMS) {
      const m = held(
        form,
        tabulate(0, 0, () => 0),
        'float64',
      );
      expect([m.toArray(), m.nnz, matmul(m, []).toArray(), m.mul(2).eval().rows]).toEqual([[], 0, [], 0]);
    }
  });
});

describe('writes', () => {
  it('set stores in the slot of the element or of its mirror image, and nowhere else', () => {
    for (const form of FORMS) {
      for (const order of ORDERS) {
        const m = CLASSES[form.kind].zeros(...(form.kind === 'banded' ? [4, 4] : [4]), {
          ...form.options,
          order,
          dtype: 'complex128',
        });
        const [i, j] = [3, 2];
        if (!isStoredIn(form, i, j) && ['triangular', 'banded'].includes(form.kind)) {
          expectError('STRUCTURE', () => m.set(i, j, 1), /\(3, 2\).*can only be 0/);
          m.erase(i, j);
          expect(m.data.every((x) => x === 0)).toBe(true);
          continue;
        }
        m.set(i, j, { re: 1, im: 2 });
        const isDirect = isStoredIn(form, i, j);
        const expected = new Float64Array(m.data.length);
        expected.set(
          [1, !isDirect && form.kind === 'hermitian' ? -2 : 2],
          2 * blasPosition(form, order, 4, ...(isDirect ? [i, j] : [j, i])),
        );
        expect(m.data, labelOf(form, order)).toEqual(expected);
      }
    }
  });

  it('what the structure cannot hold is refused, and changes nothing', () => {
    const hermitian = HermitianMatrix.from(symmetric(), 'complex128');
    const cases = [
      [lower(), (m) => assign(m, 1)],
      [lower(), (m) => assign(m, transpose(m))],
      [lower(), (m) => assign(m.row(1), [7, 8, 9])],
      [lower({ unitDiagonal: true }), (m) => m.erase(1, 1)],
      [lower({ unitDiagonal: true }), (m) => assign(m, m.mul(2))],
      [lower({ unitDiagonal: true }), (m) => assign(m, zeroMatrix(3, 3))],
      [lower({ unitDiagonal: true }), (m) => m.column(0).clear()],
      [symmetric(), (m) => assign(m, lower())],
      [
        symmetric(),
        (m) =>
          assign(m.view(range(0, 2), range(0, 3)), [
            [1, 2, 3],
            [4, 5, 6],
          ]),
      ],
      [hermitian, (m) => m.set(1, 1, { re: 1, im: 1 })],
      [hermitian, (m) => assign(m, m.mul({ re: 0, im: 1 }))],
      [BandedMatrix.from(identity(3)), (m) => assign(m, m.add(lower()))],
    ];
    for (const [m, write] of cases) {
      const before = m.data.slice();
      expectError('STRUCTURE', () => write(m));
      expect(m.data).toEqual(before);
    }
    expectError('STRUCTURE', () => TriangularMatrix.from(symmetric()));
    expectError('STRUCTURE', () => BandedMatrix.from(lower(), { lower: 1 }));
  });

  it('a view of a symmetric matrix writes the mirror image too, and reads its source first', () => {
    const s = symmetric();
    assign(s.row(0), s.row(0).view(strided(2, -1, 3)));
    expect(s.toArray()).toEqual([
      [3, 2, 1],
      [2, 4, 5],
      [1, 5, 6],
    ]);
    s.view(range(0, 3), range(1, 3)).view(range(0, 2), range(0, 2)).clear();
    expect(s.toArray()).toEqual([
      [3, 0, 0],
      [0, 0, 0],
      [0, 0, 6],
    ]);
  });

  it('a large view of a band is cleared at the cost of the band', () => {
    const n = 100_000;
    const m = BandedMatrix.wrap(new Float64Array(n).fill(1), n, n);
    m.view(strided(n - 1, -2, n / 2), range(0, n)).clear();
    expect(m.data.every((x, i) => x === 1 - (i % 2))).toBe(true);
  });

  it('an adaptor writes its own part of the matrix and no other', () => {
    for (const [adapt, expected] of [
      [
        (m) => assign(asSymmetric(m, { triangle: 'upper' }), symmetric()),
        [
          [1, 2, 3],
          [9, 4, 5],
          [9, 9, 6],
        ],
      ],
      [
        (m) => assign(asHermitian(m), transpose(m).sub(8)),
        [
          [1, 9, 9],
          [1, 1, 9],
          [1, 1, 1],
        ],
      ],
      [
        (m) => asTriangular(m, { unitDiagonal: true }).clear(),
        [
          [9, 9, 9],
          [0, 9, 9],
          [0, 0, 9],
        ],
      ],
      [
        (m) => assign(asBanded(m, { upper: 1 }), identity(3)),
        [
          [1, 0, 9],
          [9, 1, 0],
          [9, 9, 1],
        ],
      ],
    ]) {
      const m = Matrix.full(3, 3, 9);
      adapt(m);
      expect(m.toArray()).toEqual(expected);
    }
  });

  it('resize keeps what is within the new shape, and formulas follow', () => {
    for (const form of FORMS) {
      for (const [order, n] of [
        ['row-major', 3],
        ['column-major', 3],
        ['row-major', 7],
        ['column-major', 7],
      ]) {
        const a = shapedAs(form, integers('float64', 5, 5));
        const m = CLASSES[form.kind].from(stored(a, 'float64'), { ...form.options, order });
        const formula = m.mul(1);
        m.resize(...(form.kind === 'banded' ? [n, n] : [n]));
        expectHolds(
          formula,
          shapedAs(
            form,
            tabulate(n, n, (i, j) => (i < 5 && j < 5 ? a.re[5 * i + j] : 0)),
          ),
          labelOf(form),
        );
      }
    }
    const m = BandedMatrix.from(symmetric());
    expectHolds(m.resize(3, 3, { lower: 0, upper: 1 }), shapedAs(band(0, 1), read(symmetric())));
    expect(m.resize(1, 2, { preserve: false }).toArray()).toEqual([[0, 0]]);
  });

  it('swap exchanges elements, or shapes and structures as well', () => {
    const [a, b] = [lower(), TriangularMatrix.wrap(new Float64Array(6), 3, { order: 'column-major' })];
    a.swap(b);
    expect([[...a.data], [...b.data]]).toEqual([
      [0, 0, 0, 0, 0, 0],
      [1, 2, 3, 1, 4, 1],
    ]);
    const c = TriangularMatrix.from(
      [
        [1, 5],
        [0, 1],
      ],
      { unitDiagonal: true },
    );
    expectError('STRUCTURE', () => c.swap(b), /wrapped/);
    a.swap(c);
    expect([a.toArray(), a.triangle, a.unitDiagonal, c.rows]).toEqual([
      [
        [1, 5],
        [0, 1],
      ],
      'upper',
      true,
      3,
    ]);
  });
});

it('bad arguments are refused by name', () => {
  expectError('SHAPE', () => SymmetricMatrix.from([[1, 2]]), /square/);
  expectError('SHAPE', () => asTriangular(Matrix.zeros(2, 3)), /square/);
  expectError('SHAPE', () => BandedMatrix.wrap(new Float64Array(5), 3, 3, { lower: 1 }), /expected 6/);
  expectError('ARGUMENT', () => TriangularMatrix.zeros(2, { unitDiagonal: true, strict: true }));
  expectError('ARGUMENT', () => TriangularMatrix.zeros(2, 2));
  expectError('ARGUMENT', () => SymmetricMatrix.zeros(2, { triangle: 'left' }), /triangle/);
  expectError('ARGUMENT', () => BandedMatrix.zeros(2, 2, { lower: -1 }), /lower/);
  expectError('ARGUMENT', () => asSymmetric([[1]]), /Matrix.from/);
  expectError('ARGUMENT', () => new SymmetricMatrix(3), /from and zeros/);
  expectError('DTYPE', () => lower().swap(lower('float32')));
  expectError('STRUCTURE', () => asTriangular(symmetric()));
  expectError('LIMIT', () => SymmetricMatrix.zeros(2 ** 26));
});

it('memory that has gone is an error', () => {
  const dense = Matrix.zeros(2, 2);
  const adaptor = asSymmetric(dense);
  dense.resize(3, 3);
  expectError('BOUNDS', () => adaptor.get(0, 0), /resized/);
  const data = new Float64Array(3);
  const m = SymmetricMatrix.wrap(data, 2);
  structuredClone(data.buffer, { transfer: [data.buffer] });
  expectError('DETACHED', () => matmul(m, [1, 2]).eval());
  expectError('DETACHED', () => m.set(0, 0, 1));
});
