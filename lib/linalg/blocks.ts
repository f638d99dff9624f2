// Blocks of matrices and products among them, from which the recursive drivers are written.
import { currentBackend } from '../backend/registry.ts';
import type { Strided } from '../core/strided.ts';

/** A matrix with its rows in the opposite order. */
export function rowsReversed(a: Strided): Strided {
  const { dtype, memory, rows, cols, rowStride, colStride } = a;
  const offset = a.offset + (rows - 1) * rowStride;
  return { dtype, memory, rank: 2, rows, cols, offset, rowStride: -rowStride, colStride };
}

/** Where to divide an extent above `leaf`: near the middle, and so that the first part is made of whole leaves. */
export function split(extent: number, leaf: number): number {
  return leaf * Math.max(1, Math.round(extent / (2 * leaf)));
}

/** `out = alpha a b`, where `a` may be conjugated first. */
export function setProduct(out: Strided, alpha: number, a: Strided, b: Strided, conjugateA = false): void {
  currentBackend().routines.multiply({ out, terms: [{ alpha, a, b, conjugateA }] });
}

/** `out -= a b`, where `a` may be conjugated first. */
export function subtractProduct(out: Strided, a: Strided, b: Strided, conjugateA = false): void {
  currentBackend().routines.multiply({ out, terms: [{ alpha: -1, a, b, conjugateA }], addend: out });
}
