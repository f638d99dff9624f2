// Plans with several steps: what `compile` keeps of them, and that `explain` prints what runs.
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as allocation from '../../lib/backend/allocate.ts';
import * as dispatch from '../../lib/dispatch/multiply.ts';
import * as lw from '../../lib/index.ts';
import * as planner from '../../lib/plan/plan.ts';
import { describeBackends, runs } from '../support/backends.ts';

const { assign, compile, explain, Matrix, matmul, Vector } = lw;

type Rows = number[][];
const rowsOf = (rows: number, cols: number, seed: number): Rows =>
  Array.from({ length: rows }, (_, i) =>
    Array.from({ length: cols }, (_, j) => ((seed + 3 * i + i * j + j) % 5) - 2),
  );
const times = (a: Rows, b: Rows): Rows =>
  a.map((row) => b[0].map((_, j) => row.reduce((sum, x, k) => sum + x * b[k][j], 0)));
const zip = (f: (...xs: number[]) => number, ...all: Rows[]): Rows =>
  all[0].map((row, i) => row.map((_, j) => f(...all.map((a) => a[i][j])) + 0));
const valuesOf = (a) => zip((x) => x, a.toArray());

/** The products that `action` runs, as `explain` writes their sizes. */
function productsOf(action: () => unknown): string[] {
  const spy = vi.spyOn(dispatch, 'multiply');
  action();
  const sizes = spy.mock.calls.flatMap(([{ terms }]) =>
    terms.map(({ a, b }) => `${a.rows}x${a.cols} by ${b.rows}x${b.cols}`),
  );
  spy.mockRestore();
  return sizes;
}

afterEach(() => vi.restoreAllMocks());

describeBackends('a kernel with products', (it) => {
  const layers = () => compile((a, b, c) => matmul(matmul(a.abs(), b).maximum(0), c).add(1).abs());
  const expected = (a: Rows, b: Rows, c: Rows) =>
    zip(
      (x) => Math.abs(x + 1),
      times(
        zip((x) => Math.max(x, 0), times(zip(Math.abs, a), b)),
        c,
      ),
    );

  it('plans once and allocates no temporary again, whatever the arguments hold', () => {
    const kernel = layers();
    const calls = [0, 1, 2].map((seed) => [
      rowsOf(3, 4, seed),
      rowsOf(4, 5, seed + 1),
      rowsOf(5, 2, seed + 2),
    ]);
    const args = calls.map((call) => call.map((rows) => Matrix.from(rows)));
    const outs = calls.map(() => Matrix.zeros(3, 2));
    const [plans, allocations] = [vi.spyOn(planner, 'planFor'), vi.spyOn(allocation, 'allocate')];
    const counts = args.map((operands, i) => {
      vi.clearAllMocks();
      kernel.into(outs[i], ...operands);
      return [plans.mock.calls.length, Math.min(allocations.mock.calls.length, 1)];
    });
    expect(counts).toEqual([
      [1, 1],
      [0, 0],
      [0, 0],
    ]);
    expect(outs.map(valuesOf)).toEqual(calls.map(([a, b, c]) => expected(a, b, c)));
  });

  it('follows its arguments from one shape to another, and never hands out a temporary', () => {
    const kernels = [layers(), compile((a, b) => lw.transpose(matmul(a, b).abs()).map((x) => x))];
    const calls = [2, 5, 2, 2, 1].map((n, seed) => [
      rowsOf(n, 3, seed),
      rowsOf(3, n + 1, 1),
      rowsOf(n + 1, n, 2),
    ]);
    const results = calls.map((call) =>
      kernels.map((kernel) => kernel(...call.map((rows) => Matrix.from(rows)))),
    );
    for (const [i, [a, b, c]] of calls.entries()) {
      expect(valuesOf(results[i][0])).toEqual(expected(a, b, c));
      expect(valuesOf(results[i][1].transpose())).toEqual(zip(Math.abs, times(a, b)));
    }
  });

  it('reads a target that is also a factor before it writes it', () => {
    const square = compile((a) => matmul(a, a));
    let rows = rowsOf(3, 3, 1);
    const A = Matrix.from(rows);
    for (let i = 0; i < 3; i++) {
      square.into(A, A);
      rows = zip((x) => x, times(rows, rows));
      expect(valuesOf(A)).toEqual(rows);
    }
  });

  it('may be called again from a callback inside it', () => {
    const [a, b] = [rowsOf(2, 2, 1), rowsOf(2, 2, 3)];
    let depth = 0;
    const callAgain = (x: number) => {
      if (depth++ === 0) kernel(Matrix.from(b));
      return x;
    };
    const kernel = compile((m) => matmul(m, m).abs().add(m.map(callAgain)));
    for (let i = 0; i < 2; i++, depth = 0)
      expect(valuesOf(kernel(Matrix.from(a)))).toEqual(zip((p, x) => Math.abs(p) + x, times(a, a), a));
  });

  it('reads a captured sparse matrix as it is at each call', () => {
    const S = lw.CompressedMatrix.from([
      [1, 0],
      [0, 2],
    ]);
    const kernel = compile((x) => matmul(S, x).div(S.sum()));
    expect(kernel(Vector.of(3, 6)).toArray()).toEqual([1, 4]);
    S.set(0, 1, 3);
    expect(kernel(Vector.of(3, 6)).toArray()).toEqual([3.5, 2]);
  });

  it('gives a clear error for shapes that do not fit, and works on afterwards', () => {
    const kernel = layers();
    const [a, b, c] = [rowsOf(2, 3, 0), rowsOf(3, 2, 1), rowsOf(2, 2, 2)];
    expect(() => kernel(Matrix.from(a), Matrix.from(a), Matrix.from(c))).toThrow(/needs 3 rows/);
    expect(valuesOf(kernel(...[a, b, c].map((rows) => Matrix.from(rows))))).toEqual(expected(a, b, c));
  });
});

