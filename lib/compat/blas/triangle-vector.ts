// The routines of level 2 on triangles. Each takes `multiplyVector` or `solveVector`, and so implements two routines.
// biome-ignore-all format: a line for each operand
import type { Order } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import { type Structured, transposedStructured } from '../../core/structured.ts';
import { type Diagonal, isTransposed, type Transpose, type Triangle } from './flags.ts';
import { band, bandAt, oriented, packedTriangle, partOf, triangular, withPacked } from './layouts.ts';
import type { Floats, Reader } from './reader.ts';

/** Overwrites `x` with its product by a triangle, or by the inverse of that. */
export type VectorAction = (on: Reader, a: Structured, x: Strided) => void;

/** trmv and trsv. */
export function dense(
  act: VectorAction, on: Reader,
  order: Order, uplo: Triangle, trans: Transpose, diag: Diagonal, N: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number,
): Floats {
  const half = triangular(on, uplo, diag);
  const transposes = isTransposed(on.caller, trans);
  const a = partOf(on.matrix('A', on.order(order), on.size('N', N), N, A, LDA), half);
  act(on, transposes ? transposedStructured(a) : a, on.vector('x', N, x, strideX));
  return x;
}

/** {@link dense} with strides and offsets. */
export function denseAt(
  act: VectorAction, on: Reader,
  uplo: Triangle, trans: Transpose, diag: Diagonal, N: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number,
): Floats {
  const half = triangular(on, uplo, diag);
  const transposes = isTransposed(on.caller, trans);
  const matrix = on.matrixAt('A', on.size('N', N), N, A, strideA1, strideA2, offsetA);
  const a = partOf(matrix, half);
  act(on, transposes ? transposedStructured(a) : a, on.vectorAt('x', N, x, strideX, offsetX));
  return x;
}

/** tbmv and tbsv, with `K` diagonals beside the main one. */
export function banded(
  act: VectorAction, on: Reader,
  order: Order, uplo: Triangle, trans: Transpose, diag: Diagonal, N: number, K: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number,
): Floats {
  const a = band(on, order, on.size('N', N), N, triangular(on, uplo, diag, on.size('K', K)), A, LDA);
  act(on, oriented(on, trans, a), on.vector('x', N, x, strideX));
  return x;
}

/** {@link banded} with strides and offsets. */
export function bandedAt(
  act: VectorAction, on: Reader,
  uplo: Triangle, trans: Transpose, diag: Diagonal, N: number, K: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number,
): Floats {
  const structure = triangular(on, uplo, diag, on.size('K', K));
  const a = bandAt(on, on.size('N', N), N, structure, A, strideA1, strideA2, offsetA);
  act(on, oriented(on, trans, a), on.vectorAt('x', N, x, strideX, offsetX));
  return x;
}

/** tpmv and tpsv. */
export function packed(
  act: VectorAction, on: Reader,
  order: Order, uplo: Triangle, trans: Transpose, diag: Diagonal, N: number,
  AP: Floats,
  x: Floats, strideX: number,
): Floats {
  const a = packedTriangle(on, order, on.size('N', N), triangular(on, uplo, diag), AP, 0);
  act(on, oriented(on, trans, a), on.vector('x', N, x, strideX));
  return x;
}

/** {@link packed} with strides and offsets. */
export function packedAt(
  act: VectorAction, on: Reader,
  order: Order, uplo: Triangle, trans: Transpose, diag: Diagonal, N: number,
  AP: Floats, strideAP: number, offsetAP: number,
  x: Floats, strideX: number, offsetX: number,
): Floats {
  withPacked(on, order, on.size('N', N), triangular(on, uplo, diag), AP, strideAP, offsetAP, false, (a) =>
    act(on, oriented(on, trans, a), on.vectorAt('x', N, x, strideX, offsetX)),
  );
  return x;
}
