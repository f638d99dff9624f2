import type { Compressed, Pattern } from '../core/compressed.ts';
import type { Strided } from '../core/strided.ts';
import type { StoredProduct } from './stored-products.ts';

/**
 * The routines on compressed storage. The values of a call have one float or complex dtype.
 *
 * In a product of two sparse matrices, all three have one order. Line k of the result is a sum of lines of `terms`,
 * which the entries in line k of `weights` choose and scale: A B has A for `weights` by rows, and B by columns.
 */
export interface SparseRoutines {
  /** A sparse matrix times a dense one. A structural zero never multiplies. */
  multiplyCompressed(job: StoredProduct<Compressed>): void;
  /** Writes the `starts` of a product and gives its count of entries, or stops at some count above `MAX_INDEX`. */
  countSparseProduct(starts: Int32Array, weights: Pattern, terms: Pattern): number;
  /** Writes the indices and the values of a product whose `starts` are counted. A sum that cancels stays an entry. */
  fillSparseProduct(out: Compressed, weights: Compressed, terms: Compressed): void;
  /**
   * Overwrites the matrix `b` with the solution of `T x = b`, where T is a triangle of the square `a`, and gives -1.
   * If a pivot is zero or has no entry, it writes nothing and gives the first such. `b` does not overlap `a`.
   */
  substituteCompressed(b: Strided, a: Compressed, isUpper: boolean, isUnit: boolean): number;
}
