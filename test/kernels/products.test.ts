import { afterEach, describe, expect, it, test } from 'vitest';
import { threadCount } from '../../lib/backend/common/threads.ts';
import { loadAddon } from '../../lib/backend/native/addon.ts';
import { currentBackend } from '../../lib/backend/registry.ts';
import { DTYPE_NAMES, DTYPES } from '../../lib/core/dtype.ts';
import { setThreads, withBackend } from '../../lib/index.ts';
import { describeBackends, runs } from '../support/backends.ts';
import {
  plainProduct,
  randomJob,
  randomProduct,
  randomTerm,
  storage,
  symmetricJob,
} from '../support/product-jobs.ts';
import {
  draw,
  expectExact,
  matrix,
  PRODUCT_DTYPES,
  pick,
  placeOf,
  shifted,
  transposed,
  WRITABLE_STORAGES,
  widthOf,
} from '../support/products.ts';

const multiply = (job) => currentBackend().routines.multiply(job);
const around = (...edges: number[]) => edges.flatMap((edge) => [edge - 1, edge, edge + 1]);
/** All of a list, or an even sample of it when fewer runs are asked for. */
const sampled = <T>(list: T[]) => list.filter((_, i) => i % Math.ceil(list.length / runs(list.length)) === 0);
const fraction = () => draw(2 ** 20) / 999_983 - 0.5;

function entriesOf(x) {
  const entries: number[] = [];
  for (let i = 0; i < x.rows; i++) {
    for (let j = 0; j < x.cols; j++) {
      for (let part = 0; part < widthOf(x.dtype); part++)
        entries.push(x.memory.data[placeOf(x, i, j) + part]);
    }
  }
  return entries;
}

const { addon } = loadAddon();
const NATIVE = [...(addon?.targets ?? [])];
/** The rows of a tile, and the bytes in one. */
const TILES = { avx512: [6, 256], avx2: [4, 96], sse: [6, 32], neon: [5, 64] };

const usualThreads = threadCount();
afterEach(() => setThreads(usualThreads));

describe.each(PRODUCT_DTYPES)('products of small %s integers are exact', (dtype) => {
  it('in any storage, with any scales, conjugates and addend', () => {
    for (let run = 0; run < runs(400); run++) expectExact(randomProduct(dtype, draw(30), draw(70), draw(20)));
  });

  it('with two terms', () => {
    for (let run = 0; run < runs(100); run++) {
      const [m, n] = [1 + draw(40), 1 + draw(70)];
      const terms = [0, 1].map(() => randomTerm(dtype, m, n, pick([0, 1, 1, 1, 2, 9, 40])));
      expectExact(randomJob(dtype, m, n, terms));
    }
  });

  it('in one triangle, leaving the other as it was', () => {
    for (let run = 0; run < runs(60); run++) {
      const n = 1 + draw(run % 10 ? 70 : 300);
      expectExact({ ...randomProduct(dtype, n, n, draw(12)), triangle: pick(['lower', 'upper'] as const) });
    }
  });

  it('when half is mirrored onto an addend that is not symmetric', () => {
    for (let run = 0; run < runs(80); run++)
      expectExact(symmetricJob(dtype, 1 + draw(run % 10 ? 70 : 300), draw(12)));
  });

  // The edges below follow from src/kernels/products/blocking.h and src/routines/products/, for every target.
  const width = widthOf(dtype);
  const bytes = DTYPES[dtype].bytes;

  it('with any number of rows and columns left over from the tiles', () => {
    const shapes = Array.from({ length: 13 * 66 }, (_, i) => [1 + (i % 13), 1 + Math.floor(i / 13), 3]);
    for (const shape of sampled(shapes)) expectExact(plainProduct(dtype, shape));
  });

  it('around the depth of a pass', () => {
    for (const k of sampled(around(16, 32, 48, 64, 256 / width, 512 / width, 1024 / width))) {
      expectExact(randomProduct(dtype, 9, 29, k));
      expectExact(plainProduct(dtype, [4, 100, k]));
      expectExact(symmetricJob(dtype, 13, k));
    }
    for (const k of around(256 / width - 7, 512 / width - 7)) {
      expectExact(randomJob(dtype, 9, 11, [randomTerm(dtype, 9, 11, 7), randomTerm(dtype, 9, 11, k)]));
    }
  });

  it('around the width of a packed block', () => {
    for (const n of sampled(around(48 / width, 96 / width, 192 / width))) {
      expectExact(randomProduct(dtype, 9, n, 512 / width));
    }
  });

  it('around the sizes from which a factor is packed', () => {
    for (const m of around(5, 8, 32, 128)) {
      for (const [n, k] of [
        [50, 9],
        [130, 40],
        [2048 / bytes, 9],
      ])
        expectExact(plainProduct(dtype, [m, n, k]));
    }
    for (const k of around(256 / bytes, 640 / bytes)) expectExact(plainProduct(dtype, [17, 64, k]));
    for (const k of sampled(around(2048 / bytes))) expectExact(plainProduct(dtype, [9, 1600 / bytes, k]));
  });

  it('around the sides of a region', () => {
    for (const side of sampled(around(528 / width, 528, (33_792 * width) / bytes))) {
      for (const out of ['rows', 'spread'] as const) {
        expectExact(plainProduct(dtype, [side, 3, 2], ['columns', 'rows', out]));
        expectExact(plainProduct(dtype, [3, side, 2], ['rows', 'columns', out]));
      }
    }
    for (let run = 0; run < runs(2); run++) expectExact(symmetricJob(dtype, 529, 1));
  });

  it('with a vector on either side, around the length of its pieces', () => {
    for (const long of sampled([1, 2, ...around(4, 8, 16, 48, 3072 / width), 6151])) {
      for (const [m, n, k] of [
        [1, long, 5],
        [long, 1, 6],
        [1, 7, long],
        [9, 1, long],
        [1, 1, long],
      ]) {
        for (let run = 0; run < 2; run++) expectExact(randomProduct(dtype, m, n, k));
      }
    }
  });

  it('around the sizes from which threads share the work', () => {
    setThreads(3);
    // A second thread joins at 256 tiles of 248 steps each, or at 3 MiB of a matrix that multiplies a vector.
    for (const name of NATIVE) {
      const [rows, rowBytes] = TILES[name] ?? [6, (2 * bytes) / width];
      for (const k of around(248 / width))
        expectExact(plainProduct(dtype, [16 * rows, (16 * rowBytes) / bytes, k]), [name]);
    }
    for (const k of sampled(around((3 << 20) / bytes / 256))) {
      expectExact(plainProduct(dtype, [256, 1, k], [k % 2 ? 'rows' : 'columns']), NATIVE);
    }
  });
});

