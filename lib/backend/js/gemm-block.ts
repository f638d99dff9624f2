// The packing and micro-kernel of gemm. Both factors are packed so that the depth runs along memory. A complex
// product becomes a real one of twice the depth: (x + iy)(u + iv) is the row (x, y) times the columns (u, -v) and (v, u).
import { widthOf } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { ProductTerm } from '../common/routines.generated.ts';

/** The side of a block, in real numbers. */
export const BLOCK = 128;

/** Nine sums and their factors fit the registers that V8 has on x86-64. */
const TILE = 3;

// The system provides the pages of these only once they are used.
const left = new Float64Array(BLOCK * BLOCK);
const right = new Float64Array(BLOCK * BLOCK);
const sums = new Float64Array(BLOCK * BLOCK);

/** A block of `a * b`, without alpha, in rows of `BLOCK` entries. It is valid until the next call. */
export function sumBlock(
  term: ProductTerm,
  row: number,
  col: number,
  rows: number,
  cols: number,
): Float64Array {
  const { a, b } = term;
  const width = widthOf(a.dtype);
  for (let i = 0; i < rows; i++) sums.fill(0, i * BLOCK, i * BLOCK + width * cols);
  if (width === 1 && rows === 1) {
    sumRow(a, b, row, col, cols);
    return sums;
  }
  for (let start = 0; start < a.cols; start += BLOCK / width) {
    const depth = Math.min(BLOCK / width, a.cols - start);
    for (let i = 0; i < rows; i++) {
      const from = a.offset + (row + i) * a.rowStride + start * a.colStride;
      if (width === 1) copyReal(left, i * BLOCK, a, from, a.colStride, depth);
      else copyComplex(left, i * BLOCK, a, from, a.colStride, depth, term.conjugateA ? -1 : 1);
    }
    for (let j = 0; j < cols; j++) {
      const from = b.offset + (col + j) * b.colStride + start * b.rowStride;
      if (width === 1) copyReal(right, j * BLOCK, b, from, b.rowStride, depth);
      else {
        copyComplex(right, 2 * j * BLOCK, b, from, b.rowStride, depth, term.conjugateB ? 1 : -1);
        addImaginaryColumn(2 * j * BLOCK, depth);
      }
    }
    accumulate(rows, width * cols, width * depth);
  }
  return sums;
}

/** One row uses each element of `b` once, so nothing is copied. Four of its columns are read at a time. */
function sumRow(a: Strided, b: Strided, row: number, col: number, cols: number): void {
  const [x, y] = [a.memory.data, b.memory.data];
  const { rowStride: down, colStride: across } = b;
  const { cols: depth, colStride: step } = a;
  for (let j = 0; j < cols; j += 4) {
    // Past the last column that column is summed again, into entries that nobody reads.
    const second = Math.min(1, cols - 1 - j) * across;
    const third = Math.min(2, cols - 1 - j) * across;
    const fourth = Math.min(3, cols - 1 - j) * across;
    let from = a.offset + row * a.rowStride;
    let at = b.offset + (col + j) * across;
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let p = 0; p < depth; p++, from += step, at += down) {
      const factor = Number(x[from]);
      s0 += factor * Number(y[at]);
      s1 += factor * Number(y[at + second]);
      s2 += factor * Number(y[at + third]);
      s3 += factor * Number(y[at + fourth]);
    }
    sums[j] = s0;
    sums[j + 1] = s1;
    sums[j + 2] = s2;
    sums[j + 3] = s3;
  }
}

function copyReal(to: Float64Array, at: number, x: Strided, from: number, step: number, count: number): void {
  const { data } = x.memory;
  for (let p = 0; p < count; p++) to[at + p] = Number(data[from + p * step]);
}

function copyComplex(
  to: Float64Array,
  at: number,
  x: Strided,
  from: number,
  step: number,
  count: number,
  sign: number,
): void {
  const { data } = x.memory;
  for (let p = 0; p < count; p++) {
    to[at + 2 * p] = Number(data[2 * (from + p * step)]);
    to[at + 2 * p + 1] = sign * Number(data[2 * (from + p * step) + 1]);
  }
}

/** Follows the column of (u, -v) that starts at `at` with the one of (v, u). */
function addImaginaryColumn(at: number, count: number): void {
  for (let p = at; p < at + 2 * count; p += 2) {
    right[BLOCK + p] = -right[p + 1];
    right[BLOCK + p + 1] = right[p];
  }
}

function accumulate(rows: number, cols: number, depth: number): void {
  const tiledRows = rows - (rows % TILE);
  const tiledCols = cols - (cols % TILE);
  for (let i = 0; i < tiledRows; i += TILE) {
    for (let j = 0; j < tiledCols; j += TILE) addTile(i * BLOCK, j * BLOCK, i * BLOCK + j, depth);
  }
  for (let i = 0; i < rows; i++) {
    for (let j = i < tiledRows ? tiledCols : 0; j < cols; j++) {
      let sum = 0;
      for (let p = 0; p < depth; p++) sum += left[i * BLOCK + p] * right[j * BLOCK + p];
      sums[i * BLOCK + j] += sum;
    }
  }
}

function addTile(leftStart: number, rightStart: number, at: number, depth: number): void {
  let s00 = 0;
  let s01 = 0;
  let s02 = 0;
  let s10 = 0;
  let s11 = 0;
  let s12 = 0;
  let s20 = 0;
  let s21 = 0;
  let s22 = 0;
  for (let p = leftStart, q = rightStart; p < leftStart + depth; p++, q++) {
    const b0 = right[q];
    const b1 = right[q + BLOCK];
    const b2 = right[q + 2 * BLOCK];
    let a = left[p];
    s00 += a * b0;
    s01 += a * b1;
    s02 += a * b2;
    a = left[p + BLOCK];
    s10 += a * b0;
    s11 += a * b1;
    s12 += a * b2;
    a = left[p + 2 * BLOCK];
    s20 += a * b0;
    s21 += a * b1;
    s22 += a * b2;
  }
  addRow(at, s00, s01, s02);
  addRow(at + BLOCK, s10, s11, s12);
  addRow(at + 2 * BLOCK, s20, s21, s22);
}

function addRow(at: number, first: number, second: number, third: number): void {
  sums[at] += first;
  sums[at + 1] += second;
  sums[at + 2] += third;
}
