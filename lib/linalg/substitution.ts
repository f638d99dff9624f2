// Recursive forward and back substitution: trsm of the BLAS.
import { currentBackend } from '../backend/registry.ts';
import { DTYPES } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { Grid } from '../core/grid.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Half } from '../core/storage-format.ts';
import type { Strided } from '../core/strided.ts';
import { rowsReversed, split, subtractProduct } from './blocks.ts';

const INVERTED_AT_ONCE = 192;

/** Which half of a square matrix is meant, and how it is read. */
export interface Triangle {
  readonly isUpper: boolean;
  /** Whether the diagonal counts as ones. */
  readonly isUnit: boolean;
  readonly isConjugated: boolean;
}

/** The lower triangle, as it is stored. */
export const LOWER: Triangle = { isUpper: false, isUnit: false, isConjugated: false };
/** The upper triangle, as it is stored. */
export const UPPER: Triangle = { isUpper: true, isUnit: false, isConjugated: false };
/** The lower triangle, with ones for its diagonal. */
export const UNIT_LOWER: Triangle = { isUpper: false, isUnit: true, isConjugated: false };

/** Overwrites `b` with the solution of `T x = b`, where T is a triangle of `a`. */
export function substitute(a: Strided, triangle: Triangle, b: Strided): void {
  if (b.rows === 0 || b.cols === 0) return;
  const { isUpper, isUnit, isConjugated } = triangle;
  const leaf = DTYPES[a.dtype].bytes > 8 ? 32 : 64;
  if (a.rows <= leaf) {
    // Read from its last row and column, an upper triangle is a lower one.
    const lower = isUpper ? rowsReversed(transposed(rowsReversed(transposed(a)))) : a;
    currentBackend().routines.substitute(isUpper ? rowsReversed(b) : b, lower, isUnit, isConjugated);
    return;
  }
  const half = split(a.rows, leaf);
  const top = part(b, 0, 0, half);
  const bottom = part(b, half, 0);
  if (isUpper) {
    substitute(part(a, half, half), triangle, bottom);
    subtractProduct(top, part(a, 0, half, half), bottom, isConjugated);
    substitute(part(a, 0, 0, half, half), triangle, top);
  } else {
    substitute(part(a, 0, 0, half, half), triangle, top);
    subtractProduct(bottom, part(a, half, 0, bottom.rows, half), top, isConjugated);
    substitute(part(a, half, half), triangle, bottom);
  }
}

/** As {@link substitute}, with the adjoint of the triangle. */
export function substituteAdjoint(a: Strided, { isUpper, isUnit, isConjugated }: Triangle, b: Strided): void {
  substitute(transposed(a), { isUpper: !isUpper, isUnit, isConjugated: !isConjugated }, b);
}

/** As {@link substitute}, for a lower triangle and the identity, whose zeros save over half of the work. */
export function invertLower(a: Strided, triangle: Triangle, identity: Strided): void {
  for (let first = 0; first < a.rows; first += INVERTED_AT_ONCE) {
    const width = Math.min(INVERTED_AT_ONCE, a.rows - first);
    substitute(part(a, first, first), triangle, part(identity, first, first, a.rows - first, width));
  }
}

/** The position of the first zero on the diagonal of a square matrix, or -1. */
export function firstZeroPivot(a: Strided): number {
  const grid = new Grid(a);
  for (let i = 0; i < a.rows; i++) if (grid.re(i, i) === 0 && grid.im(i, i) === 0) return i;
  return -1;
}

/** Checks that a triangle of `a` has an inverse. */
export function requirePivots(caller: string, a: Strided): void {
  const i = firstZeroPivot(a);
  if (i >= 0) throw singular(caller, i);
}

/** The error for a zero at (i, i) of a triangle. */
export function singular(caller: string, i: number): LanewiseError {
  return new LanewiseError('SINGULAR', caller, `the matrix is singular: the pivot at (${i}, ${i}) is 0.`);
}

/** What `solve` gives, or undefined if it throws `SINGULAR`. */
export function unlessSingular<R>(solve: () => R): R | undefined {
  try {
    return solve();
  } catch (error) {
    if (error instanceof LanewiseError && error.code === 'SINGULAR') return undefined;
    throw error;
  }
}

/** The half that holds a matrix's nonzeros, where the caller named none. A diagonal matrix counts as lower. */
export function filledHalf<M>(caller: string, a: M, transpose: M, isZeroAbove: (a: M) => boolean): Half {
  if (isZeroAbove(a)) return 'lower';
  if (isZeroAbove(transpose)) return 'upper';
  const detail = "the matrix is not triangular, so say which half to read: { triangle: 'lower' } or 'upper'.";
  throw new LanewiseError('ARGUMENT', caller, detail);
}
