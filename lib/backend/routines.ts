import type { Strided } from '../core/strided.ts';
import type { BandRoutines } from './bands.ts';
import type { Multiplication } from './products.ts';
import type { SolverRoutines } from './solvers.ts';
import type { SparseRoutines } from './sparse.ts';

/**
 * The operations on whole arrays, which cannot be fused into a formula. Each writes its first operand. The caller
 * has checked that all are live, that vectors are contiguous, and that the first overlaps no other.
 */
export interface Routines extends BandRoutines, SolverRoutines, SparseRoutines {
  /** Copies the elements of `x` at which the bools `mask` are true, until `out` is full. */
  filter(out: Strided, x: Strided, mask: Strided): void;
  /** `out[i] = x[indices[i]]`, for int32 or int64 indices. One that is out of range gives some element of `x`. */
  take(out: Strided, x: Strided, indices: Strided): void;
  /** `out[i] = x[0] + ... + x[i]`, for any dtype but bool. Integers give 64-bit sums of the same signedness. */
  cumsum(out: Strided, x: Strided): void;
  /** Every dense product: of matrices, of a matrix and a vector, and the updates of rank 1, 2, k and 2k. */
  multiply(job: Multiplication): void;
}

/** The searches that have kernels of their own. A descent is an element that is not at or below the next. */
export type SearchName =
  'firstEqual' | 'lastEqual' | 'countEqual' | 'firstDescent' | 'firstNaN' | 'firstNonFinite';

/** Routines that give an index, -1 for none, or a count. `x` holds integers or floats, and `value` is one more. */
export type Searches = Readonly<Record<SearchName, (x: Strided, value: Strided) => number>>;
