import type { Strided } from '../core/strided.ts';

/**
 * The operations on whole arrays, which cannot be fused into a formula. Each writes its first operand. The caller
 * has checked that all are live and contiguous, and that the first overlaps no other.
 */
export interface Routines {
  /** Copies the elements of `x` at which the bools `mask` are true, until `out` is full. */
  filter(out: Strided, x: Strided, mask: Strided): void;
  /** `out[i] = x[indices[i]]`, for int32 or int64 indices. One that is out of range gives some element of `x`. */
  take(out: Strided, x: Strided, indices: Strided): void;
  /** `out[i] = x[0] + ... + x[i]`, for any dtype but bool. Integers give 64-bit sums of the same signedness. */
  cumsum(out: Strided, x: Strided): void;
}
