// Structured matrices in every form of storage, beside the plain matrices that they stand for.
import { expect } from 'vitest';
import {
  asBanded,
  asHermitian,
  asSymmetric,
  asTriangular,
  BandedMatrix,
  HermitianMatrix,
  SymmetricMatrix,
  TriangularMatrix,
} from '../../lib/index.ts';
import { type Dense, entryOf, isComplex, isSingle, random, read, stored, tabulate } from './dense.ts';

export interface Form {
  kind: 'triangular' | 'symmetric' | 'hermitian' | 'banded';
  options: { triangle?: string; unitDiagonal?: boolean; strict?: boolean; lower?: number; upper?: number };
}

export const CLASSES = {
  triangular: TriangularMatrix,
  symmetric: SymmetricMatrix,
  hermitian: HermitianMatrix,
  banded: BandedMatrix,
};
const ADAPTORS = {
  triangular: asTriangular,
  symmetric: asSymmetric,
  hermitian: asHermitian,
  banded: asBanded,
};
export const ORDERS = ['row-major', 'column-major'] as const;

const halves = (kind, more = {}): Form[] =>
  ['lower', 'upper'].map((triangle) => ({ kind, options: { triangle, ...more } }));
export const band = (lower, upper): Form => ({ kind: 'banded', options: { lower, upper } });
export const INVERTIBLE = [...halves('triangular'), ...halves('triangular', { unitDiagonal: true })];
export const MIRRORED = [...halves('symmetric'), ...halves('hermitian')];
export const FORMS = [
  ...INVERTIBLE,
  ...halves('triangular', { strict: true }),
  ...MIRRORED,
  band(0, 0),
  band(1, 0),
  band(2, 3),
  band(30, 21),
];

export const labelOf = (form: Form, ...more) =>
  `${form.kind} ${JSON.stringify(form.options)} ${more.join(' ')}`;

export function isStoredIn({ kind, options }: Form, i, j): boolean {
  if (kind === 'banded') return i - j <= options.lower && j - i <= options.upper;
  return i === j ? !options.unitDiagonal && !options.strict : i > j === (options.triangle === 'lower');
}

/** Where the BLAS keep element (i, j), by the formulas of their documentation, counted from 0. */
export function blasPosition({ kind, options }: Form, order, n, i, j): number {
  const { triangle, lower, upper } = options;
  if (kind === 'banded') {
    const lda = lower + upper + 1;
    return order === 'column-major' ? upper + i - j + j * lda : lower + j - i + i * lda;
  }
  if (order === 'column-major')
    return triangle === 'upper' ? i + (j * (j + 1)) / 2 : i + (j * (2 * n - j - 1)) / 2;
  return triangle === 'lower' ? j + (i * (i + 1)) / 2 : j + (i * (2 * n - i - 1)) / 2;
}

/** Seeded whole numbers from -3 to 3, whose sums and products are exact. */
export function integers(dtype, rows, cols, seed = 1): Dense {
  const a = random(dtype, rows, cols, seed);
  return { ...a, re: a.re.map((x) => Math.round(3 * x)), im: a.im.map((x) => Math.round(3 * x)) };
}

/** The matrix of `form` that stores its share of `a`. */
export function shapedAs(form: Form, a: Dense): Dense {
  return tabulate(a.rows, a.cols, (i, j) => {
    const at = i * a.cols + j;
    if (form.kind === 'hermitian' && i === j) return a.re[at];
    if (isStoredIn(form, i, j)) return entryOf(a, i, j);
    if (form.kind === 'symmetric') return entryOf(a, j, i);
    if (form.kind === 'hermitian') return [a.re[j * a.cols + i], -a.im[j * a.cols + i]];
    return Number(i === j && form.options.unitDiagonal === true);
  });
}

/** The two packed orders, and then an adaptor over each dense layout. */
export const STORAGES = 7;

/** `a` in the storage that `turn` selects, with NaN in every slot that must not be read. */
export function held(form: Form, a: Dense, dtype, turn = 0) {
  const imaginary = (i, j) => (form.kind === 'hermitian' && i === j ? NaN : a.im[i * a.cols + j]);
  const order = ORDERS[turn % STORAGES];
  if (order === undefined) {
    const half = tabulate(a.rows, a.cols, (i, j) =>
      isStoredIn(form, i, j) ? [a.re[i * a.cols + j], imaginary(i, j)] : [NaN, NaN],
    );
    return ADAPTORS[form.kind](stored(half, dtype, (turn % STORAGES) - 2), form.options);
  }
  const { lower, upper } = form.options;
  const slots =
    form.kind === 'banded'
      ? (lower + upper + 1) * (order === 'row-major' ? a.rows : a.cols)
      : (a.rows * (a.rows + 1)) / 2;
  const parts = isComplex(dtype) ? 2 : 1;
  const data = new (isSingle(dtype) ? Float32Array : Float64Array)(parts * slots).fill(NaN);
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.cols; j++) {
      if (!isStoredIn(form, i, j)) continue;
      const at = parts * blasPosition(form, order, a.rows, i, j);
      data[at] = a.re[i * a.cols + j];
      if (parts === 2) data[at + 1] = imaginary(i, j);
    }
  }
  const extents = form.kind === 'banded' ? [a.rows, a.cols] : [a.rows];
  return CLASSES[form.kind].wrap(data, ...extents, { ...form.options, order, dtype });
}

/** Asserts that a matrix, or a vector as a column, holds just `expected`. The sign of a zero does not count. */
export function expectHolds(actual, expected: Dense, label = '') {
  const got = read(actual);
  const differs = (x, y) => x !== y && !Object.is(x, y);
  const at = expected.re.findIndex((x, k) => differs(x, got.re[k]) || differs(expected.im[k], got.im[k]));
  expect([got.rows, got.cols, at], `${label}: ${got.re[at]} for ${expected.re[at]}`).toEqual([
    expected.rows,
    expected.cols,
    -1,
  ]);
}

export const transposeOf = (a: Dense) => tabulate(a.cols, a.rows, (i, j) => entryOf(a, j, i));
export const conjugateOf = (a: Dense) => ({ ...a, im: a.im.map((x) => -x) });
export const plus = (a: Dense, b: Dense) => ({
  ...a,
  re: a.re.map((x, k) => x + b.re[k]),
  im: a.im.map((x, k) => x + b.im[k]),
});
