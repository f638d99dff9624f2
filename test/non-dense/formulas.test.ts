import { describe, expect, test } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { flip, smallIntegers, zip } from '../support/matrices.ts';
import { mostlyZeros, NON_DENSE_KINDS, numbersOf } from '../support/non-dense.ts';
import { seededRandom } from '../support/samples.ts';

const { CompressedMatrix, CompressedVector, Matrix, Vector, range, strided } = lw;
const KINDS = Object.entries(NON_DENSE_KINDS);
const N = 7;

const UNARY = {
  neg: (x) => -x,
  abs: Math.abs,
  square: (x) => x * x,
  sign: Math.sign,
  floor: Math.floor,
};
const BINARY = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  minimum: Math.min,
  maximum: Math.max,
};

/** A random formula over every kind of operand, with its elements by plain loops. */
function randomFormula(random: () => number, depth: number) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const seed = Math.floor(1e6 * random());
  if (depth === 0) {
    if (random() < 0.15) return [Matrix.from(smallIntegers(N, N, seed)), smallIntegers(N, N, seed)];
    return pick(KINDS)[1](mostlyZeros(N, N, seed), 'float64');
  }
  const [a, x] = randomFormula(random, depth - 1);
  const choice = random();
  if (choice < 0.1) return [lw.transpose(a), flip(x)];
  if (choice < 0.25) {
    const [name, fn] = pick(Object.entries(UNARY));
    return [lw[name](a), zip(fn, x)];
  }
  const [name, fn] = pick(Object.entries(BINARY));
  if (choice < 0.45) return [lw[name](2, a), zip((v) => fn(2, v), x)];
  const [b, y] = randomFormula(random, depth - 1);
  if (choice < 0.55) return [lw.fma(a, -2, b), zip((u, v) => -2 * u + v, x, y)];
  if (choice < 0.65) return [lw.where(a.gt(0), b, a), zip((u, v) => (u > 0 ? v : u), x, y)];
  return [lw[name](a, b), zip(fn, x, y)];
}

const total = (xs) => xs.reduce((a, b) => a + b, 0);
const FOLDS = {
  sum: total,
  min: (xs) => Math.min(...xs),
  max: (xs) => Math.max(...xs),
  maxAbs: (xs) => Math.max(...xs.map(Math.abs)),
  argmin: (xs) => xs.indexOf(Math.min(...xs)),
  argmax: (xs) => xs.indexOf(Math.max(...xs)),
  mean: (xs) => total(xs) / xs.length,
  rms: (xs) => Math.sqrt(total(xs.map((x) => x * x)) / xs.length),
  variance: (xs) => total(xs.map((x) => (x - total(xs) / xs.length) ** 2)) / xs.length,
};

function expectNear(actual, expected, label) {
  expect(Math.abs(actual - expected), label).toBeLessThanOrEqual(1e-13 * Math.max(1, Math.abs(expected)));
}

