// SpMV and SpMM, as Sparse BLAS usmm: a column of the result at a time, summed in float64 whatever the dtype.

import type { Compressed } from '../../core/compressed.ts';
import { type Complex, isComplex, widthOf } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import { asComplex } from '../../core/value.ts';
import type { CompressedProduct } from '../common/routines.generated.ts';
import { allocateDoubles } from '../common/unaligned.ts';

/** The array behind a float or complex dtype. */
export type Floats = Float32Array | Float64Array;

/** A column of a dense matrix, counted in entries of its array. */
export interface Column {
  readonly data: Floats;
  readonly origin: number;
  readonly step: number;
}

/** The longest array of sums that is kept for the next call. */
const MOST_KEPT = 2 ** 21;

let kept: Floats = new Float64Array(0);

/** The array behind storage of a float or complex dtype. */
export function floatsOf(storage: Strided): Floats {
  // The routines are given no other dtypes.
  return storage.memory.data as Floats;
}

/** Column `j` of a matrix. */
export function columnAt(matrix: Strided, j: number): Column {
  const width = widthOf(matrix.dtype);
  const origin = width * (matrix.offset + j * matrix.colStride);
  return { data: floatsOf(matrix), origin, step: width * matrix.rowStride };
}

/** `count` float64 zeros, which are valid until the next call. */
export function zeroSums(count: number): Floats {
  if (count <= kept.length) return kept.fill(0, 0, count);
  const sums = allocateDoubles('matmul', count);
  if (count <= MOST_KEPT) kept = sums;
  return sums;
}

/** `Routines.multiplyCompressed`. */
export function multiplyCompressed(job: CompressedProduct): void {
  const { out, a, b, addend } = job;
  const [alpha, beta] = [asComplex(job.alpha), asComplex(job.beta ?? 1)];
  for (let j = 0; j < out.cols; j++) {
    const [x, y, added] = [columnAt(b, j), columnAt(out, j), addend && columnAt(addend, j)];
    if (isComplex(a.dtype)) {
      const sums = zeroSums(2 * out.rows);
      sumComplexes(sums, a, x, job.conjugateA ? -1 : 1);
      storeComplexes(y, out.rows, sums, alpha, added, beta);
    } else {
      const sums = zeroSums(out.rows);
      (a.order === 'row-major' ? sumRows : sumColumns)(sums, a, x);
      storeReals(y, out.rows, sums, alpha.re, added, beta.re);
    }
  }
}

function sumRows(sums: Floats, a: Compressed, { data, origin, step }: Column): void {
  const { indptr, indices, rows } = a;
  const values = floatsOf(a.values);
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (const end = indptr[i + 1]; k < end; k++) sum += values[k] * data[origin + step * indices[k]];
    sums[i] = sum;
  }
}

function sumColumns(sums: Floats, a: Compressed, { data, origin, step }: Column): void {
  const { indptr, indices, cols } = a;
  const values = floatsOf(a.values);
  for (let j = 0, k = 0; j < cols; j++) {
    const x = data[origin + step * j];
    for (const end = indptr[j + 1]; k < end; k++) sums[indices[k]] += values[k] * x;
  }
}

/** The imaginary parts of `a` count `sign` times. */
function sumComplexes(sums: Floats, a: Compressed, { data, origin, step }: Column, sign: number): void {
  const { indptr, indices } = a;
  const values = floatsOf(a.values);
  const isByRows = a.order === 'row-major';
  for (let outer = 0, k = 0; outer < indptr.length - 1; outer++) {
    for (const end = indptr[outer + 1]; k < end; k++) {
      const to = 2 * (isByRows ? outer : indices[k]);
      const from = origin + step * (isByRows ? indices[k] : outer);
      const re = values[2 * k];
      const im = sign * values[2 * k + 1];
      sums[to] += re * data[from] - im * data[from + 1];
      sums[to + 1] += re * data[from + 1] + im * data[from];
    }
  }
}

function storeReals(
  { data, origin, step }: Column,
  count: number,
  sums: Floats,
  alpha: number,
  added: Column | undefined,
  beta: number,
): void {
  for (let i = 0; i < count; i++) {
    const share = added ? beta * added.data[added.origin + added.step * i] : -0;
    data[origin + step * i] = alpha * sums[i] + share;
  }
}

function storeComplexes(
  { data, origin, step }: Column,
  count: number,
  sums: Floats,
  alpha: Complex,
  added: Column | undefined,
  beta: Complex,
): void {
  for (let i = 0; i < count; i++) {
    let re = partOfProduct(alpha, sums[2 * i], -sums[2 * i + 1]);
    let im = partOfProduct(alpha, sums[2 * i + 1], sums[2 * i]);
    if (added) {
      const at = added.origin + added.step * i;
      re += partOfProduct(beta, added.data[at], -added.data[at + 1]);
      im += partOfProduct(beta, added.data[at + 1], added.data[at]);
    }
    data[origin + step * i] = re;
    data[origin + step * i + 1] = im;
  }
}

/** A part of `scale * z`, from that part of z and of i z. A real scale leaves an infinity's other part alone. */
function partOfProduct({ re, im }: Complex, part: number, partOfIz: number): number {
  return im === 0 ? re * part : re * part + im * partOfIz;
}
