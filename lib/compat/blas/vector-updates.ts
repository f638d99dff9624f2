// The routines of level 1 that write vectors. A plain loop serves short ones, and those where the order of the
// writes matters: a stride of 0, or an overlap. It also serves strided ones, which a kernel would copy in and out.
// biome-ignore-all format: a line for each operand
import { currentBackend } from '../../backend/registry.ts';
import { type Floats, type Reader, startOf } from './reader.ts';
import { byTiles, KERNELS, MIN_KERNEL_LENGTH, operandOf, startsNear, stridedVector } from './vector-kernels.ts';

/** The matrix [[h11, h12], [h21, h22]] of a plane rotation. */
interface Plane {
  readonly h11: number;
  readonly h12: number;
  readonly h21: number;
  readonly h22: number;
}

/** `x = alpha x` */
export function scal(on: Reader, N: number, alpha: number, x: Floats, strideX: number): Floats {
  return scalAt(on, N, alpha, x, strideX, startOf(N, strideX));
}

/** {@link scal} with an offset. */
export function scalAt(
  on: Reader, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
): Floats {
  const scale = on.scalar('alpha', alpha);
  if (on.isEmpty(N)) return x;
  on.requireVector('x', N, x, strideX, offsetX);
  if (scale === 1) return x;
  if (N >= MIN_KERNEL_LENGTH && strideX === 1) {
    const target = operandOf(on, N, x, 1, offsetX);
    KERNELS[on.dtype].scale.into(target, scale, target);
  } else {
    for (let i = 0, ix = offsetX; i < N; i++, ix += strideX) x[ix] *= scale;
  }
  return x;
}

/** `y = alpha x + y` */
export function axpy(
  on: Reader, N: number, alpha: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): Floats {
  return axpyAt(on, N, alpha, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link axpy} with offsets. */
export function axpyAt(
  on: Reader, N: number, alpha: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  const scale = on.scalar('alpha', alpha);
  if (on.isEmpty(N)) return y;
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (scale === 0) return y;
  if (suitsKernel(N, strideX, strideY) && !startsNear(1, N, x, offsetX, y, offsetY)) {
    const target = operandOf(on, N, y, 1, offsetY);
    KERNELS[on.dtype].axpy.into(target, scale, operandOf(on, N, x, 1, offsetX), target);
  } else {
    addMultiple(N, scale, x, strideX, offsetX, y, strideY, offsetY);
  }
  return y;
}

/** `y = x` */
export function copy(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): Floats {
  return copyAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link copy} with offsets. */
export function copyAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  if (on.isEmpty(N)) return y;
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (suitsKernel(N, strideX, strideY) && !startsNear(1, N, x, offsetX, y, offsetY)) {
    y.set(N === x.length ? x : x.subarray(offsetX, offsetX + N), offsetY);
  } else {
    for (let i = 0, ix = offsetX, iy = offsetY; i < N; i++, ix += strideX, iy += strideY) y[iy] = x[ix];
  }
  return y;
}

/** Exchanges `x` and `y`. */
export function swap(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
): Floats {
  return swapAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY));
}

/** {@link swap} with offsets. */
export function swapAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
): Floats {
  if (on.isEmpty(N)) return y;
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (suitsTiles(N, strideX, strideY) && !startsNear(1 - N, N, x, offsetX, y, offsetY)) {
    byTiles(on, x.subarray(offsetX, offsetX + N), y.subarray(offsetY, offsetY + N), (u, v, oldU) => {
      u.set(v);
      v.set(oldU);
    });
    return y;
  }
  for (let i = 0, ix = offsetX, iy = offsetY; i < N; i++, ix += strideX, iy += strideY) {
    const old = x[ix];
    x[ix] = y[iy];
    y[iy] = old;
  }
  return y;
}

/** `x, y = c x + s y, c y - s x` */
export function rot(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
  c: number, s: number,
): Floats {
  return rotAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY), c, s);
}

