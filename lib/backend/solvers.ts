import type { Complex } from '../core/dtype.ts';
import type { Strided } from '../core/strided.ts';

/**
 * The steps from which factorizations and solves are built, beside products. The matrices of a call are live, have
 * one float or complex dtype and any strides, and do not overlap. A panel has no more columns than rows,
 * and neither it nor a triangle has more than 64.
 *
 * `swaps` is a contiguous int32 vector: step i exchanges rows i and `i + swaps[i]`. Being distances, they mean the
 * same in any block that starts at their first row.
 */
export interface SolverRoutines {
  /** Overwrites `b` with the solution of `lower * x = b`. It uses nothing above the diagonal, nor a unit diagonal. */
  substitute(b: Strided, lower: Strided, isUnit: boolean, isConjugated: boolean): void;
  /** Makes the swaps, from the first or from the last. */
  swapRows(a: Strided, swaps: Strided, isBackwards: boolean): void;
  /** Overwrites a panel with its L and U, and writes the swaps. A zero pivot leaves its column as it is. */
  luPanel(a: Strided, swaps: Strided): void;
  /** Overwrites a lower triangle with its factor and gives -1, or gives the first pivot that is 0 or less. */
  choleskyBlock(a: Strided): number;
  /**
   * Factors a panel as `(I - V T V^H) R`. R overwrites the upper triangle of `a`. All of `v` is written, with its ones
   * and zeros, and the upper triangle of `t`.
   */
  householderPanel(a: Strided, v: Strided, t: Strided): void;
  /** The largest column sum of magnitudes. A Hermitian matrix is given by its lower triangle. */
  norm1(a: Strided, isHermitian: boolean): number;
  /** `x, y = c x + s y, c y - conj(s) x`, for two vectors. Real ones ignore `s.im`. */
  rotate(x: Strided, y: Strided, c: number, s: Complex): void;
}
