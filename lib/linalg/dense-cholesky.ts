// The Cholesky factor of a dense matrix, and solves with it.
import { currentBackend } from '../backend/registry.ts';
import { LanewiseError } from '../core/errors.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Strided } from '../core/strided.ts';
import { belowCorner, cornerOf } from './block-columns.ts';
import { split, subtractProduct } from './blocks.ts';
import { LOWER, substitute, substituteAdjoint, type Triangle } from './substitution.ts';

/** The kernel takes blocks of this size. */
const BLOCK = 64;

const CONJUGATED_LOWER: Triangle = { isUpper: false, isUnit: false, isConjugated: true };

/** Overwrites the panels of a staircase with those of its factor. Each takes in all before it, and is then finished. */
export function factorPanels(panels: readonly Strided[]): void {
  for (let j = 0; j < panels.length; j++) {
    const panel = panels[j];
    for (let k = 0; k < j; k++) subtractColumns(panel, part(panels[k], panels[k].rows - panel.rows, 0));
    factorPanel(panel, panels[0].rows - panel.rows);
  }
}

/** Overwrites `b` with the solution of `L adjoint(L) x = b`, where L is a staircase of these panels. */
export function solveWithPanels(panels: readonly Strided[], b: Strided): void {
  const own = (panel: Strided): Strided => part(b, b.rows - panel.rows, 0, panel.cols);
  const later = (panel: Strided): Strided => part(b, b.rows - panel.rows + panel.cols, 0);
  for (const panel of panels) {
    substitute(cornerOf(panel), LOWER, own(panel));
    if (panel.rows > panel.cols) subtractProduct(later(panel), belowCorner(panel), own(panel));
  }
  for (const panel of panels.toReversed()) {
    if (panel.rows > panel.cols)
      subtractProduct(own(panel), transposed(belowCorner(panel)), later(panel), true);
    substituteAdjoint(cornerOf(panel), LOWER, own(panel));
  }
}

/** The error for a pivot at (i, i) that has no root. */
export function notPositiveDefinite(i: number): LanewiseError {
  const detail = `the matrix is not positive definite: the pivot at (${i}, ${i}) is not above 0.`;
  return new LanewiseError('NOT_POSITIVE_DEFINITE', 'cholesky', detail);
}

/** Factors a panel that starts at (`first`, `first`) of the whole matrix, by halves. */
function factorPanel(panel: Strided, first: number): void {
  if (panel.cols > BLOCK) {
    const half = split(panel.cols, BLOCK);
    const rest = part(panel, half, half);
    factorPanel(part(panel, 0, 0, panel.rows, half), first);
    subtractColumns(rest, part(panel, half, 0, rest.rows, half));
    factorPanel(rest, first + half);
    return;
  }
  const corner = cornerOf(panel);
  const failed = currentBackend().routines.choleskyBlock(corner);
  if (failed >= 0) throw notPositiveDefinite(first + failed);
  // X adjoint(L) = B is conj(L) transpose(X) = transpose(B).
  if (panel.rows > panel.cols) substitute(corner, CONJUGATED_LOWER, transposed(belowCorner(panel)));
}

/** Takes from a panel the share of some finished columns of the factor, which are given for the same rows. */
function subtractColumns(panel: Strided, columns: Strided): void {
  const { routines } = currentBackend();
  const top = part(columns, 0, 0, panel.cols);
  const subtract = (out: Strided, a: Strided, triangle?: 'lower'): void =>
    routines.multiply({
      out,
      terms: [{ alpha: -1, a, b: transposed(top), conjugateB: true }],
      addend: out,
      triangle,
    });
  subtract(cornerOf(panel), top, 'lower');
  if (panel.rows > panel.cols) subtract(belowCorner(panel), part(columns, panel.cols, 0));
}