describeBackends('a product', (it) => {
  const shapes = [
    [13, 21, 9],
    [1, 21, 9],
    [13, 1, 9],
    [13, 21, 1],
    [3, 5, 600],
  ];

  it('has NaN in just the row and the column of a NaN, even when alpha is 0', () => {
    for (const dtype of PRODUCT_DTYPES) {
      for (const [m, n, k] of shapes) {
        const { out, terms } = plainProduct(
          dtype,
          [m, n, k],
          [storage(WRITABLE_STORAGES), storage(WRITABLE_STORAGES)],
        );
        const [{ a, b }] = terms;
        const [row, col] = [m > 1 ? draw(m) : -1, n > 1 ? draw(n) : -1];
        if (row >= 0) a.memory.data[placeOf(a, row, draw(k))] = Number.NaN;
        if (col >= 0) b.memory.data[placeOf(b, draw(k), col)] = Number.NaN;
        for (const alpha of [1, 0]) {
          multiply({ out, terms: [{ alpha, a, b }] });
          const isNaNs = entriesOf(out).map(Number.isNaN);
          const elements = isNaNs.map((_, at) => Math.floor(at / widthOf(dtype)));
          expect(isNaNs).toEqual(elements.map((at) => Math.floor(at / n) === row || at % n === col));
        }
      }
    }
  });

  it("keeps an addend's NaN when beta is 0, and its infinities when beta is 1", () => {
    for (const dtype of PRODUCT_DTYPES) {
      for (const shape of shapes) {
        for (const [beta, value] of [
          [0, Number.NaN],
          [1, Infinity],
        ]) {
          const job = plainProduct(dtype, shape);
          multiply({ ...job, addend: matrix(dtype, shape[0], shape[1], storage(), () => value), beta });
          expect(new Set(entriesOf(job.out))).toEqual(new Set([value]));
        }
      }
    }
  });

  it('is not disturbed by the NaNs of the one before it', () => {
    for (const dtype of ['float64', 'float32'] as const) {
      for (const order of ['rows', 'columns', 'spread'] as const) {
        multiply(plainProduct(dtype, [64, 64, 64], [order, order, order], () => Number.NaN));
        const job = plainProduct(dtype, [59, 7, 50], [order, order, order], () => 1);
        multiply(job);
        expect(entriesOf(job.out)).toEqual(new Array(59 * 7).fill(50));
      }
    }
  });

  it('of a real matrix and its transpose is symmetric to the bit', () => {
    for (const dtype of ['float64', 'float32'] as const) {
      for (const k of [1, 64, 65]) {
        const [a, out] = [matrix(dtype, 53, k, storage(), fraction), matrix(dtype, 53, 53)];
        multiply({ out, terms: [{ alpha: 0.3, a, b: transposed(a) }], symmetry: 'symmetric' });
        expect(entriesOf(out)).toEqual(entriesOf(transposed(out)));
      }
    }
  });

  it('that is said to be hermitian is so to the bit, whatever was rounded', () => {
    for (const dtype of PRODUCT_DTYPES) {
      const [a, b] = [0, 1].map(() => matrix(dtype, 37, 150, 'rows', fraction));
      const terms = [
        [a, b],
        [b, a],
      ].map(([x, y]) => ({ alpha: 0.3, a: x, b: transposed(y), conjugateB: true }));
      const out = matrix(dtype, 37, 37);
      multiply({ out, terms, symmetry: 'hermitian' });
      const adjoint = entriesOf(transposed(out)).map((x, at) => (at % widthOf(dtype) === 1 ? 0 - x : x));
      expect(entriesOf(out)).toEqual(adjoint);
    }
  });
});

