// Random edits, against a plain array in which undefined is a structural zero.
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { describe, expect, test } from 'vitest';
import { addAssign, assign, CompressedMatrix, Matrix, range, strided, transpose } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { MATRIX_KINDS, VECTOR_KINDS } from './kinds.ts';

type Model = (number | undefined)[][];

const table = <T>(rows, cols, at: (i: number, j: number) => T) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => at(i, j)));
const entriesOf = (model: Model) =>
  model.flatMap((row, i) => row.flatMap((value, j) => (value === undefined ? [] : [[i, j, value]])));

function dice(seed: number) {
  const generator = xoroshiro128plus(seed);
  const below = (bound: number) => uniformInt(generator, 0, bound - 1);
  const selection = (extent: number) => {
    const [start, step] = [below(extent), [1, 1, 2, -1, -3][below(5)]];
    const most = Math.floor((step > 0 ? extent - 1 - start : start) / Math.abs(step)) + 1;
    return strided(start, step, 1 + below(most));
  };
  return { below, selection };
}

function editMatrix(kind, seed: number, steps: number) {
  const { below, selection } = dice(seed);
  let model: Model = table(9, 30, () => undefined);
  const a = kind.zeros([9, 30]);
  for (let step = 0; step < steps; step++) {
    const [i, j, value, action] = [below(a.rows), below(a.cols), below(7) - 3, below(20)];
    const [down, across] = [selection(a.rows), selection(a.cols)];
    const [row, col] = [(k) => down.start + k * down.step, (k) => across.start + k * across.step];
    const shown = () => table(down.count, across.count, (p, q) => model[row(p)][col(q)]);
    const put = (block: Model) =>
      table(down.count, across.count, (p, q) => (model[row(p)][col(q)] = block[p][q]));
    if (action < 6) {
      a.set(i, j, value);
      model[i][j] = value;
    } else if (action < 9) {
      a.erase(i, j);
      model[i][j] = undefined;
    } else if (action < 12 && a.append) {
      a.append(i, j, value);
      model[i][j] = (model[i][j] ?? 0) + value;
    } else if (action < 14) {
      const block = table(down.count, across.count, () => (below(3) === 0 ? 1 + below(9) : undefined));
      const dense = Matrix.from(block.map((row) => row.map((x) => x ?? 0)));
      assign(a.view(down, across), below(2) ? dense : MATRIX_KINDS[below(8)].from(dense));
      put(block);
    } else if (action === 14) {
      const block = table(down.count, across.count, (p, q) => model[p][q]);
      assign(a.view(down, across), a.view(range(0, down.count), range(0, across.count)));
      put(block);
    } else if (action < 17) {
      expect([...a.view(down, across).entries()]).toEqual(entriesOf(shown()));
    } else if (action === 17) {
      const expected = entriesOf([model.map((row) => row[j])]).map((entry) => entry.slice(1));
      expect([...a.column(j).entries()]).toEqual(expected);
    } else if (action === 18 && below(3) === 0) {
      a.resize(1 + below(12), 1 + below(90));
      model = table(a.rows, a.cols, (p, q) => model[p]?.[q]);
    } else if (below(3) === 0) {
      expect([...a.entries()]).toEqual(entriesOf(model));
    } else {
      expect([a.get(i, j), a.nnz]).toEqual([model[i][j] ?? 0, entriesOf(model).length]);
    }
  }
  expect(a.toArray()).toEqual(model.map((row) => row.map((x) => x ?? 0)));
}

describeBackends('a sparse matrix', (it, name) => {
  it('agrees with a plain array through random edits, whatever its kind', () => {
    for (const [k, kind] of MATRIX_KINDS.entries())
      editMatrix(kind, 100 * name.charCodeAt(name.length - 1) + k, 120);
  });
});

