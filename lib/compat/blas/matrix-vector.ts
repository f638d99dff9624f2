// The routines of level 2 that compute `y = alpha A x + beta y`.
// biome-ignore-all format: a line for each operand
import { transposed } from '../../core/matrix-views.ts';
import type { Order } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { isTransposed, type Transpose, type Triangle } from './flags.ts';
import { band, bandAt, general, oriented, packedTriangle, partOf, symmetric } from './layouts.ts';
import { multiply } from './operations.ts';
import { type Floats, type Reader, startOf } from './reader.ts';

/** A general matrix. */
export function gemv(
  on: Reader, order: Order, trans: Transpose, M: number, N: number, alpha: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  const transposes = isTransposed(on.caller, trans);
  const a = on.matrix('A', on.order(order), on.size('M', M), on.size('N', N), A, LDA);
  return apply(on, alpha, transposes ? transposed(a) : a, x, strideX, beta, y, strideY);
}

/** {@link gemv} with strides and offsets. */
export function gemvAt(
  on: Reader, trans: Transpose, M: number, N: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const transposes = isTransposed(on.caller, trans);
  const given = on.matrixAt('A', on.size('M', M), on.size('N', N), A, strideA1, strideA2, offsetA);
  const a = transposes ? transposed(given) : given;
  return applyAt(on, alpha, a, x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** A band with `KL` diagonals below the main one and `KU` above. */
export function gbmv(
  on: Reader, order: Order, trans: Transpose, M: number, N: number, KL: number, KU: number, alpha: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  const a = band(on, order, on.size('M', M), on.size('N', N), general(on, KL, KU), A, LDA);
  return apply(on, alpha, oriented(on, trans, a), x, strideX, beta, y, strideY);
}

/** {@link gbmv} with strides and offsets. */
export function gbmvAt(
  on: Reader, trans: Transpose, M: number, N: number, KL: number, KU: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const a = bandAt(on, on.size('M', M), on.size('N', N), general(on, KL, KU), A, strideA1, strideA2, offsetA);
  return applyAt(on, alpha, oriented(on, trans, a), x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** A symmetric matrix. */
export function symv(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  const half = symmetric(on, uplo);
  const a = partOf(on.matrix('A', on.order(order), on.size('N', N), N, A, LDA), half);
  return apply(on, alpha, a, x, strideX, beta, y, strideY);
}

/** {@link symv} with strides and offsets. */
export function symvAt(
  on: Reader, uplo: Triangle, N: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const half = symmetric(on, uplo);
  const a = partOf(on.matrixAt('A', on.size('N', N), N, A, strideA1, strideA2, offsetA), half);
  return applyAt(on, alpha, a, x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** {@link symv} with offsets for the vectors alone. */
export function symvAtVectors(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const half = symmetric(on, uplo);
  const a = partOf(on.matrix('A', on.order(order), on.size('N', N), N, A, LDA), half);
  return applyAt(on, alpha, a, x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** A symmetric band with `K` diagonals on each side of the main one. */
export function sbmv(
  on: Reader, order: Order, uplo: Triangle, N: number, K: number, alpha: number,
  A: Floats, LDA: number,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  const a = band(on, order, on.size('N', N), N, symmetric(on, uplo, on.size('K', K)), A, LDA);
  return apply(on, alpha, a, x, strideX, beta, y, strideY);
}

/** {@link sbmv} with strides and offsets. */
export function sbmvAt(
  on: Reader, uplo: Triangle, N: number, K: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const a = bandAt(on, on.size('N', N), N, symmetric(on, uplo, on.size('K', K)), A, strideA1, strideA2, offsetA);
  return applyAt(on, alpha, a, x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** A packed symmetric matrix. */
export function spmv(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number, AP: Floats,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  const half = symmetric(on, uplo);
  const a = packedTriangle(on, on.order(order), on.size('N', N), half, AP, 0);
  return apply(on, alpha, a, x, strideX, beta, y, strideY);
}

/** {@link spmv} with offsets. */
export function spmvAt(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  AP: Floats, offsetAP: number,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const half = symmetric(on, uplo);
  const a = packedTriangle(on, on.order(order), on.size('N', N), half, AP, offsetAP);
  return applyAt(on, alpha, a, x, strideX, offsetX, beta, y, strideY, offsetY);
}

/** {@link spmv} with offsets for the vectors alone. */
export function spmvAtVectors(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number, AP: Floats,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  return spmvAt(on, order, uplo, N, alpha, AP, 0, x, strideX, offsetX, beta, y, strideY, offsetY);
}

function apply(
  on: Reader, alpha: number, a: Strided | Structured,
  x: Floats, strideX: number, beta: number,
  y: Floats, strideY: number,
): Floats {
  return applyAt(on, alpha, a, x, strideX, startOf(a.cols, strideX), beta, y, strideY, startOf(a.rows, strideY));
}

function applyAt(
  on: Reader, alpha: number, a: Strided | Structured,
  x: Floats, strideX: number, offsetX: number, beta: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const column = on.vectorAt('x', a.cols, x, strideX, offsetX);
  const out = on.vectorAt('y', a.rows, y, strideY, offsetY);
  // Unlike level 3, a matrix without columns leaves y as it is, whatever beta.
  if (a.cols > 0) multiply(on, out, alpha, a, column, beta);
  return y;
}
