// Left-looking blocked Cholesky (LAPACK's potrf) and its solves (potrs), in block-column triangular storage.
import { currentBackend } from '../backend/registry.ts';
import { withResident } from '../backend/resident.ts';
import { LanewiseError } from '../core/errors.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Strided } from '../core/strided.ts';
import { belowDiagonalBlock, diagonalBlock } from './block-columns.ts';
import { split, subtractProduct } from './blocks.ts';
import { LOWER, substitute, substituteAdjoint, type Triangle } from './substitution.ts';

/** The kernel takes blocks of this size. */
const BLOCK = 64;

const CONJUGATED_LOWER: Triangle = { isUpper: false, isUnit: false, isConjugated: true };

/** Overwrites the panels with those of the factor. Each is updated by all earlier ones, and then factored. */
export function factorPanels(panels: readonly Strided[]): void {
  if (panels.length > 1) withResident(panels, factorInTurn);
  else if (panels.length === 1) factorPanel(panels[0], 0);
}

function factorInTurn(...panels: Strided[]): void {
  for (let j = 0; j < panels.length; j++) {
    const panel = panels[j];
    for (let k = 0; k < j; k++) subtractColumns(panel, part(panels[k], panels[k].rows - panel.rows, 0));
    factorPanel(panel, panels[0].rows - panel.rows);
  }
}

/** Overwrites `b` with the solution of `L adjoint(L) x = b`, where L consists of these panels. */
export function solveWithPanels(panels: readonly Strided[], b: Strided): void {
  const own = (panel: Strided): Strided => part(b, b.rows - panel.rows, 0, panel.cols);
  const later = (panel: Strided): Strided => part(b, b.rows - panel.rows + panel.cols, 0);
  for (const panel of panels) {
    substitute(diagonalBlock(panel), LOWER, own(panel));
    if (panel.rows > panel.cols) subtractProduct(later(panel), belowDiagonalBlock(panel), own(panel));
  }
  for (const panel of panels.toReversed()) {
    if (panel.rows > panel.cols)
      subtractProduct(own(panel), transposed(belowDiagonalBlock(panel)), later(panel), true);
    substituteAdjoint(diagonalBlock(panel), LOWER, own(panel));
  }
}

/** The error for a pivot at (i, i) that is not positive. */
export function notPositiveDefinite(i: number): LanewiseError {
  const detail = `the matrix is not positive definite: the pivot at (${i}, ${i}) is not above 0.`;
  return new LanewiseError('NOT_POSITIVE_DEFINITE', 'cholesky', detail);
}

/** Factors a panel that starts at (`first`, `first`) of the whole matrix, recursively. */
function factorPanel(panel: Strided, first: number): void {
  if (panel.cols > BLOCK) {
    const half = split(panel.cols, BLOCK);
    const rest = part(panel, half, half);
    factorPanel(part(panel, 0, 0, panel.rows, half), first);
    subtractColumns(rest, part(panel, half, 0, rest.rows, half));
    factorPanel(rest, first + half);
    return;
  }
  const block = diagonalBlock(panel);
  const failed = currentBackend().routines.choleskyBlock(block);
  if (failed >= 0) throw notPositiveDefinite(first + failed);
  // X adjoint(L) = B is conj(L) transpose(X) = transpose(B).
  if (panel.rows > panel.cols) substitute(block, CONJUGATED_LOWER, transposed(belowDiagonalBlock(panel)));
}

/** Updates a panel by factored columns, given for the same rows: herk on its diagonal block, and gemm below. */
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
  subtract(diagonalBlock(panel), top, 'lower');
  if (panel.rows > panel.cols) subtract(belowDiagonalBlock(panel), part(columns, panel.cols, 0));
}
