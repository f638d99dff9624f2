// The routines of level 3. A product with the symmetric or triangular matrix on the right is computed as its transpose.
// biome-ignore-all format: a line for each operand
import { transposed } from '../../core/matrix-views.ts';
import type { Order } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import { type Structured, transposedStructured } from '../../core/structured.ts';
import { type Diagonal, isLeft, isTransposed, type Side, type Transpose, type Triangle } from './flags.ts';
import { oriented, partOf, symmetric, triangular } from './layouts.ts';
import { multiply, updateTriangle } from './operations.ts';
import type { Floats, Reader } from './reader.ts';

/** Overwrites `b` with alpha times its product by a triangle, or by the inverse of that. */
export type MatrixAction = (on: Reader, alpha: number, a: Structured, b: Strided) => void;

/** `C = alpha A B + beta C`, where either factor may be transposed first. */
export function gemm(
  on: Reader, order: Order, transA: Transpose, transB: Transpose,
  M: number, N: number, K: number, alpha: number,
  A: Floats, LDA: number,
  B: Floats, LDB: number, beta: number,
  C: Floats, LDC: number,
): Floats {
  const transposesA = isTransposed(on.caller, transA);
  const transposesB = isTransposed(on.caller, transB);
  const c = on.matrix('C', on.order(order), on.size('M', M), on.size('N', N), C, LDC);
  const a = factor(on, 'A', order, transposesA, M, on.size('K', K), A, LDA);
  multiply(on, c, alpha, a, factor(on, 'B', order, transposesB, K, N, B, LDB), beta);
  return C;
}

/** {@link gemm} with strides and offsets. */
export function gemmAt(
  on: Reader, transA: Transpose, transB: Transpose,
  M: number, N: number, K: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  B: Floats, strideB1: number, strideB2: number, offsetB: number, beta: number,
  C: Floats, strideC1: number, strideC2: number, offsetC: number,
): Floats {
  const transposesA = isTransposed(on.caller, transA);
  const transposesB = isTransposed(on.caller, transB);
  const c = on.target('C', on.matrixAt('C', on.size('M', M), on.size('N', N), C, strideC1, strideC2, offsetC));
  const a = factorAt(on, 'A', transposesA, M, on.size('K', K), A, strideA1, strideA2, offsetA);
  multiply(on, c, alpha, a, factorAt(on, 'B', transposesB, K, N, B, strideB1, strideB2, offsetB), beta);
  return C;
}

/** `C = alpha A B + beta C` or `C = alpha B A + beta C`, for a symmetric A. */
export function symm(
  on: Reader, order: Order, side: Side, uplo: Triangle, M: number, N: number, alpha: number,
  A: Floats, LDA: number,
  B: Floats, LDB: number, beta: number,
  C: Floats, LDC: number,
): Floats {
  const c = on.matrix('C', order, on.size('M', M), on.size('N', N), C, LDC);
  const b = on.matrix('B', order, M, N, B, LDB);
  const size = isLeft(on.caller, side) ? M : N;
  const a = on.matrix('A', order, size, size, A, LDA);
  multiply(on, sided(side, c), alpha, partOf(a, symmetric(on, uplo)), sided(side, b), beta);
  return C;
}

/** {@link symm} with strides and offsets. */
export function symmAt(
  on: Reader, side: Side, uplo: Triangle, M: number, N: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  B: Floats, strideB1: number, strideB2: number, offsetB: number, beta: number,
  C: Floats, strideC1: number, strideC2: number, offsetC: number,
): Floats {
  const c = on.target('C', on.matrixAt('C', on.size('M', M), on.size('N', N), C, strideC1, strideC2, offsetC));
  const b = on.matrixAt('B', M, N, B, strideB1, strideB2, offsetB);
  const size = isLeft(on.caller, side) ? M : N;
  const a = on.matrixAt('A', size, size, A, strideA1, strideA2, offsetA);
  multiply(on, sided(side, c), alpha, partOf(a, symmetric(on, uplo)), sided(side, b), beta);
  return C;
}

/** One triangle of `C = alpha A Aᵀ + beta C`, where A may be transposed first. */
export function syrk(
  on: Reader, order: Order, uplo: Triangle, trans: Transpose, N: number, K: number, alpha: number,
  A: Floats, LDA: number, beta: number,
  C: Floats, LDC: number,
): Floats {
  const c = on.matrix('C', order, on.size('N', N), N, C, LDC);
  const a = factor(on, 'A', order, isTransposed(on.caller, trans), N, on.size('K', K), A, LDA);
  updateTriangle(on, uplo, c, alpha, a, undefined, beta);
  return C;
}

