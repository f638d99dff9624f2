// Triangles, bands and packed triangles over the caller's arrays.
// biome-ignore-all format: a line for each operand
import { allocating } from '../../backend/allocate.ts';
import { bandOf, type Structure } from '../../core/bands.ts';
import type { Order } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import { type Structured, storedAt, transposedStructured } from '../../core/structured.ts';
import { copyInto } from '../../linalg/matrices.ts';
import {
  type Diagonal, isRowMajor, isTransposed, isUnit, isUpper, type Transpose, type Triangle,
} from './flags.ts';
import type { Floats, Reader } from './reader.ts';

/** A band with `KL` diagonals below the main one and `KU` above. */
export function general(on: Reader, KL: number, KU: number): Structure {
  return { low: 0 - on.size('KL', KL), high: on.size('KU', KU), rest: 'zero' };
}

/** One half of a symmetric matrix, or only `width` diagonals of it beside the main one. */
export function symmetric(on: Reader, uplo: Triangle, width = Infinity): Structure {
  const upper = isUpper(on.caller, uplo);
  return { low: upper ? 0 : 0 - width, high: upper ? width : 0, rest: 'symmetric' };
}

/** A triangle, or only `width` diagonals of it beside the main one. */
export function triangular(on: Reader, uplo: Triangle, diag: Diagonal, width = Infinity): Structure {
  const upper = isUpper(on.caller, uplo);
  const gap = isUnit(on.caller, diag) ? 1 : 0;
  return { low: upper ? gap : 0 - width, high: upper ? width : 0 - gap, rest: gap ? 'unit' : 'zero' };
}

/** `a`, or its transpose if `trans` says so. */
export function oriented(on: Reader, trans: Transpose, a: Structured): Structured {
  return isTransposed(on.caller, trans) ? transposedStructured(a) : a;
}

/** Dense storage of which only `structure` counts, as far as that lies inside the matrix. */
export function partOf(dense: Strided, { low, high, rest }: Structure): Structured {
  return bandOf(dense, { low: Math.max(low, 1 - dense.rows), high: Math.min(high, dense.cols - 1), rest });
}

/** A band with a leading dimension. */
export function band(
  on: Reader, order: Order, rows: number, cols: number, structure: Structure,
  A: Floats, LDA: number,
): Structured {
  const byRows = isRowMajor(on.caller, order);
  on.requireLeading('A', LDA, Math.max(structure.high, 0) - Math.min(structure.low, 0) + 1);
  return bandAt(on, rows, cols, structure, A, byRows ? LDA : 1, byRows ? 1 : LDA, 0);
}

/**
 * A band in an array with two strides. Unless the first is shorter, each row of the array holds a row of the band, as
 * in CBLAS's row-major layout. Otherwise each column holds a column, as in LAPACK.
 */
export function bandAt(
  on: Reader, rows: number, cols: number, structure: Structure,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
): Structured {
  on.requireSteps('A', strideA1, strideA2, offsetA);
  on.requireRange('A', A, 0, -1);
  // (i, j) is at [i, j - i - low] or at [high + i - j, j]. A unit diagonal still takes storage.
  const skewed = Math.abs(strideA1) >= Math.abs(strideA2)
    ? on.describe(rows, cols, A, strideA1 - strideA2, strideA2, offsetA - Math.min(structure.low, 0) * strideA2)
    : on.describe(rows, cols, A, strideA1, strideA2 - strideA1, offsetA + Math.max(structure.high, 0) * strideA1);
  const a = partOf(skewed, structure);
  if (rows > 0 && cols > 0) requireCorners(on, A, a);
  return a;
}

/** A packed triangle with a stride of 1. */
export function packedTriangle(
  on: Reader, order: Order, N: number, structure: Structure,
  AP: Floats, offsetAP: number,
): Structured {
  const byRows = isRowMajor(on.caller, order);
  on.requireVector('AP', packedLength(N), AP, 1, offsetAP);
  const isLower = structure.low < 0;
  // Row or column k starts at k (k + 1) / 2 if their lengths grow. Otherwise its index 0 would be at k N - k (k + 1) / 2.
  const grows = isLower === byRows;
  const [stride, bend] = grows ? [0, 1] : [N, -1];
  const dense = on.describe(N, N, AP, byRows ? stride : 1, byRows ? 1 : stride, offsetAP);
  return { ...partOf(dense, structure), rowBend: byRows ? bend : 0, colBend: byRows ? 0 : bend };
}

/** Calls `use` with a packed triangle of any stride. Unless that is 1 it is a copy, put back if `isWritten`. */
export function withPacked(
  on: Reader, order: Order, N: number, structure: Structure,
  AP: Floats, strideAP: number, offsetAP: number,
  isWritten: boolean, use: (a: Structured) => void,
): void {
  if (strideAP === 1) {
    use(packedTriangle(on, order, N, structure, AP, offsetAP));
    return;
  }
  const elements = on.vectorAt('AP', packedLength(N), AP, strideAP, offsetAP);
  const data = allocating(on.caller, on.dtype, elements.rows, () => new on.array(elements.rows));
  const copy = on.describe(data.length, 1, data, 1, 1, 0);
  copyInto(on.caller, copy, elements);
  use(packedTriangle(on, order, N, structure, data, 0));
  if (isWritten) copyInto(on.caller, elements, copy);
}

/** How many elements a packed triangle of order `N` has. */
function packedLength(N: number): number {
  return (N * (N + 1)) / 2;
}

/** Positions are linear in the row and the column, so the extremes are at the band's corners. */
function requireCorners(on: Reader, A: Floats, a: Structured): void {
  let first = a.offset;
  let last = a.offset;
  const reach = (k: number): void => {
    const row = Math.max(0, -k);
    const start = storedAt(a, row, row + k);
    const end = start + (Math.min(a.rows, a.cols - k) - 1 - row) * (a.rowStride + a.colStride);
    first = Math.min(first, start, end);
    last = Math.max(last, start, end);
  };
  const low = Math.min(a.low, 0);
  const high = Math.max(a.high, 0);
  reach(low);
  reach(high);
  reach(Math.min(high, Math.max(low, a.cols - a.rows)));
  on.requireRange('A', A, first, last);
}
