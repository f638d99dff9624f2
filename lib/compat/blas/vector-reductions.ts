// The routines of level 1 that give a number.
// biome-ignore-all format: a line for each operand
import { SAFE_SQUARES } from '../../graph/reductions.ts';
import { type Floats, type Reader, startOf } from './reader.ts';
import { KERNELS, MIN_KERNEL_LENGTH, operandOf } from './vector-kernels.ts';

/** The sum of `x[i] y[i]`. */
export function dot(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): number {
  return dotAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link dot} with offsets. */
export function dotAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): number {
  if (on.isEmpty(N)) return 0;
  if (N < MIN_KERNEL_LENGTH) return on.rounded(wideDotAt(on, N, x, strideX, offsetX, y, strideY, offsetY));
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  const left = operandOf(on, N, x, strideX, offsetX);
  return Number(KERNELS[on.dtype].dot(left, operandOf(on, N, y, strideY, offsetY)));
}

/** {@link dot} in float64. */
export function wideDot(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): number {
  return wideDotAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link wideDot} with offsets. */
export function wideDotAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): number {
  if (on.isEmpty(N)) return 0;
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (N >= MIN_KERNEL_LENGTH) {
    const left = operandOf(on, N, x, strideX, offsetX);
    return Number(KERNELS[on.dtype].wideDot(left, operandOf(on, N, y, strideY, offsetY)));
  }
  return sumOfProducts(N, x, strideX, offsetX, y, strideY, offsetY);
}

/** `scalar` plus {@link wideDot}, rounded once. */
export function shiftedDot(
  on: Reader, N: number, scalar: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): number {
  return shiftedDotAt(on, N, scalar, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link shiftedDot} with offsets. */
export function shiftedDotAt(
  on: Reader, N: number, scalar: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): number {
  return on.rounded(on.scalar('scalar', scalar) + wideDotAt(on, N, x, strideX, offsetX, y, strideY, offsetY));
}

/** The sum of the magnitudes. */
export function asum(on: Reader, N: number, x: Floats, strideX: number): number {
  return asumAt(on, N, x, strideX, startOf(N, strideX));
}

/** {@link asum} with an offset. */
export function asumAt(on: Reader, N: number, x: Floats, strideX: number, offsetX: number): number {
  if (on.isEmpty(N)) return 0;
  on.requireVector('x', N, x, strideX, offsetX);
  if (N >= MIN_KERNEL_LENGTH) return Number(KERNELS[on.dtype].norm1(operandOf(on, N, x, strideX, offsetX)));
  let sum = 0;
  for (let i = 0, ix = offsetX; i < N; i++, ix += strideX) sum += Math.abs(x[ix]);
  return on.rounded(sum);
}

/** The Euclidean length. No intermediate result overflows or underflows. */
export function nrm2(on: Reader, N: number, x: Floats, strideX: number): number {
  return nrm2At(on, N, x, strideX, startOf(N, strideX));
}

/** {@link nrm2} with an offset. */
export function nrm2At(on: Reader, N: number, x: Floats, strideX: number, offsetX: number): number {
  if (on.isEmpty(N)) return 0;
  on.requireVector('x', N, x, strideX, offsetX);
  if (N < MIN_KERNEL_LENGTH || on.dtype === 'float64') {
    const squares = wideDotAt(on, N, x, strideX, offsetX, x, strideX, offsetX);
    if (squares >= SAFE_SQUARES.low && squares <= SAFE_SQUARES.high) return on.rounded(Math.sqrt(squares));
  }
  return Number(KERNELS[on.dtype].norm2(operandOf(on, N, x, strideX, offsetX)));
}

/** The index of the first largest magnitude, or -1 for no elements. A NaN is chosen only if it comes first. */
export function iamax(on: Reader, N: number, x: Floats, strideX: number): number {
  return iamaxAt(on, N, x, strideX, startOf(N, strideX));
}

/** {@link iamax} with an offset. */
export function iamaxAt(on: Reader, N: number, x: Floats, strideX: number, offsetX: number): number {
  if (on.isEmpty(N)) return -1;
  on.requireVector('x', N, x, strideX, offsetX);
  if (N >= MIN_KERNEL_LENGTH) {
    const found = Number(KERNELS[on.dtype].argmaxAbs(operandOf(on, N, x, strideX, offsetX)));
    // The kernel stops at any NaN.
    if (!Number.isNaN(x[offsetX + found * strideX])) return found;
  }
  let index = 0;
  let largest = Math.abs(x[offsetX]);
  for (let i = 0, ix = offsetX; i < N; i++, ix += strideX) {
    if (!(Math.abs(x[ix]) > largest)) continue;
    index = i;
    largest = Math.abs(x[ix]);
  }
  return index;
}

/** Four products a step, which shortens the dependency chain of the additions. */
function sumOfProducts(
  N: number,
  x: Floats, strideX: number, ix: number,
  y: Floats, strideY: number, iy: number,
): number {
  let sum = 0;
  let left = N;
  for (; left >= 4 && strideX === 1 && strideY === 1; left -= 4, ix += 4, iy += 4)
    sum += x[ix] * y[iy] + x[ix + 1] * y[iy + 1] + (x[ix + 2] * y[iy + 2] + x[ix + 3] * y[iy + 3]);
  for (; left > 0; left--, ix += strideX, iy += strideY) sum += x[ix] * y[iy];
  return sum;
}
