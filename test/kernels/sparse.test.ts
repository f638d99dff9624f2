import { afterEach, describe, expect, it } from 'vitest';
import { threadCount } from '../../lib/backend/common/threads.ts';
import { currentBackend } from '../../lib/backend/registry.ts';
import { compressed, transposedCompressed } from '../../lib/core/compressed.ts';
import { availableBackends, setThreads, withBackend } from '../../lib/index.ts';
import { solveCompressedTriangular } from '../../lib/linalg/sparse-triangular.ts';
import { multiplySparse } from '../../lib/sparse/multiply.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import { randomJob, randomTerm, storage } from '../support/product-jobs.ts';
import {
  draw,
  expectExact,
  matrix,
  PRODUCT_DTYPES,
  pick,
  placeOf,
  transposed,
  WRITABLE_STORAGES,
} from '../support/products.ts';
import {
  denseOf,
  entriesOf,
  fromInnerVectors,
  ORDERS,
  randomSparse,
  someIndices,
} from '../support/sparse-jobs.ts';

const KINDS = PRODUCT_DTYPES.flatMap((dtype) => ORDERS.map((order) => [dtype, order] as const));
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const fraction = () => draw(2 ** 20) / 999_983 - 0.5;
const onEachBackend = (action: (name: string) => void) => {
  for (const name of availableBackends()) withBackend(name, () => action(name));
};

/** The lines of a square matrix with entries on some diagonals, of which one in `flawed` has one moved or missing. */
function onDiagonals(size: number, offsets: number[], flawed: number): number[][] {
  return upTo(size).map((line) => {
    const places = offsets.map((offset) => line + offset).filter((place) => place >= 0 && place < size);
    if (draw(flawed) === 0) places.splice(draw(places.length), 1, ...someIndices(draw(2), size));
    return [...new Set(places)].sort((p, q) => p - q);
  });
}
const someOffsets = (count: number) => upTo(count).map((i) => 2 * i + draw(2) - count);

function plainProduct(a, b, out = matrix(a.dtype, a.rows, b.cols)) {
  currentBackend().routines.multiplyCompressed({ out, alpha: 1, a, conjugateA: false, b });
  return out;
}
const firstColumn = (x) => upTo(x.rows).map((i) => x.memory.data[placeOf(x, i, 0)]);

describe('sparse times dense', () => {
  function check(dtype, order, [m, k, n]: number[], most: number) {
    const a = randomSparse(dtype, order, m, k, most);
    const { alpha, b, conjugateA } = randomTerm(dtype, m, n, k);
    const term = { alpha: draw(2) ? 1 : alpha, a: denseOf(a), b, conjugateA };
    const job = randomJob(dtype, m, n, [term]);
    expectExact(job, undefined, (routines) => routines.multiplyCompressed({ ...job, ...term, a }));
  }

  it.each(KINDS)('of %s, %s, equals a plain loop for any strides, scales and addend', (dtype, order) => {
    for (let run = 0; run < runs(60); run++) {
      const cols = pick([0, 1, 1, 1, 2, 3, 4, 7, 16, 31, 65, 127]);
      check(dtype, order, [draw(24), draw(24), cols], pick([1, 5, 30]));
    }
  });

  it.each(KINDS)(
    'of %s, %s, is right past the edges of blocks and panels, and on long lines',
    (dtype, order) => {
      for (let run = 0; run < runs(3); run++) {
        check(dtype, order, [2100, 3, pick([1, 2])], 900);
        check(dtype, order, [3, 2100, pick([1, 2])], 900);
        check(dtype, order, [6, 6, 515], 9);
      }
    },
  );
});

describe('a large matrix of short, uneven lines times a vector', () => {
  it.each(KINDS.slice(0, 4))(
    'of %s, %s, equals a plain loop, and keeps a NaN to its rows',
    (dtype, order) => {
      const size = 5003;
      const lines = upTo(size).map(() => someIndices(draw(300) ? draw(16) : draw(1500), size));
      const [a, b] = [fromInnerVectors(dtype, order, size, lines), matrix(dtype, size, 1)];
      b.memory.data[placeOf(b, 77, 0)] = Number.NaN;
      const expected = new Array(size).fill(0);
      for (const [i, j, value] of entriesOf(a)) expected[i] += value * b.memory.data[placeOf(b, j, 0)];
      onEachBackend((name) => expect(firstColumn(plainProduct(a, b)).join(), name).toBe(expected.join()));
    },
  );
});

