import type { Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import type { StoredProduct } from './stored-products.ts';

/**
 * The kernels of packed and banded matrices, which read and write only what is stored. The operands of a call are
 * live, have one float or complex dtype and do not overlap. A band has contiguous rows or columns.
 *
 * A factor is a square band without bends whose columns are contiguous, and `swaps` is as in `SolverRoutines`.
 */
export interface BandKernels {
  /** The product by one vector after another, or row by row. It never multiplies a structural zero. */
  multiplyBand(job: StoredProduct<Structured>): void;
  /** Adds `transpose(u) v` to what `a` stores, or overwrites that. `u` and `v` are one or two contiguous rows. */
  updateBand(a: Structured, u: Strided, v: Strided, adds: boolean): void;
  /** Overwrites the columns of `b` with the solutions of `a x = b`. `a` is a triangle, perhaps unit, and not strict. */
  substituteBand(b: Strided, a: Structured, isConjugated: boolean): void;
  /**
   * Overwrites `a` with U and with the multipliers of each step, which later swaps leave where they are. Its top
   * `-a.low` diagonals hold zeros, as room for what the swaps bring there. A zero pivot leaves its column as it is.
   */
  luBand(a: Structured, swaps: Strided): void;
  /** Applies the swaps and the eliminations of `luBand` to the columns of `b`, or the adjoint of all that. */
  eliminateBand(b: Strided, factor: Structured, swaps: Strided, isAdjoint: boolean): void;
  /** Overwrites a lower band with its Cholesky factor and gives -1, or gives the first pivot that is 0 or less. */
  choleskyBand(a: Structured): number;
}

/** The kernels, and the product that chooses between them and the dense one. */
export interface BandRoutines extends BandKernels {
  /** Every product of a packed or banded matrix and a dense one. */
  multiplyStructured(job: StoredProduct<Structured>): void;
}
