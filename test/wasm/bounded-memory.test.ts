// The wasm back end on operands that are larger than what it may copy at once.
import { afterEach, beforeEach, describe, expect, it, type MockInstance, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/registry.ts';
import { loadWasm } from '../../lib/backend/wasm/load.ts';
import { stagingLimit } from '../../lib/backend/wasm/staging.ts';
import { bandOf } from '../../lib/core/bands.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import { withBackend } from '../../lib/index.ts';
import { plainProduct, randomProduct, symmetricJob } from '../support/product-jobs.ts';
import { draw, expectExact, matrix, PRODUCT_DTYPES, pick, placeOf, transposed } from '../support/products.ts';
import { denseOf, ORDERS, randomSparse } from '../support/sparse-jobs.ts';

const { engine, backend } = loadWasm();
const { routines } = backend;
const LIMIT = 8192;
const usualLimit = stagingLimit.bytes;
const vector = (data, dtype) => wholeOf('test', data, dtype);

let stage: MockInstance;
beforeEach(() => {
  stagingLimit.bytes = LIMIT;
  stage = vi.spyOn(Object.getPrototypeOf(engine.instance), 'stage');
});
afterEach(() => {
  const sizes = stage.mock.calls.map(([bytes]) => bytes);
  stage.mockRestore();
  stagingLimit.bytes = usualLimit;
  expect(sizes.filter((bytes) => bytes > LIMIT)).toEqual([]);
});

/** Runs `action`, which must go through the module in several pieces. */
function inPieces(action) {
  const before = stage.mock.calls.length;
  const result = action();
  expect(stage.mock.calls.length - before).toBeGreaterThan(1);
  return result;
}

describe('a dense product', () => {
  it.each(PRODUCT_DTYPES)('of %s is exact, whichever extents are long', (dtype) => {
    for (const [m, n, k] of [
      [40, 37, 43],
      [700, 1, 5],
      [1, 900, 3],
      [2, 1, 1500],
      [60, 50, 1],
      [60, 50, 0],
      [101, 3, 99],
    ]) {
      for (let run = 0; run < 3; run++) inPieces(() => expectExact(randomProduct(dtype, m, n, k), ['wasm']));
    }
  });

  it.each(PRODUCT_DTYPES)(
    'of %s keeps to its triangle, and mirrors its terms but not its addend',
    (dtype) => {
      for (let run = 0; run < 16; run++) {
        inPieces(() => expectExact(symmetricJob(dtype, 47 + draw(12), pick([1, 9, 70])), ['wasm']));
      }
    },
  );

  it('is symmetric to the bit where rounding could tell the two sides apart', () => {
    const fraction = () => draw(2 ** 20) / 999_983;
    const [a, b, out] = [30, 30, 50].map((cols) => matrix('float64', 50, cols, 'rows', fraction));
    const terms = [
      { alpha: 0.3, a, b: transposed(b) },
      { alpha: 0.3, a: b, b: transposed(a) },
    ];
    inPieces(() => routines.multiply({ out, terms, symmetry: 'symmetric' }));
    const { data } = out.memory;
    for (let i = 0; i < 50; i++) {
      for (let j = 0; j < i; j++) expect(data[placeOf(out, i, j)]).toBe(data[placeOf(out, j, i)]);
    }
  });

  it('fills a triangle of shared memory', () => {
    const job = { ...plainProduct('float64', [40, 40, 6]), triangle: 'lower' as const };
    const own = job.out.memory.data;
    job.out.memory.data = new Float64Array(new SharedArrayBuffer(own.byteLength));
    job.out.memory.data.set(own);
    inPieces(() => expectExact(job, ['wasm']));
  });
});

describe('a product with a stored matrix', () => {
  function expectProduct(dense, cols, multiply) {
    const b = matrix(dense.dtype, dense.cols, cols, pick(['rows', 'columns']));
    const [out, addend] = [matrix(dense.dtype, dense.rows, cols), matrix(dense.dtype, dense.rows, cols)];
    const job = { out, terms: [{ alpha: 2, a: dense, b }], addend, beta: -1 };
    expectExact(job, ['wasm'], () => multiply({ out, alpha: 2, conjugateA: false, b, addend, beta: -1 }));
  }
  const expectSparse = (a, cols) =>
    expectProduct(denseOf(a), cols, (job) => routines.multiplyCompressed({ ...job, a }));

  it.each(PRODUCT_DTYPES)('of %s goes by panels of columns, and by runs of rows', (dtype) => {
    for (const order of ORDERS) inPieces(() => expectSparse(randomSparse(dtype, order, 20, 15, 4), 90));
    inPieces(() => expectSparse(randomSparse(dtype, 'row-major', 600, 30, 8), 1));
    const dense = matrix(dtype, 9, 11);
    inPieces(() => expectProduct(dense, 150, (job) => routines.multiplyBand({ ...job, a: bandOf(dense) })));
  });

  it('is right where what must be held whole is too large', () => {
    for (const order of ORDERS) expectSparse(randomSparse('float64', order, 40, 1500, 20), 2);
    const dense = matrix('float64', 50, 50);
    expectProduct(dense, 2, (job) => routines.multiplyBand({ ...job, a: bandOf(dense) }));
  });
});

describe('the steps of solvers', () => {
  /** What `step` returns and leaves in its matrices is the same as on js, since small integers add exactly. */
  function expectAsOnJs(matrices, step) {
    const copies = matrices.map((x) => ({ ...x, memory: { ...x.memory, data: x.memory.data.slice() } }));
    const expected = withBackend('js', () => step(currentBackend().routines, ...copies));
    expect(step(routines, ...matrices)).toBe(expected);
    for (const [k, { memory }] of matrices.entries()) {
      expect(memory.data.map((x) => x + 0)).toEqual(copies[k].memory.data.map((x) => x + 0));
    }
  }

  it('take any number of right sides, and vectors of any length', () => {
    const sides = () => matrix('float64', 6, 500, pick(['rows', 'columns']));
    const lower = matrix('float64', 6, 6);
    const band = bandOf(lower, { low: -6, high: -1, rest: 'unit' });
    const sparse = randomSparse('float64', 'row-major', 6, 6, 5);
    const row = (storage) => matrix('float64', 1, 2500, storage);
    for (const [matrices, step] of [
      [[sides()], (on, b) => on.substitute(b, lower, true, false)],
      [[sides()], (on, b) => on.substituteBand(b, band, false)],
      [[sides()], (on, b) => on.substituteCompressed(b, sparse, false, true)],
      [[sides()], (on, a) => on.norm1(a, false)],
      [[row('spread'), row('reversed')], (on, x, y) => on.rotate(x, y, 2, { re: -3, im: 0 })],
    ]) {
      inPieces(() => expectAsOnJs(matrices, step));
    }
  });

  it('take a panel that is too tall to hold', () => {
    const swaps = vector(new Int32Array(4), 'int32');
    expectAsOnJs([matrix('float64', 900, 4), swaps], (on, a, rows) => on.luPanel(a, rows));
  });
});

describe('a long vector', () => {
  const n = 2500;
  const values = Array.from({ length: n }, () => draw(200) - 100);

  it('is summed as it runs, with the total carried from piece to piece', () => {
    let total = 0;
    const sums = values.map((x) => {
      total += x;
      return total;
    });
    const [floats, pairs, integers] = [new Float32Array(n), new Float64Array(2 * n), new BigInt64Array(n)];
    const withDouble = (list) => Float64Array.from(list.flatMap((x) => [x, x + x]));
    inPieces(() => routines.cumsum(vector(floats, 'float32'), vector(Float32Array.from(values), 'float32')));
    routines.cumsum(vector(pairs, 'complex128'), vector(withDouble(values), 'complex128'));
    routines.cumsum(vector(integers, 'int64'), vector(Int8Array.from(values), 'int8'));
    expect(floats).toEqual(Float32Array.from(sums));
    expect(pairs).toEqual(withDouble(sums));
    expect(integers).toEqual(BigInt64Array.from(sums, BigInt));
  });

  it('is filtered, and taken from', () => {
    const x = vector(Float64Array.from(values), 'float64');
    const positives = values.filter((value) => value > 0);
    const kept = new Float64Array(positives.length);
    const mask = Uint8Array.from(values, (value) => Math.max(value, 0));
    inPieces(() => routines.filter(vector(kept, 'float64'), x, vector(mask, 'bool')));
    expect([...kept]).toEqual(positives);

    for (const length of [100, n]) {
      const [indices, taken] = [Int32Array.from(values, () => draw(length)), new Float64Array(n)];
      routines.take(vector(taken, 'float64'), { ...x, cols: length }, vector(indices, 'int32'));
      expect([...taken]).toEqual([...indices].map((index) => values[index]));
    }
  });

  it('is searched across the seams of its pieces', () => {
    const seam = LIMIT / 4 / 8;
    const minusOne = vector(Float64Array.of(-1), 'float64');
    for (const at of [1, seam - 1, seam, seam + 1, 3 * seam, n - seam - 1, n - seam, n - 1]) {
      const data = Float64Array.from({ length: n }, (_, i) => (i === at ? -1 : i));
      const search = (name) => routines[name](vector(data, 'float64'), minusOne);
      const names = ['firstEqual', 'lastEqual', 'countEqual', 'firstDescent', 'firstNaN'];
      expect(inPieces(() => names.map(search))).toEqual([at, at, 1, at - 1, -1]);
      data[at] = Number.NaN;
      expect(['firstNaN', 'firstNonFinite', 'lastEqual'].map(search)).toEqual([at, at, -1]);
    }
  });
});
