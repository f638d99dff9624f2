// The routines of level 2 that add outer products to a matrix.
// biome-ignore-all format: a line for each operand
import { transposed } from '../../core/matrix-views.ts';
import type { Order } from '../../core/shape.ts';
import type { Triangle } from './flags.ts';
import { packedTriangle, symmetric, withPacked } from './layouts.ts';
import { multiply, updatePacked, updateTriangle } from './operations.ts';
import type { Floats, Reader } from './reader.ts';

/** `A += alpha x yᵀ` */
export function ger(
  on: Reader, order: Order, M: number, N: number, alpha: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
  A: Floats, LDA: number,
): Floats {
  const a = on.matrix('A', on.order(order), on.size('M', M), on.size('N', N), A, LDA);
  multiply(on, a, alpha, on.vector('x', M, x, strideX), transposed(on.vector('y', N, y, strideY)), 1);
  return A;
}

/** {@link ger} with strides and offsets. */
export function gerAt(
  on: Reader, M: number, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
): Floats {
  const a = on.target('A', on.matrixAt('A', on.size('M', M), on.size('N', N), A, strideA1, strideA2, offsetA));
  const row = transposed(on.vectorAt('y', N, y, strideY, offsetY));
  multiply(on, a, alpha, on.vectorAt('x', M, x, strideX, offsetX), row, 1);
  return A;
}

/** One triangle of `A += alpha x xᵀ`. */
export function syr(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number,
  A: Floats, LDA: number,
): Floats {
  const triangle = on.triangle(uplo);
  const a = on.matrix('A', on.order(order), on.size('N', N), N, A, LDA);
  updateTriangle(on, triangle, a, alpha, on.vector('x', N, x, strideX), undefined, 1);
  return A;
}

/** {@link syr} with strides and offsets. */
export function syrAt(
  on: Reader, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
): Floats {
  const triangle = on.triangle(uplo);
  const a = on.target('A', on.matrixAt('A', on.size('N', N), N, A, strideA1, strideA2, offsetA));
  updateTriangle(on, triangle, a, alpha, on.vectorAt('x', N, x, strideX, offsetX), undefined, 1);
  return A;
}

/** One triangle of `A += alpha (x yᵀ + y xᵀ)`. */
export function syr2(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
  A: Floats, LDA: number,
): Floats {
  const triangle = on.triangle(uplo);
  const a = on.matrix('A', on.order(order), on.size('N', N), N, A, LDA);
  updateTriangle(on, triangle, a, alpha, on.vector('x', N, x, strideX), on.vector('y', N, y, strideY), 1);
  return A;
}

/** {@link syr2} with strides and offsets. */
export function syr2At(
  on: Reader, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
): Floats {
  const triangle = on.triangle(uplo);
  const a = on.target('A', on.matrixAt('A', on.size('N', N), N, A, strideA1, strideA2, offsetA));
  const first = on.vectorAt('x', N, x, strideX, offsetX);
  updateTriangle(on, triangle, a, alpha, first, on.vectorAt('y', N, y, strideY, offsetY), 1);
  return A;
}

/** {@link syr} on a packed triangle. */
export function spr(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number,
  AP: Floats,
): Floats {
  const half = symmetric(on, uplo);
  const a = packedTriangle(on, on.order(order), on.size('N', N), half, AP, 0);
  updatePacked(on, a, alpha, on.vector('x', N, x, strideX));
  return AP;
}

/** {@link spr} with strides and offsets. */
export function sprAt(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  AP: Floats, strideAP: number, offsetAP: number,
): Floats {
  const half = symmetric(on, uplo);
  withPacked(on, on.order(order), on.size('N', N), half, AP, strideAP, offsetAP, true, (a) =>
    updatePacked(on, a, alpha, on.vectorAt('x', N, x, strideX, offsetX)),
  );
  return AP;
}

/** {@link syr2} on a packed triangle. */
export function spr2(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
  AP: Floats,
): Floats {
  const a = packedTriangle(on, order, on.size('N', N), symmetric(on, uplo), AP, 0);
  updatePacked(on, a, alpha, on.vector('x', N, x, strideX), on.vector('y', N, y, strideY));
  return AP;
}

/** {@link spr2} with strides and offsets. */
export function spr2At(
  on: Reader, order: Order, uplo: Triangle, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  AP: Floats, strideAP: number, offsetAP: number,
): Floats {
  withPacked(on, order, on.size('N', N), symmetric(on, uplo), AP, strideAP, offsetAP, true, (a) =>
    updatePacked(on, a, alpha, on.vectorAt('x', N, x, strideX, offsetX), on.vectorAt('y', N, y, strideY, offsetY)),
  );
  return AP;
}
