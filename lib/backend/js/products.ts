// A product is computed a block of `out` at a time, in float64 whatever the dtype.
import { type Complex, isComplex } from '../../core/dtype.ts';
import type { Multiplication, ProductTerm } from '../products.ts';
import { BLOCK, sumBlock } from './product-block.ts';

/** The rows and columns of `out` that are being computed. */
interface Block {
  readonly row: number;
  readonly col: number;
  readonly rows: number;
  readonly cols: number;
}

/** The sum of the terms over one block. A row has `BLOCK` entries, of which a complex element takes two. */
const total = new Float64Array(BLOCK * BLOCK);

/** `Routines.multiply` in plain JavaScript. */
export function multiply(job: Multiplication): void {
  const { out, terms, symmetry } = job;
  const triangle = job.triangle ?? (symmetry && 'lower');
  const side = isComplex(out.dtype) ? BLOCK / 2 : BLOCK;
  for (let row = 0; row < out.rows; row += side) {
    const end = triangle === 'lower' ? row + 1 : out.cols;
    for (let col = triangle === 'upper' ? row : 0; col < end; col += side) {
      const block = { row, col, rows: Math.min(side, out.rows - row), cols: Math.min(side, out.cols - col) };
      for (let i = 0; i < terms.length; i++) addTerm(terms[i], block, i === 0);
      storeBlock(job, block, triangle);
    }
  }
}

function addTerm(term: ProductTerm, { row, col, rows, cols }: Block, isFirst: boolean): void {
  const sums = sumBlock(term, row, col, rows, cols);
  const { re, im } = asComplex(term.alpha);
  const width = isComplex(term.a.dtype) ? 2 : 1;
  for (let i = 0; i < rows; i++) {
    for (let at = i * BLOCK, end = at + width * cols; at < end; at += width) {
      for (let part = 0; part < width; part++) {
        const scaled = scaledPart(re, im, sums[at + part], im === 0 ? 0 : sums[at + 1 - part], part);
        total[at + part] = isFirst ? scaled : total[at + part] + scaled;
      }
    }
  }
}

function storeBlock(job: Multiplication, block: Block, triangle: Multiplication['triangle']): void {
  const store = storer(job);
  const width = isComplex(job.out.dtype) ? 2 : 1;
  const isHermitian = job.symmetry === 'hermitian';
  const mirrors = job.symmetry !== undefined && job.triangle === undefined;
  for (let i = block.row; i < block.row + block.rows; i++) {
    const first = triangle === 'upper' ? Math.max(block.col, i) : block.col;
    const end = Math.min(block.col + block.cols, triangle === 'lower' ? i + 1 : job.out.cols);
    for (let j = first; j < end; j++) {
      const at = (i - block.row) * BLOCK + (j - block.col) * width;
      const im = width === 1 || (isHermitian && i === j) ? 0 : total[at + 1];
      store(i, j, total[at], im);
      if (mirrors && i !== j) store(j, i, total[at], isHermitian ? -im : im);
    }
  }
}

/** A function that sets element (i, j) of `out` to a value plus its share of the addend. */
function storer(job: Multiplication): (i: number, j: number, re: number, im: number) => void {
  const { out, addend } = job;
  const beta = asComplex(job.beta ?? 1);
  const to = out.memory.data;
  const width = isComplex(out.dtype) ? 2 : 1;
  return (i, j, re, im) => {
    let addedRe = -0;
    let addedIm = -0;
    if (addend) {
      const from = width * (addend.offset + i * addend.rowStride + j * addend.colStride);
      const oldRe = Number(addend.memory.data[from]);
      const oldIm = width === 2 ? Number(addend.memory.data[from + 1]) : 0;
      addedRe = scaledPart(beta.re, beta.im, oldRe, oldIm, 0);
      addedIm = scaledPart(beta.re, beta.im, oldIm, oldRe, 1);
    }
    const at = width * (out.offset + i * out.rowStride + j * out.colStride);
    to[at] = re + addedRe;
    if (width === 2) to[at + 1] = im + addedIm;
  };
}

/**
 * The real (0) or imaginary (1) part of a value times `re + im i`, from the value's same part and its other one.
 * A real factor scales each part alone, so that 1 leaves an infinity as it is.
 */
function scaledPart(re: number, im: number, same: number, other: number, part: number): number {
  if (im === 0) return re * same;
  return part === 0 ? re * same - im * other : re * same + im * other;
}

function asComplex(value: number | Complex): Complex {
  return typeof value === 'number' ? { re: value, im: 0 } : value;
}