describe('a matrix of a few diagonals times a vector', () => {
  const vector = (dtype, size, value?) => transposed(matrix(dtype, 1, size, 'rows', value));

  it.each(KINDS.slice(0, 4))(
    'of %s, %s, equals a plain loop, and keeps a NaN to its rows',
    (dtype, order) => {
      for (let count = 1; count <= 11; count++) {
        const size = count === 5 ? 2100 : 17 + draw(400);
        const a = fromInnerVectors(
          dtype,
          order,
          size,
          onDiagonals(size, someOffsets(count), pick([30, 1000])),
        );
        const b = vector(dtype, size);
        b.memory.data[placeOf(b, draw(size), 0)] = Number.NaN;
        const expected = new Array(size).fill(0);
        for (const [i, j, value] of entriesOf(a)) expected[i] += value * b.memory.data[placeOf(b, j, 0)];
        onEachBackend((name) =>
          expect(firstColumn(plainProduct(a, b, vector(dtype, size))).join(), name).toBe(expected.join()),
        );
      }
    },
  );

  it.each(KINDS.slice(0, 4))('of %s, %s, has the same bits on strided vectors', (dtype, order) => {
    for (const count of [3, 5, 7, 9]) {
      const a = fromInnerVectors(dtype, order, 300, onDiagonals(300, someOffsets(count), 100), fraction);
      const x = vector(dtype, 300, fraction);
      const elements = firstColumn(x);
      const [spaced, out] = [matrix(dtype, 300, 3), matrix(dtype, 300, 3)].map((m) => ({ ...m, cols: 1 }));
      for (const [i, element] of elements.entries()) spaced.memory.data[placeOf(spaced, i, 0)] = element;
      onEachBackend((name) =>
        expect(firstColumn(plainProduct(a, x, vector(dtype, 300))), name).toEqual(
          firstColumn(plainProduct(a, spaced, out)),
        ),
      );
    }
  });
});

describeBackends('sparse times dense', (it) => {
  it('never multiplies by a structural zero, but does by a stored one', () => {
    const byRows = fromInnerVectors('float64', 'row-major', 3, [[0], [], [1, 2]], (_, j) =>
      j === 1 ? 0 : 2,
    );
    const byColumns = fromInnerVectors('float64', 'column-major', 3, [[0], [2], [2]], (j) =>
      j === 1 ? 0 : 2,
    );
    for (const a of [byRows, byColumns]) {
      const b = matrix('float64', 3, 5, 'rows', () => 3);
      b.memory.data.fill(Number.POSITIVE_INFINITY, placeOf(b, 1, 0), placeOf(b, 2, 0));
      expect(firstColumn(plainProduct(a, b))).toEqual([6, 0, Number.NaN]);
    }
  });

  it('keeps a float32 row of millions of entries accurate', () => {
    const count = Math.max(runs(2 ** 21), 2 ** 16);
    const tenths = matrix('float32', 1, count, 'sameColumns', () => 0.1);
    const ones = {
      ...tenths,
      offset: 0,
      colStride: 1,
      memory: { data: new Float32Array(count).fill(1), size: count },
    };
    const places = new Int32Array(count + 1).map((_, i) => i);
    const shape = { rank: 2, rows: 1, cols: count };
    const patterns = [
      { ...shape, order: 'row-major', indptr: Int32Array.of(0, count), indices: places.subarray(0, count) },
      { ...shape, order: 'column-major', indptr: places, indices: new Int32Array(count) },
    ];
    for (const pattern of patterns) {
      const [sum] = firstColumn(plainProduct(compressed(pattern, ones), transposed(tenths)));
      expect(Math.abs(sum / (count * Math.fround(0.1)) - 1)).toBeLessThan(16 * 2 ** -23);
    }
  });
});