describeBackends('formulas over structured and sparse operands', (it) => {
  it('give the elements and the reductions that plain loops give', () => {
    const random = seededRandom(1);
    for (let round = 0; round < 30; round++) {
      const [formula, rows] = randomFormula(random, round % 4);
      expect(numbersOf(formula.eval().toArray())).toEqual(numbersOf(rows));
      expect(formula.get(2, 3) + 0).toBe(rows[2][3] + 0);
      const all = rows.flat();
      for (const [name, fold] of Object.entries(FOLDS)) {
        expectNear(lw[name](formula), fold(all), name);
        const axis = round % 2;
        const folded = lw[name](formula, { axis }).toArray();
        for (const [k, line] of (axis === 1 ? rows : flip(rows)).entries())
          expectNear(folded[k], fold(line), name);
      }
      expect([formula.count(), formula.indexOf(0), formula.lastIndexOf(0), formula.findLastIndex()]).toEqual([
        all.filter((x) => x !== 0).length,
        all.indexOf(0),
        all.lastIndexOf(0),
        all.findLastIndex((x) => x !== 0),
      ]);
      expect(formula.normInf()).toBe(Math.max(...rows.map((row) => total(row.map(Math.abs)))));
      expect(formula.trace()).toBe(total(rows.map((row, i) => row[i])));
      expectNear(formula.normFrobenius(), Math.hypot(...all), 'normFrobenius');
    }
  });

  it('keep integer, bool and complex elements', () => {
    const [x, y] = [mostlyZeros(N, N, 1), mostlyZeros(N, N, 2)];
    for (const dtype of ['int8', 'int64', 'float32']) {
      const [a, b] = [CompressedMatrix.from(x, dtype), NON_DENSE_KINDS.csc(y, dtype)[0]];
      const sum = a.add(b).eval();
      expect([sum.dtype, numbersOf(sum.toArray())]).toEqual([dtype, zip((u, v) => u + v, x, y)]);
      expect(Number(a.add(5n).sum())).toBe(total(x.flat()) + 5 * N * N);
      expect(a.add(5n).sum({ axis: 1 }).toArray(Number)).toEqual(x.map((row) => total(row) + 5 * N));
      expect(a.le(b).sum({ axis: 1 }).toArray(Number)).toEqual(
        zip((u, v) => Number(u <= v), x, y).map(total),
      );
    }
    const z = lw.complex(CompressedMatrix.from(x), CompressedMatrix.from(y)).eval();
    expect(z.sum()).toEqual({ re: total(x.flat()), im: total(y.flat()) });
    expect(numbersOf(z.adjoint().imag().toArray())).toEqual(zip((v) => -v, flip(y)));
  });
});

describe('a structural zero', () => {
  const S = CompressedMatrix.from([[0, 2, 0, -1]]);
  const T = CompressedMatrix.from([[1, 0, 0, 1]]);

  test('stays zero under multiplication and division, whatever the other operand holds', () => {
    expect(S.mul(Infinity).toArray()).toEqual([[0, Infinity, 0, -Infinity]]);
    expect(S.div(0).toArray()).toEqual([[0, Infinity, 0, -Infinity]]);
    expect(lw.mul([[NaN, 1, NaN, 1]], S).toArray()).toEqual([[0, 2, 0, -1]]);
    expect(S.mul(Infinity).add(T).toArray()).toEqual([[1, Infinity, 0, -Infinity]]);
    expect(lw.fma(S, Infinity, T).toArray()).toEqual([[1, Infinity, 0, -Infinity]]);
    expect(S.row(0).dot([NaN, 1, Infinity, 1])).toBe(1);
    expect(S.row(0).dot([NaN, 1, Infinity, 1], { precise: true })).toBe(1);
  });

  test('is an ordinary zero as a divisor', () => {
    expect(S.div(T).toArray()).toEqual([[0, Infinity, NaN, -1]]);
  });

  test('is no entry of a result, which is compressed, and is not shared with an operand', () => {
    const results = [S.add(T), S.mul(T), S.pow(2), S.gt(0), S.view(range(0, 1), range(0, 4))].map((x) =>
      x.eval(),
    );
    for (const result of results) expect(result).toBeInstanceOf(CompressedMatrix);
    expect(results.map(({ nnz }) => nnz)).toEqual([3, 1, 2, 2, 2]);
    results[4].set(0, 1, 9);
    expect(S.get(0, 1)).toBe(2);
    expect([...S.mul(2).entries({ reverse: true })]).toEqual([
      [0, 3, -2],
      [0, 1, 4],
    ]);
    expect(S.add(1).eval()).toBeInstanceOf(Matrix);
  });

  test('gives way to a NaN in a search for an extreme', () => {
    const v = CompressedVector.from([0, 5, NaN, 0]);
    expect([v.max(), v.argmax(), v.argmin()]).toEqual([NaN, 2, 2]);
    expect(v.div(v).argmax()).toBe(0);
  });
});

test('sums along an axis are accurate, and keep an infinity', () => {
  const n = 300_000;
  const column = lw.CoordinateMatrix.fromTriplets(
    n,
    2,
    Int32Array.from({ length: n }, (_, i) => i),
    new Int32Array(n),
    new Float64Array(n).fill(0.1),
  );
  column.set(0, 1, Infinity);
  expect(column.sum({ axis: 0 }).toArray()).toEqual([30_000, Infinity]);
  expect(column.cast('float32').sum({ axis: 0 }).get(0)).toBe(Math.fround(n * Math.fround(0.1)));
});

