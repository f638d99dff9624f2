import type { Complex } from '../core/dtype.ts';
import type { NonDense } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';

/**
 * `out = alpha * a * b + beta * addend`, where `a` is packed or sparse and only what it stores is read. All are live
 * matrices of one float or complex dtype, and the dense ones have any strides; a vector is a matrix of one column.
 * `out` repeats no element and overlaps no factor. A product with `a` on the right is the transpose of one of these.
 */
export interface StoredProduct<A extends NonDense> {
  readonly out: Strided;
  /** A number unless the dtype is complex. Even 0 multiplies, and so keeps a NaN. */
  readonly alpha: number | Complex;
  readonly a: A;
  readonly conjugateA: boolean;
  readonly b: Strided;
  /** Without it `out` is overwritten, whatever it held. It is `out` itself, or does not overlap it. */
  readonly addend?: Strided;
  /** 1 unless stated. Even 0 multiplies. */
  readonly beta?: number | Complex;
}
