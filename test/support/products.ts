import { expect } from 'vitest';
import type { Multiplication } from '../../lib/backend/common/routines.generated.ts';
import { currentBackend } from '../../lib/backend/registry.ts';
import { layout, type Strided } from '../../lib/core/strided.ts';
import { availableBackends, withBackend } from '../../lib/index.ts';

export const PRODUCT_DTYPES = ['float64', 'float32', 'complex128', 'complex64'] as const;
export type ProductDType = (typeof PRODUCT_DTYPES)[number];

/** The row and column strides of each way of storing a matrix. The last two repeat elements. */
const STRIDES = {
  rows: (_rows, cols) => [cols, 1],
  columns: (rows) => [1, rows],
  paddedRows: (_rows, cols) => [cols + 3, 1],
  paddedColumns: (rows) => [1, rows + 5],
  spread: (_rows, cols) => [2 * cols + 1, 2],
  reversed: (_rows, cols) => [-cols, -1],
  upsideDown: (_rows, cols) => [-cols - 1, 1],
  sameRows: () => [0, 1],
  sameColumns: () => [1, 0],
};
export type Storage = keyof typeof STRIDES;
export const STORAGES = Object.keys(STRIDES) as Storage[];
export const WRITABLE_STORAGES = STORAGES.slice(0, -2);

export const widthOf = (dtype: string) => (dtype.startsWith('complex') ? 2 : 1);

let state = 1;
/** A whole number from 0 to below `count`, from a fixed sequence. */
export function draw(count: number): number {
  state = (Math.imul(state, 1664525) + 1013904223) | 0;
  return (state >>> 8) % count;
}
export const pick = <T>(choices: readonly T[]): T => choices[draw(choices.length)];
const smallInteger = () => draw(7) - 3;

/** A matrix with NaN between and around its elements. */
export function matrix(dtype: ProductDType, rows, cols, storage: Storage = 'rows', value = smallInteger) {
  const [rowStride, colStride] = STRIDES[storage](rows, cols);
  const [down, across] = [Math.max(rows - 1, 0) * rowStride, Math.max(cols - 1, 0) * colStride];
  const size = Math.abs(down) + Math.abs(across) + 3;
  const width = widthOf(dtype);
  const Type = dtype === 'float32' || dtype === 'complex64' ? Float32Array : Float64Array;
  const data = new Type(width * size).fill(Number.NaN);
  const offset = 1 - Math.min(down, 0) - Math.min(across, 0);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const at = width * (offset + i * rowStride + j * colStride);
      for (let part = 0; part < width; part++) data[at + part] = value();
    }
  }
  const memory = { data, size, growable: false };
  return layout({ dtype, memory }, { rank: 2, rows, cols }, offset, rowStride, colStride);
}

export const transposed = (x: Strided) =>
  layout(x, { rank: 2, rows: x.cols, cols: x.rows }, x.offset, x.colStride, x.rowStride);

/** A copy of a matrix that lies `elements` further into its memory. */
export function shifted(x: Strided, elements: number) {
  const old = x.memory.data as Float64Array;
  const data = new (old.constructor as Float64ArrayConstructor)(old.length + widthOf(x.dtype) * elements);
  data.set(old, data.length - old.length);
  const memory = { data, size: x.memory.size + elements, growable: false };
  return layout({ dtype: x.dtype, memory }, x, x.offset + elements, x.rowStride, x.colStride);
}

/** Where the real part of element (i, j) is. */
export const placeOf = (x: Strided, i, j) =>
  widthOf(x.dtype) * (x.offset + i * x.rowStride + j * x.colStride);

/** The real and the imaginary parts of a matrix, row after row. */
function partsOf(x: Strided, conjugate = false) {
  const [re, im] = [new Float64Array(x.rows * x.cols), new Float64Array(x.rows * x.cols)];
  const data = x.memory.data as Float64Array;
  for (let i = 0, n = 0; i < x.rows; i++) {
    for (let j = 0; j < x.cols; j++, n++) {
      const at = placeOf(x, i, j);
      re[n] = data[at];
      if (widthOf(x.dtype) === 2) im[n] = conjugate ? -data[at + 1] : data[at + 1];
    }
  }
  return { re, im };
}

function plainDot(x, xStart, y, yStart, count) {
  let sum = 0;
  for (let p = 0; p < count; p++) sum += x[xStart + p] * y[yStart + p];
  return sum;
}

/** All the memory of `out` as a job should leave it, by the definition of a product. */
function expectedMemory({ out, terms, addend, beta = 1, triangle }: Multiplication) {
  const memory = out.memory.data.slice() as Float64Array;
  const isComplex = widthOf(out.dtype) === 2;
  const factors = terms.map((term) => [
    partsOf(term.a, term.conjugateA),
    partsOf(transposed(term.b), term.conjugateB),
  ]);
  const old = addend && partsOf(addend);
  let [re, im] = [0, 0];
  const add = (scale, x, y) => {
    re += (scale.re ?? scale) * x - (scale.im ?? 0) * y;
    im += (scale.re ?? scale) * y + (scale.im ?? 0) * x;
  };
  for (let i = 0; i < out.rows; i++) {
    for (let j = triangle === 'upper' ? i : 0; j < (triangle === 'lower' ? i + 1 : out.cols); j++) {
      re = im = 0;
      for (let t = 0; t < terms.length; t++) {
        const [a, b] = factors[t];
        const k = terms[t].a.cols;
        const dot = (x, y) => plainDot(x, i * k, y, j * k, k);
        if (isComplex)
          add(terms[t].alpha, dot(a.re, b.re) - dot(a.im, b.im), dot(a.re, b.im) + dot(a.im, b.re));
        else add(terms[t].alpha, dot(a.re, b.re), 0);
      }
      if (old) add(beta, old.re[i * out.cols + j], old.im[i * out.cols + j]);
      memory[placeOf(out, i, j)] = re;
      if (isComplex) memory[placeOf(out, i, j) + 1] = im;
    }
  }
  return memory;
}

function describeJob({ out, terms, addend, ...rest }: Multiplication) {
  const shape = (x) => `${x.rows}x${x.cols} by ${x.rowStride},${x.colStride}`;
  const described = terms.map((term) => ({ ...term, a: shape(term.a), b: shape(term.b) }));
  const added = addend === out ? 'out' : addend && shape(addend);
  return JSON.stringify({ dtype: out.dtype, out: shape(out), terms: described, addend: added, ...rest });
}

/** Runs a job on each back end, and compares all the memory of `out` with a plain loop's. Zeros may differ in sign. */
export function expectExact(
  job: Multiplication,
  backends = availableBackends(),
  run = (routines) => routines.multiply(job),
) {
  const expected = expectedMemory(job);
  const data = job.out.memory.data as Float64Array;
  const before = data.slice();
  for (const name of backends) {
    data.set(before);
    withBackend(name, () => run(currentBackend().routines));
    const wrong = data.findIndex((x, at) => x !== expected[at] && !Object.is(x, expected[at]));
    if (wrong >= 0)
      expect(data[wrong], `entry ${wrong} on ${name} of ${describeJob(job)}`).toBe(expected[wrong]);
  }
}
