import type { Complex } from '../core/dtype.ts';
import type { Strided } from '../core/strided.ts';

/** `alpha * a * b`, where either factor may be conjugated first. A transpose is only a swap of strides. */
export interface ProductTerm {
  /** A number unless the dtype is complex. Even 0 multiplies, and so keeps a NaN. */
  readonly alpha: number | Complex;
  readonly a: Strided;
  readonly b: Strided;
  readonly conjugateA?: boolean;
  readonly conjugateB?: boolean;
}

/**
 * `out = terms[0] + terms[1] + beta * addend`. All are live matrices of one float or complex dtype, with any
 * strides; a vector is a matrix of one row or one column. `out` repeats no element and overlaps no factor.
 */
export interface Multiplication {
  readonly out: Strided;
  /** One term, or the two of a rank 2 or rank 2k update. */
  readonly terms: readonly ProductTerm[];
  /** Without it `out` is overwritten, whatever it held. It is `out` itself, or does not overlap it. */
  readonly addend?: Strided;
  /** 1 unless stated. Even 0 multiplies. */
  readonly beta?: number | Complex;
  /** Says that the sum of the terms, though not the addend, equals its transpose or adjoint: half can be mirrored. */
  readonly symmetry?: 'symmetric' | 'hermitian';
  /** Writes only this triangle of a square `out`, with the diagonal. */
  readonly triangle?: 'lower' | 'upper';
}
