// Recursive LU with partial pivoting (Toledo; LAPACK's getrf2), so that nearly all of the work is in large products.
// Also its solves (getrs) and its inverse (getri), and the same for a band (gbtrf, gbtrs).
import { currentBackend } from '../backend/registry.ts';
import { withResident } from '../backend/resident.ts';
import { skewed, within } from '../core/bands.ts';
import type { DType } from '../core/dtype.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { type Structured, transposedStructured } from '../core/structured.ts';
import { workingBand } from './band-factors.ts';
import { substituteInBand, withSlotsIn } from './band-substitution.ts';
import { split, subtractProduct } from './blocks.ts';
import type { Inverse } from './condition.ts';
import { newIdentity } from './matrices.ts';
import { denseOf } from './operands.ts';
import {
  invertLower,
  requirePivots,
  substitute,
  substituteAdjoint,
  UNIT_LOWER,
  UPPER,
} from './substitution.ts';
import { Workspace } from './workspace.ts';

/** The kernel takes panels of this width, and whole matrices up to this size. */
const PANEL = 16;
const SMALL = 64;

/** `P A = L U`, in one matrix, with the swaps as `Routines.swapRows` describes them. */
export interface Elimination {
  readonly factors: Strided;
  readonly swaps: Strided;
  /** Set where a band was factored as `luBand` does it. Nothing outside it exists in `factors`. */
  readonly band?: Structured;
}

/** A matrix that is about to be factored in place. */
export type Work = Omit<Elimination, 'swaps'>;

/** A copy of a matrix of any kind in `dtype`: a band, if it is a narrow one. */
export function workingCopy(workspace: Workspace, a: Strided | NonDense, dtype: DType): Work {
  const band = workingBand(workspace.caller, a, dtype, 'lu');
  return { factors: band ? skewed(band) : workspace.copyOf(denseOf(workspace.caller, a), dtype), band };
}

/** Factors a matrix of any shape in place. */
export function eliminate(workspace: Workspace, { factors, band }: Work): Elimination {
  const steps = Math.min(factors.rows, factors.cols);
  const swaps = workspace.uninitialized('int32', 1, steps);
  if (band !== undefined) {
    currentBackend().routines.luBand(band, swaps);
    return { factors, swaps, band };
  }
  if (factors.rows > SMALL && factors.cols > PANEL) withResident([factors, swaps], eliminateDense);
  else eliminateDense(factors, swaps);
  return { factors, swaps };
}

function eliminateDense(a: Strided, swaps: Strided): void {
  const steps = swaps.cols;
  if (steps > 0) eliminateColumns(a, swaps, 0, steps);
  if (steps < a.cols) substitute(part(a, 0, 0, steps, steps), UNIT_LOWER, part(a, 0, steps));
}

/** Factors the columns from `first` to below `end`, which have had all earlier updates. Whole rows are swapped. */
function eliminateColumns(a: Strided, swaps: Strided, first: number, end: number): void {
  const [width, height] = [end - first, a.rows - first];
  if (width <= (height <= SMALL ? SMALL : PANEL)) {
    const { routines } = currentBackend();
    const own = part(swaps, 0, first, 1, width);
    routines.luPanel(part(a, first, first, height, width), own);
    if (first > 0) routines.swapRows(part(a, first, 0, height, first), own, false);
    if (end < a.cols) routines.swapRows(part(a, first, end), own, false);
    return;
  }
  const half = split(width, PANEL);
  const middle = first + half;
  eliminateColumns(a, swaps, first, middle);
  const upper = part(a, first, middle, half, width - half);
  substitute(part(a, first, first, half, half), UNIT_LOWER, upper);
  const below = height - half;
  subtractProduct(part(a, middle, middle, below, upper.cols), part(a, middle, first, below, half), upper);
  eliminateColumns(a, swaps, middle, end);
}

/** Overwrites the columns of `x` with their solutions, for a square A with no zero pivot. */
export function solveWith(caller: string, { factors, swaps, band }: Elimination, x: Strided): void {
  if (band !== undefined) {
    applyBandInverse(withSlotsIn(caller, band, x.dtype), swaps, x, false);
    return;
  }
  const triangles = Workspace.persistent(caller).converted(factors, x.dtype);
  currentBackend().routines.swapRows(x, swaps, false);
  substitute(triangles, UNIT_LOWER, x);
  substitute(triangles, UPPER, x);
}

/** The inverse of a square A, for an estimate of its norm. P only reorders its columns, and may be left out. */
export function inverseOf({ factors, swaps, band }: Elimination): Inverse {
  return (x, isAdjoint) => {
    if (band !== undefined) applyBandInverse(band, swaps, x, isAdjoint);
    else if (isAdjoint) for (const triangle of [UPPER, UNIT_LOWER]) substituteAdjoint(factors, triangle, x);
    else for (const triangle of [UNIT_LOWER, UPPER]) substitute(factors, triangle, x);
  };
}

function applyBandInverse(band: Structured, swaps: Strided, x: Strided, isAdjoint: boolean): void {
  const upper = within(band, { low: 0, high: band.high, rest: 'zero' });
  if (isAdjoint) substituteInBand(transposedStructured(upper), x, true);
  currentBackend().routines.eliminateBand(x, band, swaps, isAdjoint);
  if (!isAdjoint) substituteInBand(upper, x);
}

/** L and U in one dense matrix. A band stores its multipliers without the later row swaps, which are applied here. */
export function denseFactors(caller: string, { factors, swaps, band }: Elimination): Strided {
  if (band === undefined) return factors;
  const dense = denseOf(caller, band);
  for (let j = 1; j < dense.cols; j++) {
    currentBackend().routines.swapRows(part(dense, j, 0, dense.rows - j, j), part(swaps, 0, j, 1, 1), false);
  }
  return dense;
}

/** The inverse of a square A, as `inverse(U) inverse(L) P`. */
export function invertWith(caller: string, elimination: Elimination): Resizable {
  requirePivots(caller, elimination.factors);
  const [factors, swaps] = [denseFactors(caller, elimination), elimination.swaps];
  const inverse = newIdentity(caller, factors.dtype, factors.rows);
  invertLower(factors, UNIT_LOWER, inverse);
  substitute(factors, UPPER, inverse);
  currentBackend().routines.swapRows(transposed(inverse), swaps, true);
  return inverse;
}
