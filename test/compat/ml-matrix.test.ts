import { execFileSync } from 'node:child_process';
import * as theirs from 'ml-matrix';
import { expect, test, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/registry.ts';
import * as ours from '../../lib/compat/ml-matrix/index.ts';
import { root } from '../../tools/build/paths.ts';
import { describeBackends } from '../support/backends.ts';

/** Rows of irregular numbers with a heavy diagonal, so that systems are well conditioned. */
const rowsOf = (m: number, n = m) =>
  Array.from({ length: m }, (_, i) =>
    Array.from(
      { length: n },
      (_, j) => Math.sin(1 + i * i + 3 * j * j + i * j) + ((i + 1) % n === j ? 9 : 0),
    ),
  );

function outcome(compute, ml) {
  try {
    const value = compute(ml);
    if (typeof value === 'number') return { kind: 'number', values: [value] };
    return { kind: `${value.constructor.name} ${value.rows}x${value.columns}`, values: value.to1DArray() };
  } catch (error) {
    return { kind: String(error), values: [] };
  }
}

/** Asserts the same result to rounding, or the same error, and gives the kind of outcome. */
function expectAlike(compute): string {
  const [actual, expected] = [outcome(compute, ours), outcome(compute, theirs)];
  expect(actual.kind).toBe(expected.kind);
  const scale = expected.values.reduce(
    (top, x) => (Number.isFinite(x) ? Math.max(top, Math.abs(x)) : top),
    0,
  );
  const isWrong = (x, i) =>
    !Object.is(x, actual.values[i]) && !(Math.abs(x - actual.values[i]) <= 1e-12 * scale);
  expect(expected.values.findIndex(isWrong)).toBe(-1);
  return actual.kind;
}

function callsOf(routine, compute): number {
  const spy = vi.spyOn(currentBackend().routines, routine);
  try {
    compute();
    return spy.mock.calls.length;
  } finally {
    spy.mockRestore();
  }
}

const KINDS = {
  rows: (_, rows) => rows,
  Matrix: (ml, rows) => new ml.Matrix(rows),
  'shared Matrix': (_, rows) => new theirs.Matrix(rows),
  view: (ml, rows) => new ml.MatrixTransposeView(new ml.Matrix(rows)),
  wrapper: (ml, rows) => ml.wrap(rows),
  symmetric: (ml, rows) => new ml.SymmetricMatrix(new ml.Matrix(rows).add(new ml.Matrix(rows).transpose())),
  'subclass whose get multiplies': (ml, rows) => {
    const other = new ml.Matrix(rowsOf(12));
    class Doubled extends ml.Matrix {
      get(i, j) {
        if (i === 3 && j === 3) other.mmul(other);
        return 2 * super.get(i, j);
      }
    }
    return new Doubled(rows);
  },
};

describeBackends('lanewise/ml-matrix', (it) => {
  it('products of any shape agree', () => {
    for (const [m, k, n] of [
      [2, 2, 2],
      [9, 9, 9],
      [70, 33, 66],
      [90, 70, 1],
      [1, 90, 70],
      [40, 1, 40],
      [0, 0, 0],
    ]) {
      expect(expectAlike((ml) => new ml.Matrix(rowsOf(m, k)).mmul(rowsOf(k, n)))).toBe(`Matrix ${m}x${n}`);
    }
  });

  it('solutions, inverses and determinants agree', () => {
    for (const [m, n] of [
      [3, 3],
      [7, 7],
      [20, 20],
      [70, 70],
      [30, 8],
      [40, 35],
    ]) {
      for (const k of [1, 5])
        expect(expectAlike((ml) => ml.solve(rowsOf(m, n), rowsOf(m, k)))).toBe(`Matrix ${n}x${k}`);
      expect(expectAlike((ml) => ml.inverse(rowsOf(m, n)))).toBe(`Matrix ${n}x${m}`);
      expect(expectAlike((ml) => ml.determinant(rowsOf(n)))).toBe('number');
    }
    expectAlike((ml) => ml.solve(rowsOf(8, 12), rowsOf(8, 2), true));
    expectAlike((ml) => ml.inverse(rowsOf(12), true));
  });

  for (const [kind, make] of Object.entries(KINDS)) {
    it(`an operand may be ${kind}`, () => {
      const of = (ml) => make(ml, rowsOf(14));
      expectAlike((ml) => ml.Matrix.checkMatrix(of(ml)).mmul(of(ml)));
      expectAlike((ml) => ml.solve(of(ml), of(ml)));
      expectAlike((ml) => ml.solve(rowsOf(14, 9), of(ml)));
      expectAlike((ml) => ml.inverse(of(ml)));
      expectAlike((ml) => ml.determinant(of(ml)));
    });
  }

  it('what ml-matrix calls singular is singular, and nothing else is', () => {
    const kinds = new Set();
    for (let n = 7; n < 15; n++) {
      const integers = rowsOf(n).map((row) => row.map((x) => Math.round(4 * x)));
      const counting = integers.map((row, i) => row.map((_, j) => i * n + j));
      const sum = integers[0].map((x, j) => x + integers[1][j]);
      for (const rows of [integers.with(4, integers[2]), integers.with(5, sum), counting]) {
        kinds.add(expectAlike((ml) => ml.solve(rows, rowsOf(n, 1))).replace(/ \d.*/, ''));
        expectAlike((ml) => ml.inverse(rows));
        expectAlike((ml) => ml.determinant(rows));
      }
    }
    expect(kinds).toEqual(new Set(['Matrix', 'Error: LU matrix is singular']));
    const deficient = rowsOf(20, 8).map((row) => row.with(3, 0));
    expect(expectAlike((ml) => ml.solve(deficient, rowsOf(20, 1)))).toBe('Error: Matrix is rank deficient');
  });

  it('infinities, NaN and overflow come out the same', () => {
    for (const special of [Infinity, Number.NaN]) {
      const spoilt = (m, n) => rowsOf(m, n).map((row, i) => (i === 7 ? row.with(2, special) : row));
      expectAlike((ml) => new ml.Matrix(spoilt(12, 12)).mmul(ml.Matrix.eye(12)));
      for (const n of [12, 8]) {
        expectAlike((ml) => ml.solve(spoilt(12, n), rowsOf(12, 3)));
        expectAlike((ml) => ml.solve(rowsOf(12, n), spoilt(12, 3)));
      }
      expectAlike((ml) => ml.determinant(spoilt(12, 12)));
    }
    expectAlike((ml) => ml.determinant(ml.Matrix.diag([1e200, 1e200, 1, 1, 1, 1e-200, 1e-200])));
  });

  it('rows near the ends of the range are scaled', () => {
    for (const n of [2, 3, 9]) {
      // B = I + 2 ones has the determinant 1 + 2 n, and the inverse I - 2 ones / (1 + 2 n).
      const scaledBy = (sizeOf, cols, entry) =>
        new ours.Matrix(
          Array.from({ length: n }, (_, i) =>
            Array.from({ length: cols }, (_, j) => sizeOf(i) * entry(i, j)),
          ),
        );
      const entry = (i, j) => 2 + Number(i === j);
      const mixed = (i) => [2 ** 700, 2 ** -700][i] ?? 1;
      for (const sizeOf of [mixed, () => 2 ** 1019, () => 2 ** -1070]) {
        const x = ours.solve(
          scaledBy(sizeOf, n, entry),
          scaledBy(sizeOf, 1, () => 1 + 2 * n),
        );
        for (const value of x.to1DArray()) expect(value).toBeCloseTo(1, 13);
      }
      expect(ours.determinant(scaledBy(mixed, n, entry))).toBeCloseTo(1 + 2 * n, 12);
      expect(ours.inverse(scaledBy(mixed, n, entry)).get(1, 0) * 2 ** 700).toBeCloseTo(-2 / (1 + 2 * n), 14);
    }
    const column = ours.Matrix.columnVector([1.5e308, 1.5e308]);
    expect(ours.solve(column, column).get(0, 0)).toBeCloseTo(1, 14);
  });

  it('the kernels serve chains, views and static makers', () => {
    const [a, b] = [ours.Matrix.ones(16, 16), ours.Matrix.from1DArray(16, 16, rowsOf(16).flat())];
    expect(callsOf('multiply', () => a.transpose().mmul(b).clone().add(1).mmul(ours.Matrix.eye(16)))).toBe(2);
    expect(callsOf('multiply', () => new ours.MatrixFlipRowView(ours.inverse(b)).mmul(a))).toBeGreaterThan(0);
    for (const name of ['solve', 'inverse', 'determinant']) {
      const fallback = vi.spyOn(ours.Matrix, 'copy');
      expect(callsOf('luPanel', () => (name === 'solve' ? ours.solve(b, a) : ours[name](b)))).toBe(1);
      expect(fallback).not.toHaveBeenCalled();
      fallback.mockRestore();
    }
  });
});

test.each([
  ['a wide system', (ml) => ml.solve(rowsOf(8, 12), rowsOf(8, 1))],
  ['a right side of the wrong height', (ml) => ml.solve(rowsOf(12), rowsOf(11, 1))],
  ['a tall system and the wrong height', (ml) => ml.solve(rowsOf(12, 8), rowsOf(11, 1))],
  ['a right side without columns', (ml) => ml.solve(rowsOf(12), new ml.Matrix(12, 0))],
  ['a determinant that is not square', (ml) => ml.determinant(rowsOf(12, 8))],
  ['ragged rows', (ml) => ml.inverse([[1, 2], [3]])],
  ['a flat array', (ml) => ml.solve(rowsOf(12), rowsOf(12)[0])],
  ['a factor that is too short', (ml) => new ml.Matrix(rowsOf(20)).mmul(rowsOf(19))],
  ['no factor', (ml) => new ml.Matrix(rowsOf(20)).mmul()],
])('%s is the same error', (_, compute) => {
  expect(expectAlike(compute)).toMatch(/Error: /);
});

test('a result owns its rows, and outlasts later calls', () => {
  const a = new ours.Matrix(rowsOf(16));
  const [first, copy] = [a.mmul(a), a.mmul(a).to2DArray()];
  a.mmul(a.transpose());
  expect(first.to2DArray()).toEqual(copy);
  expect(first.data[1].buffer.byteLength).toBe(16 * 8);
});

test('other imports of ml-matrix keep their own products, and instanceof knows both', () => {
  const a = new theirs.Matrix(rowsOf(32));
  expect(callsOf('multiply', () => a.mmul(a))).toBe(0);
  class Mine extends ours.Matrix {}
  for (const [one, other] of [
    [ours, theirs],
    [theirs, ours],
  ]) {
    expect(one.Matrix.eye(2) instanceof other.Matrix).toBe(true);
    expect(one.wrap([[1]]) instanceof other.AbstractMatrix).toBe(true);
    expect(one.wrap([[1]]) instanceof other.Matrix).toBe(false);
    expect(one.Matrix.eye(2) instanceof Mine).toBe(false);
  }
});

test('import and require give every export of ml-matrix, from one copy', () => {
  const script = `
    const required = require('lanewise/ml-matrix');
    const original = require('ml-matrix');
    import('lanewise/ml-matrix').then((imported) => {
      const isOurs = (name) => imported[name] && imported[name] === required[name] && imported[name] !== original[name];
      console.log(Object.keys(original).filter((name) => !isOurs(name)).join(), imported.default === required.Matrix);
      console.log(require('lanewise/blas').ddot(1, Float64Array.of(2), 1, Float64Array.of(3), 1));
    });`;
  const env = { ...process.env, FORCE_COLOR: '0' };
  expect(execFileSync(process.execPath, ['-e', script], { cwd: root, env, encoding: 'utf8' })).toBe(
    ' true\n6\n',
  );
});
