import { inspect } from 'node:util';
import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { LAYOUTS, laidOut } from '../support/matrices.ts';

const { Matrix, range, strided } = lw;
const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];

describeBackends('a Matrix', (it) => {
  it('wraps a TypedArray in either order, without a copy', () => {
    const data = Float32Array.of(1, 2, 3, 4, 5, 6);
    const [byRow, byColumn] = [Matrix.wrap(data, 2, 3), Matrix.wrap(data, 2, 3, { order: 'column-major' })];
    expect([byRow.toArray(), byColumn.toArray()]).toEqual([
      ROWS,
      [
        [1, 3, 5],
        [2, 4, 6],
      ],
    ]);
    byColumn.set(1, 0, 9);
    expect([data[1], byRow.data === data, byColumn.data === data, byColumn.order]).toEqual([
      9,
      true,
      true,
      'column-major',
    ]);
    expect(Matrix.wrap(data, 1, 3, 'complex64').get(0, 2)).toEqual({ re: 5, im: 6 });
    expectError('SHAPE', () => Matrix.wrap(data, 2, 2), /expected 4 elements/);
    expectError('ARGUMENT', () => Matrix.wrap(data, -2, -3));
  });

  it('copies rows in any form, and any matrix', () => {
    expect(Matrix.from(ROWS, { order: 'column-major', dtype: 'int8' }).data).toEqual(
      Int8Array.of(1, 4, 2, 5, 3, 6),
    );
    expect(Matrix.from([Float32Array.of(1, 2), lw.Vector.from([3, 4], 'float32')]).data).toEqual(
      Float32Array.of(1, 2, 3, 4),
    );
    expect(Matrix.from(lw.transpose(ROWS).mul(2)).data).toEqual(Float64Array.of(2, 8, 4, 10, 6, 12));
    expect(Matrix.from([[2n ** 63n]], 'uint64').get(0, 0)).toBe(2n ** 63n);
    expect(Matrix.generate(2, 3, (i, j) => 3 * i + j + 1).equals(ROWS)).toBe(true);
    expect([
      Matrix.from([]).rows,
      Matrix.from([[], []]).cols,
      lw.FixedMatrix.from(ROWS).clone().cols,
    ]).toEqual([0, 0, 3]);
  });

  it('refuses ragged rows, and what is no matrix', () => {
    const cyclic = [];
    cyclic.push(cyclic);
    expectError('SHAPE', () => Matrix.from([[1, 2], [3]]), /2 elements, as row 0 has, for row 1/);
    expectError('SHAPE', () => Matrix.from([1, 2]));
    expectError('SHAPE', () => Matrix.from(new Float64Array(4)));
    expectError('DTYPE', () => Matrix.from(cyclic));
    expectError('LIMIT', () => Matrix.zeros(2 ** 30, 2 ** 30));
  });

  for (const layout of LAYOUTS) {
    it(`has writable views that compose, laid out ${layout}`, () => {
      const m = laidOut(
        [
          [1, 2, 3],
          [4, 5, 6],
          [7, 8, 9],
        ],
        layout,
      );
      for (const x of [m, m.add(0), m.map((a) => a)]) {
        expect(
          [x.row(1), x.column(2), x.diagonal(), x.diagonal(1), x.diagonal(-2)].map((v) => v.toArray()),
        ).toEqual([[4, 5, 6], [3, 6, 9], [1, 5, 9], [2, 6], [7]]);
        expect(x.line(range(0, 3), strided(2, -1, 3)).toArray()).toEqual([3, 5, 7]);
        expect(
          x
            .transpose()
            .view(strided(2, -2, 2), range(1, 3))
            .row(0)
            .toArray(),
        ).toEqual([6, 9]);
        expect([x.get(2, 1), x.rows, x.cols, x.nnz]).toEqual([8, 3, 3, 9]);
      }
      m.transpose().view(range(1, 3), range(0, 2)).diagonal().fill(0);
      m.column(0).mulAssign(-1);
      expect(m.toArray()).toEqual([
        [-1, 0, 3],
        [-4, 5, 0],
        [-7, 8, 9],
      ]);
    });
  }

  it('refuses an index or a view outside it', () => {
    for (const m of [Matrix.from(ROWS), Matrix.from(ROWS).neg()]) {
      const misses = [
        () => m.get(2, 0),
        () => m.get(0, 3),
        () => m.get(0),
        () => m.row(2),
        () => m.column(-1),
        () => m.diagonal(3),
        () => m.view(range(0, 3), range(0, 1)),
      ];
      for (const miss of misses) expectError('BOUNDS', miss);
    }
    expectError('STRUCTURE', () => Matrix.from(ROWS).view(range(0, 2), range(0, 2)).data);
  });

  it('goes through rows and entries', () => {
    const m = Matrix.from(ROWS, { order: 'column-major' });
    expect([...m].map((row) => row.toArray())).toEqual(ROWS);
    expect([...m.entries()].slice(0, 2)).toEqual([
      [0, 0, 1],
      [0, 1, 2],
    ]);
    expect([...m.neg().entries({ order: 'column-major', reverse: true })].slice(0, 2)).toEqual([
      [1, 2, -6],
      [0, 2, -3],
    ]);
    expect([...m.row(1).entries({ reverse: true })]).toEqual([
      [2, 6],
      [1, 5],
      [0, 4],
    ]);
  });

  it('resizes with its elements in place; formulas follow, and old views refuse', () => {
    const m = Matrix.from(ROWS, { order: 'column-major', maxLength: 6 });
    const [twice, row] = [m.mul(2), m.row(0)];
    expect(m.resize(3, 2).data).toEqual(Float64Array.of(1, 4, 0, 2, 5, 0));
    expect(twice.toArray()).toEqual([
      [2, 4],
      [8, 10],
      [0, 0],
    ]);
    expectError('BOUNDS', () => row.get(0));
    expectError('LIMIT', () => m.resize(3, 3));
    expectError('STRUCTURE', () => Matrix.wrap(new Float64Array(4), 2, 2).resize(1, 4));
    expect(m.resize(1, 2, { preserve: false }).toArray()).toEqual([[0, 0]]);
  });

  it('swaps, erases and clears', () => {
    const [a, b, c] = [Matrix.from(ROWS), Matrix.from([[7]]), Matrix.wrap(Float64Array.of(8), 1, 1)];
    a.swap(b).swap(c);
    b.erase(0, 1);
    expect([a.toArray(), b.toArray(), c.data[0]]).toEqual([
      [[8]],
      [
        [1, 0, 3],
        [4, 5, 6],
      ],
      7,
    ]);
    expectError('STRUCTURE', () => b.swap(c));
    expect(b.clear().toArray()).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
  });

  it('prints briefly', () => {
    expect(inspect(Matrix.from(ROWS))).toBe('Matrix<float64>(2x3)\n[[1, 2, 3],\n [4, 5, 6]]');
    expect(inspect(Matrix.zeros(500, 500)).length).toBeLessThan(400);
  });

  it('counts as its elements, row after row, in searches and predicates', () => {
    const m = Matrix.from(ROWS, { order: 'column-major' });
    expect([
      m.indexOf(4),
      m.lastIndexOf(2, 3),
      m.findIndex((a) => a > 2),
      m.find(m.gt(3)),
      m.at(-2),
      m.count(m.gt(2)),
    ]).toEqual([3, 1, 2, 4, 5, 4]);
    expect(m.filter(m.gt(2)).toArray()).toEqual([3, 4, 5, 6]);
    expect([
      m.allFinite(),
      m.anyNaN(),
      m.allEqual(),
      m.allClose(ROWS),
      m.equals([1, 2, 3, 4, 5, 6]),
      m.equals(m.transpose()),
    ]).toEqual([true, false, false, true, false, false]);
    for (const misuse of [
      () => m.sort(),
      () => m.cumsum(),
      () => m.take([0]),
      () => lw.Vector.from(m),
      () => m.add([1, 2, 3]),
    ])
      expectError('SHAPE', misuse);
  });
});

describeBackends('the storage-free operands', (it) => {
  it('hold what their names say', () => {
    expect([lw.zeroVector(2), lw.unitVector(3, 1), lw.scalarVector(2, 7n)].map((v) => v.toArray())).toEqual([
      [0, 0],
      [0, 1, 0],
      [7n, 7n],
    ]);
    expect(
      lw
        .identity(3, 'float32')
        .mul(2)
        .add(lw.scalarMatrix(3, 3, 1, 'int8'))
        .eval().data,
    ).toEqual(Float32Array.of(3, 1, 1, 1, 3, 1, 1, 1, 3));
    expect(lw.matmul(ROWS, lw.identity(3)).add(lw.zeroMatrix(2, 3)).toArray()).toEqual(ROWS);
    expectError('ARGUMENT', () => lw.assign(lw.zeroVector(2), 1));
  });

  it('may be far larger than memory', () => {
    const big = lw.identity(1e6);
    expect([
      big.get(999_999, 999_999),
      big.get(5, 6),
      big.trace(),
      lw.scalarMatrix(1e7, 1e7, 2).get(9e6, 1),
    ]).toEqual([1, 0, 1e6, 2]);
  });
});
