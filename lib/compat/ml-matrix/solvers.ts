// ml-matrix calls a matrix singular when a pivot comes out as exactly 0, which depends on the order of its arithmetic.
// So the kernels are used only where no pivot is near 0 and all is finite. Other cases go to ml-matrix, errors included.
import type { AbstractMatrix, Matrix } from 'ml-matrix';
import { currentBackend } from '../../backend/registry.ts';
import { part } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { eliminate, invertWith } from '../../linalg/elimination.ts';
import { applyAdjointOfQ, householderQR } from '../../linalg/householder.ts';
import { substitute, UNIT_LOWER, UPPER } from '../../linalg/substitution.ts';
import type { Workspace } from '../../linalg/workspace.ts';
import { toMatrix, toStorage, valuesOf, workspaceFor } from './conversion.ts';
import { hasPlain, library, type MaybeMatrix } from './library.ts';

/** From this many elements the kernels are faster. */
const MIN_ELEMENTS = 48;
/** A pivot this far below the rest of its column may be only rounding error. */
const PIVOT_THRESHOLD = 2 ** -32;

/** As ml-matrix's `solve`: by LU if the matrix is square, and otherwise in the sense of least squares. */
export function solve(leftHandSide: MaybeMatrix, rightHandSide: MaybeMatrix, useSVD = false): Matrix {
  const a = library.Matrix.checkMatrix(leftHandSide);
  const b = library.Matrix.checkMatrix(rightHandSide);
  const usesKernels = !useSVD && fitsKernels(a) && b.rows === a.rows && b.columns > 0;
  return (usesKernels && solveOnKernels(a, b)) || library.solve(a, b, useSVD);
}

/** As ml-matrix's `inverse`. */
export function inverse(matrix: MaybeMatrix, useSVD = false): Matrix {
  const a = library.Matrix.checkMatrix(matrix);
  return (!useSVD && fitsKernels(a) && invertOnKernels(a)) || library.inverse(a, useSVD);
}

/** As ml-matrix's `determinant`. */
export function determinant(matrix: MaybeMatrix): number {
  const a = library.Matrix.checkMatrix(matrix);
  if (!fitsKernels(a) || a.rows !== a.columns) return library.determinant(a);
  const workspace = workspaceFor('determinant', a);
  const { factors, swaps } = eliminate(workspace, { factors: toStorage(workspace, a) });
  if (!hasSafePivots(workspace, factors)) return library.determinant(a);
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
    applyAdjointOfQ(workspace, householderQR(workspace, factors, 1), sides);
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

/** Whether each pivot of an upper triangle is finite, and is well above the rounding error of its column. */
function hasSafePivots(workspace: Workspace, factors: Strided): boolean {
  const { cols, rowStride } = factors;
  const sums = workspace.zeros('float64', 1, cols);
  const [data, totals, first] = [valuesOf(factors), valuesOf(sums), sums.offset];
  for (let i = 0, at = factors.offset; i < cols; i++, at += rowStride) {
    for (let j = i; j < cols; j++) totals[first + j] += Math.abs(data[at + j]);
    if (!(Math.abs(data[at + i]) > PIVOT_THRESHOLD * totals[first + i])) return false;
  }
  return true;
}

function ifFinite(x: Strided): Matrix | undefined {
  return Number.isFinite(currentBackend().routines.norm1(x, false)) ? toMatrix(x) : undefined;
}