describe('views of structured and sparse operands', () => {
  test.each(KINDS)('of %s show the selected elements', (_, make) => {
    const [matrix, rows] = make(mostlyZeros(N, N, 5, 0.6), 'float64');
    const selections = [range(1, 6), range(3, 3), strided(6, -2, 4), strided(2, 0, 3), strided(1, 3, 2)];
    const indices = ({ start, step, count }) => Array.from({ length: count }, (_, k) => start + k * step);
    for (const down of selections) {
      for (const across of selections) {
        const expected = indices(down).map((i) => indices(across).map((j) => rows[i][j]));
        expect(matrix.view(down, across).toArray()).toEqual(expected);
        expect(matrix.mul(1).transpose().view(across, down).transpose().toArray()).toEqual(expected);
      }
    }
    expect(
      matrix
        .column(2)
        .view(strided(5, -1, 3))
        .toArray(),
    ).toEqual([rows[5][2], rows[4][2], rows[3][2]]);
    expect(matrix.diagonal(-1).toArray()).toEqual(rows.slice(1).map((row, i) => row[i]));
    expect(matrix.line(range(0, N), strided(N - 1, -1, N)).toArray()).toEqual(
      rows.map((row, i) => row[N - 1 - i]),
    );
    expect([...matrix].map((row) => row.toArray())).toEqual(rows);
  });

  test('refuse to work once their container has shrunk', () => {
    const S = CompressedMatrix.from(mostlyZeros(N, N, 5));
    const [row, doubled] = [S.row(5), S.mul(2)];
    S.resize(3, 3);
    for (const use of [() => row.get(0), () => row.sum(), () => lw.assign(row, 1)])
      expectError('BOUNDS', use);
    expect(doubled.eval().rows).toBe(3);
  });
});

describe('assignment', () => {
  test('reads a sparse or dense target before it writes it', () => {
    const rows = mostlyZeros(N, N, 3);
    const S = CompressedMatrix.from(rows);
    lw.addAssign(S, S.transpose());
    expect(S.toArray()).toEqual(zip((a, b) => a + b, rows, flip(rows)));
    const D = Matrix.from(rows);
    lw.assign(D, lw.asTriangular(D, { triangle: 'lower' }).transpose().add(D.transpose()));
    expect(D.toArray()).toEqual(flip(rows).map((row, i) => row.map((x, j) => (j >= i ? 2 * x : x))));
  });

  test('to a structured matrix over a Uint8ClampedArray clamps', () => {
    const pixels = new Uint8ClampedArray(3);
    const S = lw.SymmetricMatrix.wrap(pixels, 2);
    lw.assign(S, lw.SymmetricMatrix.wrap(Float64Array.of(300, 1.5, -4), 2));
    expect([...pixels]).toEqual([255, 2, 0]);
    S.set(1, 1, 256);
    lw.assign(S.row(0), [-1, 2.5]);
    expect([...pixels]).toEqual([0, 2, 255]);
  });

  test('of a sparse vector to a dense one converts, and clears the rest', () => {
    const v = CompressedVector.from([0, 300.5, 0, -2]);
    expect([...lw.assign(Uint8ClampedArray.of(7, 7, 7, 7), v)]).toEqual([0, 255, 0, 0]);
    expect(lw.subAssign([1, 1, 1, 1], v)).toEqual([1, -299.5, 1, 3]);
    expectError('SHAPE', () => lw.assign(new Float64Array(3), v));
  });

  test('serves the functions that change a target in place', () => {
    const v = CompressedVector.from([0, 3, 0, -2]);
    expect(v.reverse().toArray()).toEqual([-2, 0, 3, 0]);
    expect([v.sort().toArray(), v.nnz]).toEqual([[-2, 0, 0, 3], 2]);
    expect(CompressedMatrix.zeros(1, 2).fill(4).toArray()).toEqual([[4, 4]]);
  });

  test('by a compiled formula takes sparse arguments and targets', () => {
    const rows = mostlyZeros(N, N, 4);
    const S = CompressedMatrix.from(rows);
    const scaled = lw.compile((a, gain) => a.mul(gain.add(1)).div(a.maxAbs()));
    const expected = zip((x) => (2 * x) / 3, rows);
    expect(scaled(S, 1)).toBeInstanceOf(CompressedMatrix);
    expect(scaled(S, 1).toArray()).toEqual(expected);
    expect(scaled.into(CompressedMatrix.zeros(N, N), Matrix.from(rows), 1).toArray()).toEqual(expected);
  });
});