describe('sparse times sparse', () => {
  function check(a, b) {
    const rowsOfB = new Map<number, number[][]>();
    for (const entry of entriesOf(b)) rowsOfB.set(entry[0], [...(rowsOfB.get(entry[0]) ?? []), entry]);
    const sums = new Map<number, number[]>();
    for (const [i, k, x, y] of entriesOf(a)) {
      for (const [, j, u, v] of rowsOfB.get(k) ?? []) {
        const [, , re, im] = sums.get(i * b.cols + j) ?? [i, j, 0, 0];
        sums.set(i * b.cols + j, [i, j, re + x * u - y * v, im + x * v + y * u]);
      }
    }
    const expected = {
      'row-major': [...sums.values()].sort((p, q) => p[0] - q[0] || p[1] - q[1]).join(';'),
      'column-major': [...sums.values()].sort((p, q) => p[1] - q[1] || p[0] - q[0]).join(';'),
    };
    onEachBackend((name) => {
      const product = multiplySparse('test', a, b);
      expect([product.rows, product.cols, product.indices.length], name).toEqual([a.rows, b.cols, sums.size]);
      expect([a.order, b.order]).toContain(product.order);
      expect(entriesOf(product).join(';'), name).toBe(expected[product.order]);
    });
  }

  it.each(KINDS)('of %s, %s by either order, has the sorted entries of a plain loop', (dtype, order) => {
    for (let run = 0; run < runs(25); run++) {
      const [m, k, n] = [draw(12), draw(12), draw(40)];
      check(randomSparse(dtype, order, m, k, 4), randomSparse(dtype, pick(ORDERS), k, n, 9));
    }
  });

  it.each([700, 5000, 70_000, 2 ** 31 - 1])('sorts lines of any fullness among %i places', (length) => {
    const dtype = pick(PRODUCT_DTYPES);
    const terms = [1, 15, 17, 60, 130, 300, 600].map((count) => someIndices(count, length));
    const b = fromInnerVectors(dtype, 'row-major', length, terms);
    const a = fromInnerVectors(dtype, 'row-major', 7, [[0, 1], [1, 2], [], [2, 3], [3, 4], [4, 5], upTo(7)]);
    check(a, b);
    check(transposedCompressed(b), transposedCompressed(a));
    check(fromInnerVectors(dtype, 'row-major', 7, [[0, 2], [], [2]]), b);
  });

  it.each(KINDS)('of %s, %s, is right where most lines are the one before, moved', (dtype, order) => {
    for (let run = 0; run < runs(3); run++) {
      const size = 5 + draw(300);
      const banded = () =>
        fromInnerVectors(dtype, order, size, onDiagonals(size, someOffsets(1 + draw(6)), pick([20, 1000])));
      check(banded(), banded());
    }
  });

  it('refuses a product of too many entries before it computes any', () => {
    const row = fromInnerVectors('float32', 'row-major', 50_000, [upTo(50_000)]);
    expectError(
      'LIMIT',
      () => multiplySparse('matmul', transposedCompressed(row), row),
      /2500000000 entries/,
    );
  });
});

describe('a sparse triangular solve', () => {
  /** Pivots by which a division is exact. */
  const value = (line, index, part) => (line === index ? [pick([1, -1, 2]), 0][part] : draw(5) - 2);
  const withDiagonal = (n) =>
    upTo(n).map((k) => [...new Set([k, ...someIndices(draw(2 * n), n)])].sort((p, q) => p - q));

  function check(dtype, order, n, count) {
    const [triangle, isUnit, isRight] = [pick(['lower', 'upper'] as const), draw(2) === 1, draw(2) === 1];
    const lines = isUnit ? upTo(n).map(() => someIndices(draw(2 * n), n)) : withDiagonal(n);
    const isRead = (line, index) =>
      line === index ? !isUnit : index < line === ((triangle === 'lower') === (order === 'row-major'));
    const a = fromInnerVectors(dtype, order, n, lines, (line, index, part) =>
      isRead(line, index) ? value(line, index, part) : Number.NaN,
    );
    const dense = denseOf(a);
    dense.memory.data = dense.memory.data.map((part) => part || 0);
    for (let i = 0; isUnit && i < n; i++) dense.memory.data[placeOf(dense, i, i)] = 1;

    const x = matrix(dtype, isRight ? count : n, isRight ? n : count, storage(WRITABLE_STORAGES));
    const solution = { ...x, memory: { ...x.memory, data: x.memory.data.slice() } };
    const term = isRight ? { alpha: 1, a: solution, b: dense } : { alpha: 1, a: dense, b: solution };
    onEachBackend((name) => {
      withBackend('js', () => currentBackend().routines.multiply({ out: x, terms: [term] }));
      solveCompressedTriangular('test', a, x, { triangle, isUnit, isRight });
      expect(x.memory.data.join(), `${name} ${triangle} ${isUnit} ${isRight}`).toBe(
        solution.memory.data.join(),
      );
    });
  }

  it.each(KINDS)('of %s, %s, undoes a product and reads only its triangle', (dtype, order) => {
    for (let run = 0; run < runs(35); run++) check(dtype, order, draw(30), pick([0, 1, 1, 2, 3, 9, 37]));
  });
});

