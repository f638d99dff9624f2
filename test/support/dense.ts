// Plain complex matrices in float64, by which the solvers' results are judged.
import { expect } from 'vitest';
import { assign, Matrix, type MatrixSpan, range, strided } from '../../lib/index.ts';

export const FACTOR_DTYPES = ['float64', 'float32', 'complex128', 'complex64'] as const;
export const isComplex = (dtype: string) => dtype.startsWith('complex');
export const isSingle = (dtype: string) => dtype === 'float32' || dtype === 'complex64';
export const epsilonOf = (dtype: string) => (isSingle(dtype) ? 2 ** -23 : 2 ** -52);

export interface Dense {
  rows: number;
  cols: number;
  re: Float64Array;
  im: Float64Array;
}

export function tabulate(rows, cols, entry: (i: number, j: number) => number | number[]): Dense {
  const [re, im] = [new Float64Array(rows * cols), new Float64Array(rows * cols)];
  for (let at = 0; at < rows * cols; at++) {
    const value = entry(Math.floor(at / cols), at % cols);
    if (typeof value === 'number') re[at] = value;
    else {
      re[at] = value[0];
      im[at] = value[1];
    }
  }
  return { rows, cols, re, im };
}

export const entryOf = (a: Dense, i, j) => [a.re[i * a.cols + j], a.im[i * a.cols + j]];
export const eye = (rows, cols = rows) => tabulate(rows, cols, (i, j) => Number(i === j));
export const scaled = (a: Dense, by) => ({ ...a, re: a.re.map((x) => x * by), im: a.im.map((x) => x * by) });
export const adjointOf = (a: Dense) =>
  tabulate(a.cols, a.rows, (i, j) => [a.re[j * a.cols + i], -a.im[j * a.cols + i]]);

/** Seeded values in [-1, 1) that float32 holds exactly. */
export function random(dtype: string, rows, cols, seed = 1): Dense {
  let state = Math.imul(seed + 1000 * rows + 77 * cols, 0x9e3779b9);
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >> 8) / 2 ** 23;
  };
  return tabulate(rows, cols, () => (isComplex(dtype) ? [next(), next()] : next()));
}

/** A Hermitian matrix that its diagonal makes positive definite. */
export function definite(dtype: string, n): Dense {
  const a = random(dtype, n, n);
  const below = tabulate(n, n, (i, j) => (i > j ? entryOf(a, i, j) : 0));
  const above = adjointOf(below);
  return tabulate(n, n, (i, j) =>
    i === j ? 2 + Math.ceil(2 * Math.sqrt(n)) : entryOf(i > j ? below : above, i, j),
  );
}

export function times(a: Dense, b: Dense): Dense {
  expect(a.cols).toBe(b.rows);
  const n = b.cols;
  const [re, im] = [new Float64Array(a.rows * n), new Float64Array(a.rows * n)];
  for (let i = 0; i < a.rows; i++) {
    for (let k = 0; k < a.cols; k++) {
      const x = a.re[i * a.cols + k];
      const y = a.im[i * a.cols + k];
      for (let j = 0; j < n; j++) {
        re[i * n + j] += x * b.re[k * n + j] - y * b.im[k * n + j];
        im[i * n + j] += x * b.im[k * n + j] + y * b.re[k * n + j];
      }
    }
  }
  return { rows: a.rows, cols: n, re, im };
}

export function minus(a: Dense, b: Dense): Dense {
  expect([a.rows, a.cols]).toEqual([b.rows, b.cols]);
  return { ...a, re: a.re.map((x, at) => x - b.re[at]), im: a.im.map((x, at) => x - b.im[at]) };
}

export function norm1(a: Dense): number {
  const sums = new Float64Array(a.cols);
  for (let at = 0; at < a.re.length; at++) sums[at % a.cols] += Math.sqrt(a.re[at] ** 2 + a.im[at] ** 2);
  return Math.max(0, ...sums);
}

/** The elements of a matrix, or of a vector as a column. */
export function read(x): Dense {
  const values = x.toArray();
  const isVector = x.rows === undefined;
  return tabulate(isVector ? x.length : x.rows, isVector ? 1 : x.cols, (i, j) => {
    const value = isVector ? values[i] : values[i][j];
    return typeof value === 'number' ? value : [value.re, value.im];
  });
}

function blank(dtype, rows, cols, order = 'row-major') {
  const data = new (isSingle(dtype) ? Float32Array : Float64Array)(rows * cols * (isComplex(dtype) ? 2 : 1));
  return Matrix.wrap(data.fill(Number.NaN), rows, cols, { dtype, order } as never) as MatrixSpan;
}

/** Each way of storing a matrix, with NaN in whatever lies between its elements. */
const LAYOUTS = {
  'row-major': (dtype, m, n) => blank(dtype, m, n),
  'column-major': (dtype, m, n) => blank(dtype, m, n, 'column-major'),
  block: (dtype, m, n) => blank(dtype, m + 2, n + 3).view(range(1, m + 1), range(2, n + 2)),
  spread: (dtype, m, n) => blank(dtype, 2 * m + 1, 3 * n + 1).view(strided(1, 2, m), strided(0, 3, n)),
  reversed: (dtype, m, n) =>
    blank(dtype, m + 1, n + 1, 'column-major').view(strided(m, -1, m), strided(n, -1, n)),
};
export const LAYOUT_NAMES = Object.keys(LAYOUTS);

/** `a` as a writable matrix, in the layout that `turn` comes round to. */
export function stored(a: Dense, dtype: string, turn = 0): MatrixSpan {
  const source = blank(dtype, a.rows, a.cols) as Matrix;
  const [data, parts] = [source.data as Float64Array, isComplex(dtype) ? 2 : 1];
  for (let at = 0; at < a.re.length; at++) {
    data[parts * at] = a.re[at];
    if (parts === 2) data[2 * at + 1] = a.im[at];
  }
  return assign(LAYOUTS[LAYOUT_NAMES[turn % LAYOUT_NAMES.length]](dtype, a.rows, a.cols), source);
}

/**
 * Asserts that a residual, divided by `scale` and by the rounding of `dtype`, is small. LAPACK's tests allow 30 for the
 * same ratios.
 */
export function expectSmall(residual: Dense, scale: number, dtype: string, label = '') {
  const size = norm1(residual);
  const ratio = size === 0 ? 0 : size / scale / epsilonOf(dtype);
  expect(ratio, `${dtype} ${residual.rows}x${residual.cols} ${label}`).toBeLessThan(10);
}

/** Asserts `|a x - b| / (|a| |x|)` is a few roundings. */
export function expectSolves(a: Dense, x: Dense, b: Dense, dtype: string, label = '') {
  expectSmall(minus(times(a, x), b), norm1(a) * norm1(x), dtype, label);
}

/** Asserts exact zeros on the other side of the diagonal. */
export function expectTriangular(a: Dense, triangle: 'lower' | 'upper') {
  const isOutside = (i, j) => (triangle === 'lower' ? j > i : j < i);
  expect(norm1(tabulate(a.rows, a.cols, (i, j) => (isOutside(i, j) ? entryOf(a, i, j) : 0)))).toBe(0);
}

/** Every small size, and those around the edges of vectors, panels and blocks. */
export const SIZES = [0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 48, 49, 63, 64, 65, 97, 129];