describe('a sparse matrix of order 10^6', () => {
  const n = 1e6;
  const S = lw.CoordinateMatrix.fromTriplets(n, n, [0, 5, n - 1], [n - 1, 5, 7], [3, -4, 12]);

  test('stays sparse through sums, scalings, norms and reductions', () => {
    expect(S.add(S.transpose()).mul(2).eval().nnz).toBe(5);
    expect(S.sub(lw.identity(n).mul(2)).eval().get(5, 5)).toBe(-6);
    expect(S.mul(lw.broadcastRows(Vector.full(n, 2), n)).sum()).toBe(22);
    expect([S.normFrobenius(), S.norm1(), S.min(), S.trace(), S.add(1).sum()]).toEqual([
      13,
      12,
      -4,
      -4,
      1e12 + 11,
    ]);
    expect([S.argmaxAbs(), S.at(-1), S.equals(S.mul(1)), S.allFinite()]).toEqual([[n - 1, 7], 0, true, true]);
    expect(S.std({ axis: 0 }).get(7)).toBeCloseTo(Math.sqrt(144 / n - (12 / n) ** 2), 15);
    expect(S.norm2({ axis: 1 }).get(5)).toBe(4);
  });

  test('is never made dense by accident', () => {
    const accidents = [
      () => S.add(1).eval(),
      () => S.exp().toArray(),
      () => S.toArray(),
      () => Matrix.from(S),
      () => S.map((x) => x).sum(),
      () => lw.addAssign(S, 1),
      () => S.fill(1),
      () => lw.inverse(S),
      () => lw.matmul(lw.identity(n), S).eval(),
      () => lw.outer(S.row(0), new Float64Array(n)).eval(),
    ];
    for (const accident of accidents) expectError('LIMIT', accident, /dense/);
    expect(S.nnz).toBe(3);
  });

  test('is explained without being read as dense', () => {
    expect(lw.explain(S.mul(2).add(S))).toMatch(/over the stored entries of a 1000000x1000000 matrix/);
    expect(lw.explain(lw.matmul(S, S).mul(2))).toMatch(/sparse product/);
    expect(lw.explain(lw.matmul(S, new Float64Array(n)))).toMatch(/^1 pass, 0 temporaries.*\n.*compressed/);
  });
});

describe('explain with a symmetric target', () => {
  const [x, y] = [Vector.from([1, 2, 3]), Vector.from([4, 5, 7])];
  const A = Matrix.from([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);

  test('shows a rank update as one pass over the triangle, and writes nothing', () => {
    const S = lw.SymmetricMatrix.zeros(3);
    const passes = (formula) => lw.explain(formula, S).replace(/, on \w+/, '');
    expect(passes(S.add(lw.outer(x, x).mul(2)))).toBe(
      '1 pass, 0 temporaries\npass 1: syr, 3x1 by 1x3, added to the stored triangle',
    );
    expect(passes(lw.matmul(A, lw.transpose(A)))).toBe(
      '1 pass, 0 temporaries\npass 1: syrk, 3x2 by 2x3, into the stored triangle',
    );
    expect(passes(S.mul(2).add(lw.outer(x, y)).add(lw.outer(y, x)))).toMatch(
      /^2 passes, 0 temporaries\n.*stored entries.*pass 2: syr2, /s,
    );
    expect([...S.data]).toEqual([0, 0, 0, 0, 0, 0]);
  });

  test('shows any other product in full', () => {
    const S = lw.SymmetricMatrix.zeros(3);
    expect(lw.explain(S.add(lw.outer(x, y)), S)).toMatch(/1 temporary.*\npass 1: ger/);
  });
});