describe.skipIf(!addon).each(PRODUCT_DTYPES)('the bits of a %s product', (dtype) => {
  const width = widthOf(dtype);
  const long = Math.floor(5000 / DTYPES[dtype].bytes);
  const cases = [
    { shape: [301, 1 + 202 / width, 300 / width], storages: ['rows', 'columns'] },
    { shape: [250, 250, 300 / width], flags: { triangle: 'upper' } },
    { shape: [250, 250, 300 / width], flags: { symmetry: 'symmetric' } },
    { shape: [1001, 1, long], storages: ['rows'] },
    { shape: [1001, 1, long], storages: ['columns'] },
  ];

  it('depend on neither the thread count nor the alignment', () => {
    for (const { shape, storages, flags } of sampled(cases)) {
      const { out, terms } = plainProduct(dtype, shape, storages, fraction);
      const alone = {};
      for (const threads of [1, 2, 3, 7]) {
        setThreads(threads);
        const [a, b] = [shifted(terms[0].a, threads), shifted(terms[0].b, threads)];
        for (const name of NATIVE) {
          const to = shifted(out, threads);
          withBackend(name, () =>
            multiply({ out: to, terms: [{ alpha: 0.7, a, b }], addend: to, beta: 1.1, ...flags }),
          );
          const bits = Buffer.from(to.memory.data.slice(width * threads).buffer);
          alone[name] ??= bits;
          expect(bits.equals(alone[name]), `${shape} on ${name} with ${threads} threads`).toBe(true);
        }
      }
    }
  });
});

test.skipIf(!addon)('the binding refuses a product whose operands or flags do not go together', () => {
  const { out, terms } = plainProduct('float64', [3, 4, 5]);
  const [term] = terms;
  const real = (rows, cols, order?) => matrix('float64', rows, cols, order);
  const integers = (x) => ({ ...x, dtype: 'int64' });
  const faults = [
    [{ terms: [{ ...term, a: real(2, 5) }] }, /terms\[0\].a does not fit/],
    [{ terms: [{ ...term, b: real(6, 4) }] }, /terms\[0\].b does not fit/],
    [{ terms: [term, { ...term, b: real(5, 3) }] }, /terms\[1\].b does not fit/],
    [{ terms: [{ ...term, a: { ...term.a, rowStride: 7 } }] }, /outside its memory/],
    [{ terms: [{ ...term, b: { ...term.b, colStride: -1 } }] }, /outside its memory/],
    [{ out: { ...out, offset: 3 } }, /outside its memory/],
    [{ out: { ...out, rowStride: 0 } }, /repeats an element/],
    [{ terms: [{ ...term, a: matrix('float32', 3, 5) }] }, /dtype of terms\[0\].a differs/],
    [
      { out: integers(out), terms: [{ alpha: 1, a: integers(term.a), b: integers(term.b) }] },
      /does not suit/,
    ],
    [{ terms: [{ ...term, alpha: { re: 1, im: 1 } }] }, /complex scale/],
    [{ addend: real(4, 3) }, /addend does not fit/],
    [{ triangle: 'lower' }, /square/],
    [{ symmetry: 'symmetric' }, /square/],
    [{ triangle: 'neither' }, /out of range/],
  ] as const;
  for (const [fault, message] of faults) {
    const run = () => withBackend(addon.targets[0], () => multiply({ out, terms, ...fault }));
    expect(run).toThrow(
      expect.objectContaining({ code: 'ARGUMENT', message: expect.stringMatching(message) }),
    );
  }
  expect(entriesOf(out)).toEqual(new Array(12).fill(7));

  const operand = [DTYPE_NAMES.indexOf('float64'), 0, 1, 1, 0, 1];
  const absent = operand.with(0, -1);
  // The number of terms; alpha and two flags for each term; beta, the symmetry and the triangle.
  const scalars = [1, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0];
  const operands = [operand, operand, operand, absent, absent, absent].flat();
  const frame = [0, addon.routines.indexOf('multiply'), 1, ...operands, ...scalars];
  const scalar = (index) => 3 + operands.length + index;
  const run = (words, count = 6) =>
    addon.runRoutine(Float64Array.from(words), ...Array.from({ length: count }, () => Float64Array.of(2)));
  expect(() => run(frame)).not.toThrow();
  for (const count of [2, 5, 7, 40]) expect(() => run(frame, count)).toThrow(/do not fit the routine/);
  for (const [word, value] of [
    [scalar(11), 3],
    [scalar(12), -1],
    [scalar(3), 2],
  ])
    expect(() => run(frame.with(word, value))).toThrow(/flag/);
  for (const terms of [0, 3]) expect(() => run(frame.with(scalar(0), terms))).toThrow(/length of a list/);
  expect(() => run(frame.with(scalar(0), 2))).toThrow(/operand is missing/);
  expect(() => run(frame.with(3, -1))).toThrow(/operand is missing/);
});
