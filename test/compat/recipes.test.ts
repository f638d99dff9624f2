// The recipes import the built package, so these tests do too.
import { Float64, makeData, makeVector, tableFromArrays, tableFromIPC, tableToIPC } from 'apache-arrow';
import {
  assign,
  availableBackends,
  CompressedMatrix,
  Matrix,
  matmul,
  solve,
  Vector,
  withBackend,
} from 'lanewise';
import { matrix, multiply, sparse } from 'mathjs';
import ndarray from 'ndarray';
import { describe, expect, test } from 'vitest';
import { meanOf, toColumn, valuesOf, withoutNulls } from '../../examples/interop/arrow.ts';
import { fromDense, fromSparse, toDense, toSparse } from '../../examples/interop/mathjs.ts';
import { fromNdarray, toNdarray } from '../../examples/interop/ndarray.ts';

const counting = (length: number) => Float64Array.from({ length }, (_, i) => i);
const rowsOf = (a) =>
  Array.from({ length: a.shape[0] }, (_, i) => Array.from({ length: a.shape[1] }, (_, j) => a.get(i, j)));

/** 0 to 19, where every third is a null over a NaN. */
function withNulls() {
  const data = counting(20).map((x) => (x % 3 === 0 ? Number.NaN : x));
  const nullBitmap = new Uint8Array(3);
  for (let i = 0; i < 20; i++) if (i % 3 !== 0) nullBitmap[i >> 3] |= 1 << (i & 7);
  return makeVector(makeData({ type: new Float64(), length: 20, nullCount: 7, nullBitmap, data }));
}

describe.each(availableBackends())('recipes on %s', (name) => {
  const it = (behaviour, body) => test(behaviour, () => withBackend(name, body));

  it("ndarray's views are read and written in place", () => {
    const cube = ndarray(counting(120), [4, 5, 6]);
    const plane = cube.pick(1, null, null);
    const views = [
      plane,
      plane.transpose(1, 0),
      plane.lo(1, 2).hi(3, 3),
      plane.step(-2, 2),
      cube.pick(null, null, 3),
    ];
    for (const view of views) {
      const [A, rows] = [fromNdarray(view), rowsOf(view)];
      expect(matmul(A, Vector.full(A.cols, 1)).toArray()).toEqual(
        rows.map((row) => row.reduce((a, b) => a + b)),
      );
      assign(A, A.mul(2));
      expect(rowsOf(view)).toEqual(rows.map((row) => row.map((x) => 2 * x)));
    }
  });

  it('a matrix of either order is an ndarray over its memory', () => {
    for (const order of ['row-major', 'column-major'] as const) {
      const A = Matrix.generate(2, 3, (i, j) => 3 * i + j, { order });
      const array = toNdarray(A);
      array.set(0, 2, 9);
      expect([rowsOf(array).flat(), A.get(0, 2)]).toEqual([[0, 1, 9, 3, 4, 5], 9]);
    }
  });

  it("Arrow's slices and chunks are borrowed where they lie", () => {
    const data = counting(10);
    const column = makeVector(data).slice(2, 5).concat(makeVector(data).slice(7));
    expect(column.data.map((chunk) => valuesOf(chunk).toArray())).toEqual([
      [2, 3, 4],
      [7, 8, 9],
    ]);
    data[2] = 5;
    expect(meanOf(column)).toBe(6);
    const read = tableFromIPC(tableToIPC(tableFromArrays({ x: counting(3) }))).getChild('x');
    expect(meanOf(read)).toBe(1);
  });

  it("Arrow's nulls are left out, in a slice that starts inside a byte too", () => {
    const column = withNulls().slice(5, 11).concat(withNulls().slice(16));
    expect(withoutNulls(column.data[0], -1).toArray()).toEqual([5, -1, 7, 8, -1, 10]);
    expect(meanOf(column)).toBe((5 + 7 + 8 + 10 + 16 + 17 + 19) / 7);
  });

  it('a result is an Arrow column over its memory', () => {
    const result = Vector.from([1, 2, 3]).mul(2).eval();
    const column = toColumn(result);
    result.set(0, 7);
    expect([...column]).toEqual([7, 4, 6]);
  });

  it('dense mathjs matrices go both ways', () => {
    const [A, X] = [
      matrix([
        [2, 1],
        [0, 4],
      ]),
      matrix([
        [1, 2, 3],
        [4, 5, 6],
      ]),
    ];
    expect(toDense(solve(fromDense(A), fromDense(multiply(A, X)))).toArray()).toEqual(X.toArray());
  });

  it('sparse mathjs matrices go both ways, with unsorted columns too', () => {
    const S = sparse([
      [0, 2],
      [3, 0],
      [1, 5],
    ]);
    const product = multiply(
      S,
      sparse([
        [1, 0, 2, 0],
        [1, 0, 0, 4],
      ]),
    );
    expect(product.toJSON().index.slice(0, 3)).not.toEqual([0, 1, 2]);
    expect(fromSparse(product).toArray()).toEqual(product.toArray());
    const back = toSparse(CompressedMatrix.from(S.toArray()));
    expect([back.storage(), back.toArray()]).toEqual(['sparse', S.toArray()]);
  });
});
