// Gaussian elimination with partial pivoting, by halves, so that nearly all of its work is in large products.
import { currentBackend } from '../backend/registry.ts';
import { type Complex, isComplex } from '../core/dtype.ts';
import { transposed } from '../core/matrix-views.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { part, split, subtractProduct } from './blocks.ts';
import { diagonalProduct } from './diagonal-product.ts';
import { newIdentity } from './matrices.ts';
import { columnsOf, copyToSolve } from './operands.ts';
import { Room } from './room.ts';
import { invertLower, requirePivots, substitute, UNIT_LOWER, UPPER } from './substitution.ts';

/** The kernel takes panels of this width, and whole matrices up to this size. */
const PANEL = 16;
const SMALL = 64;

/** `P A = L U`, in one matrix, with the swaps as `SolverRoutines` describes them. */
export interface Elimination {
  readonly factors: Strided;
  readonly swaps: Strided;
}

/** Factors a matrix of any shape in place. */
export function eliminate(room: Room, factors: Strided): Elimination {
  const steps = Math.min(factors.rows, factors.cols);
  const swaps = room.blank('int32', 1, steps);
  if (steps > 0) eliminateColumns(factors, swaps, 0, steps);
  if (steps < factors.cols)
    substitute(part(factors, 0, 0, steps, steps), UNIT_LOWER, part(factors, 0, steps));
  return { factors, swaps };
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

/** The solution of `A x = b`, for a square A. */
export function solveWith(caller: string, { factors, swaps }: Elimination, b: Strided): Resizable {
  requirePivots(caller, factors);
  const solution = copyToSolve(caller, factors, b);
  const x = columnsOf(solution);
  const triangles = Room.lasting(caller).converted(factors, x.dtype);
  currentBackend().routines.swapRows(x, swaps, false);
  substitute(triangles, UNIT_LOWER, x);
  substitute(triangles, UPPER, x);
  return solution;
}

/** The inverse of a square A, as `inverse(U) inverse(L) P`. */
export function invertWith(caller: string, { factors, swaps }: Elimination): Resizable {
  requirePivots(caller, factors);
  const inverse = newIdentity(caller, factors.dtype, factors.rows);
  invertLower(factors, UNIT_LOWER, inverse);
  substitute(factors, UPPER, inverse);
  currentBackend().routines.swapRows(transposed(inverse), swaps, true);
  return inverse;
}

/** The determinant of a square A. */
export function determinantWith({ factors, swaps }: Elimination): number | Complex {
  let sign = 1;
  for (let i = 0; i < swaps.cols; i++) if (swaps.memory.data[swaps.offset + i] !== 0) sign = -sign;
  const { re, im } = diagonalProduct(factors, 1);
  // Adding 0 turns -0 into 0.
  return isComplex(factors.dtype) ? { re: sign * re + 0, im: sign * im + 0 } : sign * re + 0;
}
