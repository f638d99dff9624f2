// Products and updates of packed and banded matrices, as BLAS gbmv, sbmv, spmv, spr and spr2, summed in float64.

import { alongRows, endOfRow, runsAlongRows, startOfRow } from '../../core/bands.ts';
import { type Complex, isComplex } from '../../core/dtype.ts';
import { Grid } from '../../core/grid.ts';
import { partsOf, type Strided } from '../../core/strided.ts';
import { isMirrored, type Structured, storedAt } from '../../core/structured.ts';
import type { BandProduct } from '../common/routines.generated.ts';
import { allocateDoubles } from '../common/unaligned.ts';

/** `Routines.multiplyBand`. */
export function multiplyBand(job: BandProduct): void {
  const a = alongRows(job.a);
  const [out, b, addend] = [new Grid(job.out), new Grid(job.b), job.addend && new Grid(job.addend)];
  const isTransposed = !runsAlongRows(job.a);
  // conj(A) x is conj(A conj(x)), and the transpose of a hermitian matrix is its conjugate.
  const sign = job.conjugateA !== (isTransposed && a.rest === 'hermitian') ? -1 : 1;
  const width = out.isComplex ? 2 : 1;
  const [x, sums] = [allocateDoubles('matmul', width * b.rows), allocateDoubles('matmul', width * out.rows)];
  for (let col = 0; col < out.cols; col++) {
    for (let j = 0; j < b.rows; j++) {
      x[width * j] = b.re(j, col);
      if (width === 2) x[2 * j + 1] = sign * b.im(j, col);
    }
    if (a.rest === 'unit') sums.set(x);
    else sums.fill(0);
    (width === 1 ? sweepReals : sweepComplexes)(sums, a, x, isTransposed && !isMirrored(a));
    for (let i = 0; i < out.rows; i++) {
      const sum = times(job.alpha, sums[width * i], width === 2 ? sign * sums[2 * i + 1] : 0);
      const share = addend && times(job.beta ?? 1, addend.re(i, col), addend.im(i, col));
      out.set(i, col, sum.re + (share?.re ?? -0), sum.im + (share?.im ?? -0));
    }
  }
}

/** `Routines.updateBand`. */
export function updateBand(band: Structured, left: Strided, right: Strided, adds: boolean): void {
  const a = alongRows(band);
  const [u, v] = (runsAlongRows(band) ? [left, right] : [right, left]).map((factor) => new Grid(factor));
  const [data, hasParts] = [partsOf(a), isComplex(a.dtype)];
  for (let i = 0; i < a.rows; i++) {
    const [origin, end] = [storedAt(a, i, 0), endOfRow(a, i)];
    for (let j = startOfRow(a, i); j < end; j++) {
      const at = hasParts ? 2 * (origin + j) : origin + j;
      let re = adds ? data[at] : 0;
      let im = adds && hasParts ? data[at + 1] : 0;
      for (let k = 0; k < u.rows; k++) {
        re += u.re(k, i) * v.re(k, j) - u.im(k, i) * v.im(k, j);
        if (hasParts) im += u.re(k, i) * v.im(k, j) + u.im(k, i) * v.re(k, j);
      }
      data[at] = re;
      if (hasParts) data[at + 1] = im;
    }
  }
}

/** Adds the product of `x` by `a`, or by its transpose, leaving out a unit diagonal. */
function sweepReals(sums: Float64Array, a: Structured, x: Float64Array, isTransposed: boolean): void {
  const [data, hasImage] = [partsOf(a), isMirrored(a)];
  for (let i = 0; i < a.rows; i++) {
    const origin = storedAt(a, i, 0);
    const first = startOfRow(a, i);
    const end = endOfRow(a, i);
    if (!isTransposed) {
      let dot = 0;
      for (let j = first; j < end; j++) dot += data[origin + j] * x[j];
      sums[i] += dot;
    }
    if (!isTransposed && !hasImage) continue;
    for (let j = first; j < end; j++) if (isTransposed || j !== i) sums[j] += data[origin + j] * x[i];
  }
}

function sweepComplexes(sums: Float64Array, a: Structured, x: Float64Array, isTransposed: boolean): void {
  const [data, hasImage, isHermitian] = [partsOf(a), isMirrored(a), a.rest === 'hermitian'];
  const add = (i: number, j: number, re: number, im: number): void => {
    sums[2 * i] += re * x[2 * j] - im * x[2 * j + 1];
    sums[2 * i + 1] += re * x[2 * j + 1] + im * x[2 * j];
  };
  for (let i = 0; i < a.rows; i++) {
    const origin = storedAt(a, i, 0);
    for (let j = startOfRow(a, i), end = endOfRow(a, i); j < end; j++) {
      const re = data[2 * (origin + j)];
      const im = isHermitian && j === i ? 0 : data[2 * (origin + j) + 1];
      if (!isTransposed) add(i, j, re, im);
      if (isTransposed || (hasImage && j !== i)) add(j, i, re, isHermitian ? -im : im);
    }
  }
}

/** A real scale multiplies each part alone, so that 1 leaves an infinity as it is. */
function times(scale: number | Complex, re: number, im: number): Complex {
  const x = typeof scale === 'number' ? scale : scale.re;
  const y = typeof scale === 'number' ? 0 : scale.im;
  return { re: y === 0 ? x * re : x * re - y * im, im: y === 0 ? x * im : x * im + y * re };
}
