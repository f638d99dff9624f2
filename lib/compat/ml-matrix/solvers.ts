// ml-matrix calls a matrix singular when a pivot comes out as exactly 0, which depends on the order of its arithmetic.
// So the kernels are used only where no pivot is near 0 and all is finite. Other cases go to ml-matrix, errors included,
// except matrices with rows near the ends of the range, which its arithmetic does not scale.

import type { AbstractMatrix, Matrix } from 'ml-matrix';
import { currentBackend } from '../../backend/registry.ts';
import { part } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { eliminate, invertWith } from '../../linalg/elimination.ts';
import { applyAdjointOfQ, householderQR } from '../../linalg/householder.ts';
import { leastSquaresFor, tallQR } from '../../linalg/least-squares.ts';
import { limitsOf } from '../../linalg/scaling.ts';
import { SquareSystem } from '../../linalg/square-system.ts';
import { substitute, UNIT_LOWER, UPPER, unlessSingular } from '../../linalg/substitution.ts';
import { Workspace } from '../../linalg/workspace.ts';
import { toMatrix, toStorage, valuesOf, workspaceFor } from './conversion.ts';
import { hasPlain, library, type MaybeMatrix } from './library.ts';

/** From this many elements the kernels are faster. */
const MIN_ELEMENTS = 48;
/** A pivot this far below the rest of its column may be only rounding error. */
const PIVOT_THRESHOLD = 2 ** -32;

/** Between rows beyond this size and its reciprocal, a multiplier or a square can leave the range. */
const EXTREME = 2 ** 480;

/** As ml-matrix's `solve`: by LU if the matrix is square, and otherwise in the sense of least squares. */
export function solve(leftHandSide: MaybeMatrix, rightHandSide: MaybeMatrix, useSVD = false): Matrix {
  const a = library.Matrix.checkMatrix(leftHandSide);
  const b = library.Matrix.checkMatrix(rightHandSide);
  if (useSVD || b.rows !== a.rows || b.columns === 0) return library.solve(a, b, useSVD);
  return (
    (fitsKernels(a) && solveOnKernels(a, b)) || (hasExtremeRow(a) && solveScaled(a, b)) || library.solve(a, b)
  );
}

/** As ml-matrix's `inverse`. */
export function inverse(matrix: MaybeMatrix, useSVD = false): Matrix {
  const a = library.Matrix.checkMatrix(matrix);
  if (useSVD) return library.inverse(a, useSVD);
  const x = fitsKernels(a) && invertOnKernels(a);
  return x || (hasExtremeRow(a) && solveScaled(a, library.Matrix.eye(a.rows))) || library.inverse(a);
}

/** As ml-matrix's `determinant`. */
export function determinant(matrix: MaybeMatrix): number {
  const a = library.Matrix.checkMatrix(matrix);
  if (a.rows !== a.columns) return library.determinant(a);
  const product = fitsKernels(a) ? determinantOnKernels(a) : undefined;
  if (product !== undefined) return product;
  const theirs = library.determinant(a);
  if (Math.abs(theirs) === Infinity || !hasExtremeRow(a)) return theirs;
  const workspace = Workspace.persistent('determinant');
  return Number(SquareSystem.of(workspace, toStorage(workspace, a), 'float64').determinant('determinant'));
}

function determinantOnKernels(a: AbstractMatrix): number | undefined {
  const workspace = workspaceFor('determinant', a);
  const { factors, swaps } = eliminate(workspace, { factors: toStorage(workspace, a) });
  if (!hasSafePivots(workspace, factors)) return undefined;
  // A plain product overflows and underflows where ml-matrix's does.
  let product = 1;
  for (let i = 0; i < a.rows; i++) {
    const pivot = valuesOf(factors)[factors.offset + i * (factors.rowStride + 1)];
    product *= swaps.memory.data[swaps.offset + i] === 0 ? pivot : -pivot;
  }
  return product;
}