/** {@link syrk} with strides and offsets. */
export function syrkAt(
  on: Reader, uplo: Triangle, trans: Transpose, N: number, K: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number, beta: number,
  C: Floats, strideC1: number, strideC2: number, offsetC: number,
): Floats {
  const c = on.target('C', on.matrixAt('C', on.size('N', N), N, C, strideC1, strideC2, offsetC));
  const a = factorAt(on, 'A', isTransposed(on.caller, trans), N, on.size('K', K), A, strideA1, strideA2, offsetA);
  updateTriangle(on, uplo, c, alpha, a, undefined, beta);
  return C;
}

/** One triangle of `C = alpha (A Bᵀ + B Aᵀ) + beta C`, where A and B may both be transposed first. */
export function syr2k(
  on: Reader, order: Order, uplo: Triangle, trans: Transpose, N: number, K: number, alpha: number,
  A: Floats, LDA: number,
  B: Floats, LDB: number, beta: number,
  C: Floats, LDC: number,
): Floats {
  const c = on.matrix('C', order, on.size('N', N), N, C, LDC);
  const a = factor(on, 'A', order, isTransposed(on.caller, trans), N, on.size('K', K), A, LDA);
  const b = factor(on, 'B', order, isTransposed(on.caller, trans), N, K, B, LDB);
  updateTriangle(on, uplo, c, alpha, a, b, beta);
  return C;
}

/** {@link syr2k} with strides and offsets. */
export function syr2kAt(
  on: Reader, uplo: Triangle, trans: Transpose, N: number, K: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  B: Floats, strideB1: number, strideB2: number, offsetB: number, beta: number,
  C: Floats, strideC1: number, strideC2: number, offsetC: number,
): Floats {
  const c = on.target('C', on.matrixAt('C', on.size('N', N), N, C, strideC1, strideC2, offsetC));
  const a = factorAt(on, 'A', isTransposed(on.caller, trans), N, on.size('K', K), A, strideA1, strideA2, offsetA);
  const b = factorAt(on, 'B', isTransposed(on.caller, trans), N, K, B, strideB1, strideB2, offsetB);
  updateTriangle(on, uplo, c, alpha, a, b, beta);
  return C;
}

/** trmm and trsm. */
export function byTriangle(
  act: MatrixAction, on: Reader,
  order: Order, side: Side, uplo: Triangle, transA: Transpose, diag: Diagonal,
  M: number, N: number, alpha: number,
  A: Floats, LDA: number,
  B: Floats, LDB: number,
): Floats {
  const b = on.matrix('B', order, on.size('M', M), on.size('N', N), B, LDB);
  const size = isLeft(on.caller, side) ? M : N;
  const dense = on.matrix('A', order, size, size, A, LDA);
  const a = oriented(on, transA, partOf(dense, triangular(on, uplo, diag)));
  act(on, alpha, side === 'left' ? a : transposedStructured(a), sided(side, b));
  return B;
}

/** {@link byTriangle} with strides and offsets. */
export function byTriangleAt(
  act: MatrixAction, on: Reader,
  side: Side, uplo: Triangle, transA: Transpose, diag: Diagonal,
  M: number, N: number, alpha: number,
  A: Floats, strideA1: number, strideA2: number, offsetA: number,
  B: Floats, strideB1: number, strideB2: number, offsetB: number,
): Floats {
  const b = on.target('B', on.matrixAt('B', on.size('M', M), on.size('N', N), B, strideB1, strideB2, offsetB));
  const size = isLeft(on.caller, side) ? M : N;
  const dense = on.matrixAt('A', size, size, A, strideA1, strideA2, offsetA);
  const a = oriented(on, transA, partOf(dense, triangular(on, uplo, diag)));
  act(on, alpha, side === 'left' ? a : transposedStructured(a), sided(side, b));
  return B;
}

/** A factor that has `rows` and `cols` after any transposition. */
function factor(
  on: Reader, name: string, order: Order, transposes: boolean, rows: number, cols: number,
  data: Floats, leading: number,
): Strided {
  return transposes
    ? transposed(on.matrix(name, order, cols, rows, data, leading))
    : on.matrix(name, order, rows, cols, data, leading);
}

function factorAt(
  on: Reader, name: string, transposes: boolean, rows: number, cols: number,
  data: Floats, stride1: number, stride2: number, offset: number,
): Strided {
  return transposes
    ? on.matrixAt(name, rows, cols, data, stride2, stride1, offset)
    : on.matrixAt(name, rows, cols, data, stride1, stride2, offset);
}

function sided(side: Side, matrix: Strided): Strided {
  return side === 'left' ? matrix : transposed(matrix);
}
