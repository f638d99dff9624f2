// BLAS gemm, a block of `out` at a time, in float64 whatever the dtype.

import { type Complex, isComplex, widthOf } from '../../core/dtype.ts';
import { transposed } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { asComplex } from '../../core/value.ts';
import type { Multiplication, ProductTerm } from '../common/routines.generated.ts';
import { BLOCK, sumBlock } from './gemm-block.ts';

/** The rows and columns of `out` that are being computed. */
interface Block {
  readonly row: number;
  readonly col: number;
  readonly rows: number;
  readonly cols: number;
}

/** Where sums go: `out = sums + beta * addend`, with the sums' imaginary parts times `sign`. */
interface Destination {
  readonly out: Strided;
  readonly addend: Strided | undefined;
  readonly beta: Complex;
  readonly sign: number;
}

/** The sum of the terms over one block. A row has `BLOCK` entries, of which a complex element takes two. */
const total = new Float64Array(BLOCK * BLOCK);

/** `Routines.multiply`. */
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
  const entries = isComplex(term.a.dtype) ? 2 * cols : cols;
  for (let start = 0; start < rows * BLOCK; start += BLOCK) {
    for (let at = start; at < start + entries; at++) {
      // A real factor scales each part alone, so that 1 leaves an infinity as it is.
      const scaled = im === 0 ? re * sums[at] : re * sums[at] + (at % 2 ? im : -im) * sums[at ^ 1];
      total[at] = isFirst ? scaled : total[at] + scaled;
    }
  }
}

function storeBlock(job: Multiplication, block: Block, triangle: Multiplication['triangle']): void {
  const { out, addend, symmetry } = job;
  const width = widthOf(out.dtype);
  const store = width === 1 ? storeReals : storeComplexes;
  const direct = { out, addend, beta: asComplex(job.beta ?? 1), sign: 1 };
  const mirror = symmetry && !job.triangle && mirrorOf(direct, symmetry === 'hermitian' ? -1 : 1);
  for (let i = block.row; i < block.row + block.rows; i++) {
    const first = triangle === 'upper' ? Math.max(block.col, i) : block.col;
    const end = Math.min(block.col + block.cols, triangle === 'lower' ? i + 1 : out.cols);
    const origin = (i - block.row) * BLOCK - block.col * width;
    // Rounding may leave something of an imaginary part that is zero by definition.
    if (width === 2 && symmetry === 'hermitian' && block.row === block.col) total[origin + 2 * i + 1] = 0;
    store(direct, i, first, end, origin);
    if (mirror) store(mirror, i, first, Math.min(end, i), origin);
  }
}

function mirrorOf({ out, addend, beta }: Destination, sign: number): Destination {
  return { out: transposed(out), addend: addend && transposed(addend), beta, sign };
}

/** Writes the columns from `first` to below `end` of row `i`, whose column 0 would be at `total[origin]`. */
function storeReals(to: Destination, i: number, first: number, end: number, origin: number): void {
  const { out, addend = out } = to;
  const [target, added] = [out.memory.data, addend.memory.data];
  const outRow = out.offset + i * out.rowStride;
  const addendRow = addend.offset + i * addend.rowStride;
  const beta = to.beta.re;
  for (let j = first; j < end; j++) {
    const share = to.addend ? beta * Number(added[addendRow + j * addend.colStride]) : -0;
    target[outRow + j * out.colStride] = total[origin + j] + share;
  }
}

function storeComplexes(to: Destination, i: number, first: number, end: number, origin: number): void {
  const { out, addend, beta, sign } = to;
  for (let j = first; j < end; j++) {
    let re = total[origin + 2 * j];
    let im = sign * total[origin + 2 * j + 1];
    if (addend) {
      const from = 2 * (addend.offset + i * addend.rowStride + j * addend.colStride);
      const x = Number(addend.memory.data[from]);
      const y = Number(addend.memory.data[from + 1]);
      re += beta.im === 0 ? beta.re * x : beta.re * x - beta.im * y;
      im += beta.im === 0 ? beta.re * y : beta.re * y + beta.im * x;
    }
    const at = 2 * (out.offset + i * out.rowStride + j * out.colStride);
    out.memory.data[at] = re;
    out.memory.data[at + 1] = im;
  }
}
