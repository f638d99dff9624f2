// Updates of rank 1, 2, k and 2k (BLAS spr, spr2, syrk, syr2k and their hermitian forms) on one stored triangle.

import type { ProductTerm } from '../backend/common/routines.generated.ts';
import { panelsOf, repack, unpacked } from '../backend/panels.ts';
import { currentBackend } from '../backend/registry.ts';
import { newStorage } from '../backend/storage.ts';
import { alongRows, makeDiagonalReal, runsAlongRows } from '../core/bands.ts';
import { Grid } from '../core/grid.ts';
import { part } from '../core/matrix-views.ts';
import { matrixShape } from '../core/shape.ts';
import { transposeOfTerm } from '../core/store.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { isMirrored, type Structured } from '../core/structured.ts';
import { asComplex } from '../core/value.ts';

/** Whether `a` stores a whole triangle that stands for its mirror image too. */
export function takesUpdates(a: Structured): boolean {
  return isMirrored(a) && a.high - a.low >= a.rows - 1;
}

/** Adds the sum of `terms` to the stored triangle, or overwrites the triangle with it. */
export function updateTriangle(
  caller: string,
  a: Structured,
  terms: readonly ProductTerm[],
  adds: boolean,
): void {
  for (const term of terms) for (const factor of [term.a, term.b]) requireLive(caller, factor);
  if (terms.every((term) => term.a.cols === 1) && alongRows(a).colStride === 1) {
    const [u, v] = rowsOfFactors(caller, terms);
    currentBackend().routines.updateBand(a, u, v, adds);
  } else {
    updateByPanels(alongRows(a), runsAlongRows(a) ? terms : terms.map(transposeOfTerm), adds);
  }
  if (a.rest === 'hermitian') makeDiagonalReal(a);
}

/** The vectors of outer products as contiguous rows, conjugated as asked, and the left ones scaled. */
function rowsOfFactors(caller: string, terms: readonly ProductTerm[]): readonly [Strided, Strided] {
  const [rank, n] = [terms.length, terms[0].a.rows];
  const rows = newStorage(caller, terms[0].a.dtype, matrixShape(2 * rank, n));
  const out = new Grid(rows);
  for (const [k, { alpha, a, b, conjugateA, conjugateB }] of terms.entries()) {
    const [left, right] = [new Grid(a), new Grid(b)];
    const { re, im } = asComplex(alpha);
    for (let i = 0; i < n; i++) {
      const x = left.re(i, 0);
      const y = conjugateA ? -left.im(i, 0) : left.im(i, 0);
      if (im === 0) out.set(k, i, re * x, re * y);
      else out.set(k, i, re * x - im * y, re * y + im * x);
      out.set(rank + k, i, right.re(0, i), conjugateB ? -right.im(0, i) : right.im(0, i));
    }
  }
  return [part(rows, 0, 0, rank), part(rows, rank, 0)];
}

function updateByPanels(a: Structured, terms: readonly ProductTerm[], adds: boolean): void {
  const half = a.high <= 0 ? 'lower' : 'upper';
  for (const panel of panelsOf({ ...a, rest: 'zero' })) {
    const out = unpacked(panel);
    const pieces = terms.map((term) => ({
      ...term,
      a: part(term.a, panel.top, 0, out.rows),
      b: part(term.b, 0, panel.left, term.b.rows, out.cols),
    }));
    const triangle = panel.isDiagonal ? half : undefined;
    currentBackend().routines.multiply({ out, terms: pieces, addend: adds ? out : undefined, triangle });
    repack(panel, out);
  }
}