/** {@link rot} with offsets. */
export function rotAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  c: number, s: number,
): Floats {
  const cosine = on.scalar('c', c);
  const sine = on.scalar('s', s);
  if (on.isEmpty(N)) return y;
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (suitsKernel(N, strideX, strideY) && !startsNear(1 - N, N, x, offsetX, y, offsetY)) {
    const { routines } = currentBackend();
    routines.rotate(stridedVector(on, N, x, 1, offsetX), stridedVector(on, N, y, 1, offsetY), cosine, { re: sine, im: 0 });
  } else {
    transform(N, x, strideX, offsetX, y, strideY, offsetY, { h11: cosine, h12: sine, h21: -sine, h22: cosine });
  }
  return y;
}

/** `x, y = h11 x + h12 y, h21 x + h22 y`, where `param` is [flag, h11, h21, h12, h22]. */
export function rotm(
  on: Reader, N: number,
  x: Floats, strideX: number,
  y: Floats, strideY: number,
  param: ArrayLike<number>,
): Floats {
  return rotmAt(on, N, x, strideX, startOf(N, strideX), y, strideY, startOf(N, strideY), param);
}

/** {@link rotm} with offsets. */
export function rotmAt(
  on: Reader, N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  param: ArrayLike<number>,
): Floats {
  if (on.isEmpty(N)) return y;
  const given = on.scalars('param', param, 5);
  on.requireVector('x', N, x, strideX, offsetX);
  on.requireVector('y', N, y, strideY, offsetY);
  if (given[0] === -2) return y;
  const h = planeOf(given);
  if (suitsTiles(N, strideX, strideY) && !startsNear(1 - N, N, x, offsetX, y, offsetY)) {
    const { axpby } = KERNELS[on.dtype];
    byTiles(on, x.subarray(offsetX, offsetX + N), y.subarray(offsetY, offsetY + N), (u, v, oldU) => {
      axpby.into(u, h.h11, oldU, h.h12, v);
      axpby.into(v, h.h21, oldU, h.h22, v);
    });
  } else {
    transform(N, x, strideX, offsetX, y, strideY, offsetY, h);
  }
  return y;
}

/** The flag says which elements are implied: none if it is negative, the diagonal if 0, and otherwise the other two. */
function planeOf(param: Floats): Plane {
  if (param[0] < 0) return { h11: param[1], h12: param[3], h21: param[2], h22: param[4] };
  if (param[0] === 0) return { h11: 1, h12: param[3], h21: param[2], h22: 1 };
  return { h11: param[1], h12: 1, h21: -1, h22: param[4] };
}

/** Four elements a step, since the engine checks each array once in a step. */
function addMultiple(
  N: number, alpha: number,
  x: Floats, strideX: number, ix: number,
  y: Floats, strideY: number, iy: number,
): void {
  let left = N;
  for (; left >= 4 && strideX === 1 && strideY === 1; left -= 4, ix += 4, iy += 4) {
    y[iy] += alpha * x[ix];
    y[iy + 1] += alpha * x[ix + 1];
    y[iy + 2] += alpha * x[ix + 2];
    y[iy + 3] += alpha * x[ix + 3];
  }
  for (; left > 0; left--, ix += strideX, iy += strideY) y[iy] += alpha * x[ix];
}

function transform(
  N: number,
  x: Floats, strideX: number, offsetX: number,
  y: Floats, strideY: number, offsetY: number,
  { h11, h12, h21, h22 }: Plane,
): void {
  for (let i = 0, ix = offsetX, iy = offsetY; i < N; i++, ix += strideX, iy += strideY) {
    const u = x[ix];
    const v = y[iy];
    y[iy] = h21 * u + h22 * v;
    x[ix] = h11 * u + h12 * v;
  }
}

function suitsKernel(N: number, strideX: number, strideY: number): boolean {
  return N >= MIN_KERNEL_LENGTH && strideX === 1 && strideY === 1;
}

/** A tile takes several kernel calls. */
function suitsTiles(N: number, strideX: number, strideY: number): boolean {
  return suitsKernel(N / 4, strideX, strideY);
}