describe('a compiled chain', () => {
  const [wide, tall] = [Matrix.zeros(2, 9), Matrix.zeros(9, 2)];

  it('is ordered for the shapes of each call', () => {
    const chain = compile((a, b, c) => matmul(matmul(a, b), c));
    expect(productsOf(() => chain(wide, tall, wide))).toEqual(['2x9 by 9x2', '2x2 by 2x9']);
    expect(productsOf(() => chain(tall, wide, tall))).toEqual(['2x9 by 9x2', '9x2 by 2x2']);
  });

  it('takes in a scalar argument only while that is near 1', () => {
    const chain = compile((a, b, c, scale) => matmul(matmul(a, b).mul(scale), c));
    expect(productsOf(() => chain(tall, wide, tall, 3))).toEqual(['2x9 by 9x2', '9x2 by 2x2']);
    expect(productsOf(() => chain(tall, wide, tall, 1e-200))).toEqual(['9x2 by 2x9', '9x9 by 9x2']);
  });
});

it('explain lists the products that an assignment runs, in their order, and the copy that it makes', () => {
  const matrices = [0, 1, 2].map((seed) => Matrix.from(rowsOf(3, 3, seed)));
  const sparse = lw.CompressedMatrix.from(rowsOf(3, 3, 4));
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(...matrices, sparse),
      fc.tuple(fc.constantFrom('neg', 'abs', 'transpose'), tie('formula')).map(([name, a]) => lw[name](a)),
      fc
        .tuple(fc.constantFrom('matmul', 'matmul', 'add', 'sub'), tie('formula'), tie('formula'))
        .map(([name, a, b]) => lw[name](a, b)),
    ),
  }));
  fc.assert(
    fc.property(formula, fc.constantFrom(...matrices), (source, target) => {
      const [text, saved] = [explain(source, target).replaceAll('compressed ', ''), target.clone()];
      const spy = vi.spyOn(dispatch, 'multiply');
      assign(target, source);
      const [calls, last] = [spy.mock.calls.map(([call]) => call), spy.mock.results.at(-1)?.value];
      spy.mockRestore();
      assign(target, saved);
      const lines = text.split('\n').filter((line) => / by /.test(line));
      expect(
        lines.map((line) => [line.split(' by ').length - 1, line.includes('addend')]),
        text,
      ).toEqual(calls.map(({ terms, addend }) => [terms.length, addend !== undefined]));
      if (text.split('\n').at(-1) === lines.at(-1)) expect(last, text).toBe(target.node.detail);
      if (/ by .*\n.*copy from/.test(text)) expect(last, text).not.toBe(target.node.detail);
    }),
    { seed: 14, numRuns: runs(300) },
  );
});

it('explain takes a factor whose length only the evaluation will show', () => {
  const x = Vector.of(1, 0, 2);
  expect(explain(matmul(x.filter(x.gt(0)), Matrix.zeros(2, 4)))).toMatch(/gemv, 1x\? by 2x4$/);
});