/** ml-matrix factors in a clone, so a class that overrides `clone` may change the result. */
function fitsKernels(a: AbstractMatrix): boolean {
  return a.rows * a.columns >= MIN_ELEMENTS && a.rows >= a.columns && hasPlain(a, 'clone');
}

/** Whether a finite matrix, square or tall, has a row whose largest element is very large or very small. */
function hasExtremeRow(a: AbstractMatrix): boolean {
  if (a.rows < a.columns || !hasPlain(a, 'clone')) return false;
  let isExtreme = false;
  for (let i = 0; i < a.rows; i++) {
    let peak = 0;
    for (let j = 0; j < a.columns; j++) peak = Math.max(peak, Math.abs(a.get(i, j)));
    if (!(peak < Infinity)) return false;
    isExtreme ||= peak > EXTREME || (peak > 0 && peak < 1 / EXTREME);
  }
  return isExtreme;
}

/** The solution with scaling, unless the matrix is singular or the solution is not finite. */
function solveScaled(matrix: AbstractMatrix, sides: AbstractMatrix): Matrix | undefined {
  const workspace = Workspace.persistent('solve');
  const [a, b] = [toStorage(workspace, matrix), toStorage(workspace, sides)];
  const x = unlessSingular(() =>
    a.rows === a.cols
      ? SquareSystem.of(workspace, a, 'float64').solve('solve', b)
      : leastSquaresFor(workspace, a, tallQR(workspace, a, 'float64'))(workspace, b),
  );
  return x && valuesOf(x).every(Number.isFinite) ? toMatrix(x) : undefined;
}

function solveOnKernels(a: AbstractMatrix, b: AbstractMatrix): Matrix | undefined {
  const workspace = workspaceFor('solve', a, b);
  const factors = toStorage(workspace, a);
  const sides = toStorage(workspace, b);
  if (a.rows === a.columns) {
    const { swaps } = eliminate(workspace, { factors });
    currentBackend().routines.swapRows(sides, swaps, false);
    substitute(factors, UNIT_LOWER, sides);
  } else {
    if (!hasPlain(b, 'clone')) return undefined;
    const qr = householderQR(workspace, factors);
    if (qr.exponents) return undefined;
    applyAdjointOfQ(workspace, qr, sides);
  }
  if (!hasSafePivots(workspace, factors)) return undefined;
  const x = part(sides, 0, 0, a.columns);
  substitute(part(factors, 0, 0, a.columns), UPPER, x);
  return ifFinite(x);
}

function invertOnKernels(a: AbstractMatrix): Matrix | undefined {
  if (a.rows !== a.columns) return solveOnKernels(a, library.Matrix.eye(a.rows));
  const workspace = workspaceFor('inverse', a);
  const elimination = eliminate(workspace, { factors: toStorage(workspace, a) });
  return hasSafePivots(workspace, elimination.factors)
    ? ifFinite(invertWith('inverse', elimination))
    : undefined;
}

/** Whether each pivot of an upper triangle is finite, and well above underflow and the rounding errors in its column. */
function hasSafePivots(workspace: Workspace, factors: Strided): boolean {
  const { cols, rowStride } = factors;
  const { small } = limitsOf('float64');
  const sums = workspace.zeros('float64', 1, cols);
  const [data, totals, first] = [valuesOf(factors), valuesOf(sums), sums.offset];
  for (let i = 0, at = factors.offset; i < cols; i++, at += rowStride) {
    for (let j = i; j < cols; j++) totals[first + j] += Math.abs(data[at + j]);
    if (!(Math.abs(data[at + i]) > PIVOT_THRESHOLD * totals[first + i] + small)) return false;
  }
  return true;
}

function ifFinite(x: Strided): Matrix | undefined {
  return Number.isFinite(currentBackend().routines.norm1(x, false)) ? toMatrix(x) : undefined;
}