describeBackends('a sparse triangular solve', (it) => {
  const LOWER = { triangle: 'lower', isUnit: false, isRight: false } as const;

  it('refuses a pivot that is zero or has no entry, and writes nothing', () => {
    for (const [dtype, order] of KINDS) {
      const missing = fromInnerVectors(dtype, order, 3, [[0], [0, 1], [0, 1]], () => 2);
      const zero = fromInnerVectors(dtype, order, 3, [[0], [1], [2]], (line) => (line === 2 ? 0 : 2));
      for (const a of [missing, zero]) {
        const x = matrix(dtype, 3, 1, 'rows', () => 5);
        expectError('SINGULAR', () => solveCompressedTriangular('test', a, x, LOWER), /\(2, 2\)/);
        expect(firstColumn(x)).toEqual([5, 5, 5]);
      }
    }
  });

  it('divides by an imaginary pivot whose square overflows', () => {
    const a = fromInnerVectors('complex128', 'row-major', 1, [[0]], (_, __, part) => part * 2 ** 600);
    const x = matrix('complex128', 1, 1, 'rows', () => 2 ** 601);
    solveCompressedTriangular('test', a, x, LOWER);
    expect([...x.memory.data.subarray(2, 4)]).toEqual([2, -2]);
  });

  it('finds the triangle that holds all but zeros, and solves in the dtype of the right side', () => {
    const options = { ...LOWER, triangle: undefined };
    const full = [upTo(2), upTo(2)];
    for (const order of ORDERS) {
      const a = fromInnerVectors('float32', order, 2, full, (line, index) => Number(index <= line));
      const x = matrix('float64', 2, 1, 'rows', () => 0.1);
      solveCompressedTriangular('test', a, x, options);
      expect(firstColumn(x)).toEqual(order === 'row-major' ? [0.1, 0] : [0, 0.1]);
      const square = fromInnerVectors('float64', order, 2, full, () => 1);
      expectError('ARGUMENT', () => solveCompressedTriangular('test', square, x, options), /not triangular/);
    }
  });
});

describe.skipIf(!currentBackend().native)('the sparse routines on threads', () => {
  const usual = threadCount();
  afterEach(() => setThreads(usual));

  function expectSameBits(compute: () => ArrayBufferView[]) {
    const [one, several] = [1, 3].map((threads) => {
      setThreads(threads);
      return Buffer.concat(compute().map((x) => new Uint8Array(x.buffer, x.byteOffset, x.byteLength)));
    });
    expect(one.equals(several)).toBe(true);
  }

  it.each(ORDERS)('give the bits that one thread gives, %s', (order) => {
    const dtype = order === 'row-major' ? 'float64' : 'complex64';
    const a = randomSparse(dtype, order, 2000, 2000, 80, fraction);
    for (const layout of ['rows', 'columns'] as const) {
      const b = matrix(dtype, 2000, 41, layout, fraction);
      expectSameBits(() => [plainProduct(a, b).memory.data]);
    }
    const [tall, x] = [
      randomSparse(dtype, order, 40_000, 40, 20, fraction),
      matrix(dtype, 40, 1, 'rows', fraction),
    ];
    expectSameBits(() => [plainProduct(tall, x).memory.data]);
    const b = randomSparse(dtype, order, 2000, 2000, 16, fraction);
    // Threads cut the lines of a band elsewhere, and so sum others in the general way.
    const band = fromInnerVectors(dtype, order, 4000, onDiagonals(4000, someOffsets(11), 500), fraction);
    for (const [left, right] of [
      [a, b],
      [band, band],
    ]) {
      expectSameBits(() => {
        const { indptr, indices, values } = multiplySparse('test', left, right);
        return [indptr, indices, values.memory.data];
      });
    }
  });
});
