// Jobs whose time and memory should be in proportion to their size, or to that times its logarithm.

import { runInThisContext } from 'node:vm';
import {
  accelerate,
  add,
  assign,
  BandedMatrix,
  CompressedMatrix,
  CompressedVector,
  CoordinateMatrix,
  compile,
  expr,
  MappedVector,
  Matrix,
  matmul,
  SortedMap,
  type SparseMatrix,
  type SparseVector,
  solve,
  span,
  Vector,
  type VectorExpression,
} from 'lanewise';
import { load, toBytes } from 'lanewise/io';
import { uniform } from '#harness';

/** Work of any size. */
export interface Job {
  readonly name: string;
  /** The usual size. */
  readonly size: number;
  /** Makes the operands, and gives the work that is measured. */
  prepare(size: number): (() => unknown) | Promise<() => unknown>;
}

type Floats = VectorExpression<'float64'>;

const short: Floats = span(uniform(Float64Array, 64, 1));

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, i) => make(i));
}

function repeat<T>(count: number, start: T, step: (value: T, index: number) => T): T {
  let value = start;
  for (let i = 0; i < count; i++) value = step(value, i);
  return value;
}

/** Visits each index below a power of ten once, in no order that a cache could follow. */
function scattered(index: number, count: number): number {
  return (index * 7919) % count;
}

function onVector(name: string, size: number, work: (x: Floats) => unknown): Job {
  return {
    name: `length: ${name}`,
    size,
    prepare(length) {
      const x = span(uniform(Float64Array, length, 1));
      return () => work(x);
    },
  };
}

function ofSize(name: string, size: number, work: (size: number) => unknown): Job {
  return { name, size, prepare: (count) => () => work(count) };
}

function translating(name: string, size: number, statement: (index: number) => string): Job {
  return {
    name: `source: ${name}`,
    size,
    prepare(count) {
      const fn = runInThisContext(`(x) => { let y = x; ${times(count, statement).join('\n')} return y; }`);
      return () => accelerate(fn, { strict: true })(short);
    },
  };
}

function fillVector(vector: SparseVector, indexAt: (index: number) => number): unknown {
  for (let i = 0; i < vector.length; i++) vector.set(indexAt(i), 1);
  return vector.sum();
}

/** `count` entries, ten to a row. */
function assembled<M extends SparseMatrix>(
  count: number,
  make: (rows: number, cols: number) => M,
  put: (matrix: M, i: number, j: number) => unknown,
): M {
  const order = Math.ceil(count / 10);
  const matrix = make(order, order);
  for (let k = 0; k < count; k++) put(matrix, scattered(k, order), Math.floor(k * 0.0731) % order);
  return matrix;
}

function sparseOf(count: number): CompressedMatrix {
  return CompressedMatrix.from(
    assembled(count, CoordinateMatrix.zeros, (A, i, j) => A.append(i, j, 0.1 + i)),
  );
}

function loading(name: string, size: number, write: (size: number) => Promise<Uint8Array>): Job {
  return {
    name: `file: ${name}`,
    size,
    async prepare(count) {
      const bytes = await write(count);
      return () => load(bytes);
    },
  };
}

/** The jobs of the group `growth`. */
export const JOBS: readonly Job[] = [
  onVector('a formula and its variance', 1e6, (x) => x.sin().mul(x).variance()),
  onVector('filter and cumsum', 5e5, (x) => x.filter(x.gt(0)).cumsum().eval()),
  ofSize('length: push', 2e5, (count) => {
    const x = Vector.zeros(0);
    for (let i = 0; i < count; i++) x.push(i);
  }),
  onVector('a tridiagonal solve', 5e4, (x) => {
    const A = BandedMatrix.zeros(x.length, x.length, { lower: 1, upper: 1 });
    for (const k of [-1, 0, 1]) assign(A.diagonal(k), k === 0 ? 4 : -1);
    return solve(A, x);
  }),

  ofSize('formula: a deep chain', 500, (depth) => repeat(depth, short, (x, i) => x.mul(0.5).add(i)).eval()),
  ofSize('formula: a sum of distinct operands', 1000, (count) =>
    repeat(count, short, (x) => add(x, new Float64Array(64))).eval(),
  ),
  ofSize('formula: each step used twice', 500, (depth) => repeat(depth, short, (x) => x.sin().mul(x)).eval()),
  ofSize('formula: values that all stay live', 300, (count) => {
    const terms = times(count, (i): Floats => short.add(i));
    return terms
      .reduce((a, b) => a.add(b))
      .sub(terms.reduceRight((a, b) => a.mul(b)))
      .eval();
  }),
  ofSize('formula: a reduction of each step', 300, (depth) =>
    compile((x) => {
      let step = x;
      return repeat(depth, x.sum(), (total) => {
        step = step.sin();
        return total.add(step.sum());
      });
    })(short),
  ),
  ofSize('formula: a chain of products', 300, (count) => {
    const A = Matrix.full(64, 64, 1 / 64);
    return repeat(count, short, (x) => matmul(A, x).add(short)).eval();
  }),
  ofSize('formula: a sum of sparse operands', 100, (count) => {
    const term = (i: number): Floats => CompressedVector.fromArrays(64, [i % 64], [1]);
    return repeat(count, term(0), (x, i) => x.add(term(i))).sum();
  }),
  translating('accelerate, constants', 300, (i) => `const t${i} = y * 0.5; y = t${i} + x;`),
  translating('accelerate, branches', 100, (i) => `if (y > ${i}) return y; else if (x < 0) y -= x;`),
  ofSize('source: expr, terms', 200, (count) => {
    const strings = ['', ...times(count - 1, (i) => ` * ${i} + `), ''];
    return expr<Floats>(Object.assign(strings, { raw: strings }), ...times(count, () => short)).eval();
  }),

  ofSize('entries: append', 1e5, sparseOf),
  ofSize('entries: append and get in turn', 1e4, (count) =>
    assembled(count, CoordinateMatrix.zeros, (A, i, j) => A.append(i, j, 1).get(i, j)),
  ),
  ofSize('entries: set, scattered', 2e4, (count) =>
    assembled(count, CompressedMatrix.zeros, (A, i, j) => A.set(i, j, 1)).sum(),
  ),
  ofSize('entries: set, each before the rest', 2e4, (count) =>
    fillVector(CompressedVector.zeros(count), (i) => count - 1 - i),
  ),
  ofSize('entries: set in a SortedMap', 1e4, (count) =>
    fillVector(MappedVector.zeros(count, { map: SortedMap }), (i) => scattered(i, count)),
  ),
  ofSize('entries: assign row after row', 1000, (order) => {
    const A = CompressedMatrix.zeros(order, order);
    for (let i = order; i-- > 0; ) assign(A.row(i), CompressedVector.fromArrays(order, [0, i], [1, 2]));
    return A.sum();
  }),
  {
    name: 'entries: a sum with the transpose, squared',
    size: 2e4,
    prepare(count) {
      const A = sparseOf(count);
      return () => matmul(A.add(A.transpose()), A).eval();
    },
  },

  loading('Matrix Market, entries', 5e4, (count) => toBytes(sparseOf(count), 'mtx')),
  loading('gzipped .npy, elements', 2e5, (count) =>
    toBytes(
      Vector.generate(count, (i) => i % 1000),
      { format: 'npy', compress: true },
    ),
  ),
  loading('.npz, members', 100, (count) => toBytes(new Map(times(count, (i) => [`a${i}`, short])), 'npz')),
  loading('uBLAS, elements', 2e4, (count) => toBytes(uniform(Float64Array, count, 1), 'ublas')),
];