describe.each(VECTOR_KINDS)('a sparse vector, $name', (kind) => {
  test('agrees with a plain array through more edits than wait for a merge', () => {
    const { below } = dice(5);
    const [v, model] = [kind.zeros([20000]), new Array(20000).fill(undefined)];
    let differences = 0;
    for (let step = 0; step < 20000; step++) {
      const [i, action] = [below(model.length), below(8)];
      if (v.get(i) !== (model[i] ?? 0)) differences++;
      if (action < 2) v.erase(i);
      else if (action < 5 && v.append) v.append(i, step);
      else v.insert(i, step);
      model[i] = action < 2 ? undefined : step + (action < 5 && v.append ? (model[i] ?? 0) : 0);
    }
    const expected = entriesOf([model]).map((entry) => entry.slice(1));
    expect([differences, v.nnz]).toEqual([0, expected.length]);
    expect(String([...v.entries()])).toBe(String(expected));
  });

  test('is written through a view, resized, swapped and cleared', () => {
    const [v, w] = [kind.from([1, 0, 2, 0, 3]), VECTOR_KINDS[0].from([0, 9])];
    assign(v.view(strided(4, -1, 5)), v);
    expect(v.resize(4).toArray()).toEqual([3, 0, 2, 0]);
    expect(v.resize(5).toArray()).toEqual([3, 0, 2, 0, 0]);
    expect([v.swap(w).toArray(), w.toArray()]).toEqual([
      [0, 9],
      [3, 0, 2, 0, 0],
    ]);
    expect([v.clear().toArray(), v.nnz]).toEqual([[0, 0], 0]);
    expect(w.resize(3, { preserve: false }).toArray()).toEqual([0, 0, 0]);
  });

  test('keeps the last element that a view of step 0 is given', () => {
    const v = kind.from([1, 2]);
    assign(v.view(strided(0, 0, 2)), [5, 6]);
    assign(v.view(strided(1, 0, 2)), [5, 0]);
    expect([...v.entries()]).toEqual([[0, 6]]);
  });
});

describe.each(MATRIX_KINDS)('a sparse matrix, $name', (kind) => {
  test('of order a million is filled one outer index at a time through views', () => {
    const n = 1e6;
    const a = kind.zeros([n, n]);
    const source = VECTOR_KINDS[0].zeros([n]);
    source.set(n - 1, 2);
    for (let k = 0; k < 300; k++) {
      const vector = a.order === 'row-major' ? a.row(3000 * k) : a.column(3000 * k);
      assign(vector, source);
      addAssign(vector, source);
    }
    expect([a.nnz, a.order === 'row-major' ? a.get(6000, n - 1) : a.get(n - 1, 6000)]).toEqual([300, 4]);
  });

  test('takes its own transpose, and shares no values with a source', () => {
    const source = CompressedMatrix.from(
      [
        [1, 2],
        [0, 3],
      ],
      { order: kind.zeros([0, 0]).order },
    );
    const [a, b] = [kind.from(source), assign(kind.zeros([2, 2]), source)];
    source.data.fill(7);
    expect(assign(a, transpose(a)).toArray()).toEqual([
      [1, 0],
      [2, 3],
    ]);
    expect(b.toArray()).toEqual([
      [1, 2],
      [0, 3],
    ]);
  });

  test('has a clone of its class and order that shares nothing with it', () => {
    const a = kind.from([[1, 0, 2]]);
    const copy = a.clone();
    copy.set(0, 0, 5);
    expect([copy.constructor, copy.order]).toEqual([a.constructor, a.order]);
    expect([a.toArray(), copy.toArray()]).toEqual([[[1, 0, 2]], [[5, 0, 2]]]);
  });

  test('swaps with any other kind, and keeps its order', () => {
    for (const other of MATRIX_KINDS) {
      const [a, b] = [kind.from([[1, 0, 2]]), other.from([[0], [3]])];
      const [{ order }, doubled] = [a, a.mul(2)];
      a.swap(b).swap(a);
      expect([a.toArray(), b.toArray(), a.order]).toEqual([[[0], [3]], [[1, 0, 2]], order]);
      expect(doubled.toArray()).toEqual([[0], [6]]);
    }
  });

  test('is left as it was by a refused call', () => {
    const a = kind.from([
      [1, 0],
      [0, 2],
    ]);
    const lastRow = a.row(1);
    expectError('BOUNDS', () => a.set(2, 0, 1));
    expectError('DTYPE', () => a.set(0, 1, { re: 1, im: 1 }));
    expectError('DTYPE', () => a.set(0, 1, '1'));
    expectError('SHAPE', () => assign(a.row(0), [1, 2, 3]));
    expectError('LIMIT', () => a.resize(2 ** 31, 1));
    expectError('DTYPE', () => a.swap(kind.zeros([2, 2], { dtype: 'float32' })));
    expectError('SHAPE', () => a.swap(a.view(range(0, 1), range(0, 1))));
    expect([...a.entries()]).toEqual([
      [0, 0, 1],
      [1, 1, 2],
    ]);
    a.resize(1, 2);
    expectError('BOUNDS', () => lastRow.set(0, 1));
  });
});
