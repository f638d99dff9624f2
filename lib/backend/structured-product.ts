// The product of a structured matrix and a dense one, on any back end's kernels.
import { alongRows, runsAlongRows } from '../core/bands.ts';
import { part, transposed } from '../core/matrix-views.ts';
import { matrixShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { isMirrored } from '../core/structured.ts';
import type { BandProduct, Multiplication } from './common/routines.generated.ts';
import { withUnitStride } from './new-band.ts';
import { panelsOf, suitsPanels, unpacked } from './panels.ts';
import { currentBackend } from './registry.ts';
import { newStorage } from './storage.ts';

/** Every product of a packed or banded matrix and a dense one: on the band's own kernels, or panel by panel. */
export function multiplyStructured(job: BandProduct): void {
  // The zeros that fill out a panel would turn an infinity into NaN.
  if (suitsPanels(job.a, job.b.cols) && isAllFinite(job.b)) multiplyByPanels(job);
  else currentBackend().routines.multiplyBand({ ...job, a: withUnitStride('matmul', job.a) });
}

function multiply(job: Multiplication): void {
  currentBackend().routines.multiply(job);
}

/** Whether a dense matrix holds no infinity and no NaN, which is when zeros times it are zeros. */
export function isAllFinite(b: Strided): boolean {
  const zeros = (size: number): Strided => newStorage('matmul', b.dtype, matrixShape(1, size));
  const out = zeros(b.cols);
  multiply({ out, terms: [{ alpha: 1, a: zeros(b.rows), b }] });
  return out.memory.data.every((sum) => sum === 0);
}

function multiplyByPanels(job: BandProduct): void {
  const { out, alpha, a, b, addend, beta } = job;
  const isHermitian = a.rest === 'hermitian';
  // The transpose of a symmetric matrix is itself, and that of a hermitian one is its conjugate.
  const isTransposed = !runsAlongRows(a) && !isMirrored(a);
  const isConjugated = job.conjugateA !== (isHermitian && !runsAlongRows(a));
  const addProduct = (panel: Strided, top: number, left: number, conjugateA: boolean): void => {
    const sums = part(out, top, 0, panel.rows);
    const terms = [{ alpha, a: panel, conjugateA, b: part(b, left, 0, panel.cols) }];
    multiply({ out: sums, terms, addend: sums });
  };

  // A product of no depth leaves the addend's share, or zeros.
  const empty = { alpha: 1, a: part(out, 0, 0, out.rows, 0), b: part(b, 0, 0, 0) };
  multiply({ out, terms: [empty], addend, beta });
  for (const panel of panelsOf(alongRows(a))) {
    const dense = unpacked(panel);
    if (!isTransposed) addProduct(dense, panel.top, panel.left, isConjugated);
    if (isTransposed || (isMirrored(a) && !panel.isDiagonal)) {
      addProduct(transposed(dense), panel.left, panel.top, isConjugated !== isHermitian);
    }
  }
}
