// Level 1 on the kernels, for vectors that are long enough to amortize the call.
import { Span } from '../../containers/span.ts';
import type { FloatDType } from '../../core/dtype.ts';
import { vectorShape } from '../../core/shape.ts';
import { layout, type Strided } from '../../core/strided.ts';
import { compile, type Kernel } from '../../functions/compile.ts';
import { argmaxAbs, norm1, norm2 } from '../../functions/norms.ts';
import { dot } from '../../functions/reductions.ts';
import type { Floats, Reader } from './reader.ts';

/** From this length a kernel is faster than a plain loop. */
export const MIN_KERNEL_LENGTH = 256;

/** Tiles of this length of three vectors fit in the L1 cache. */
const TILE = 1024;

type Reduction = (...vectors: (Floats | Span)[]) => unknown;

/** The formulas of level 1. */
interface Kernels {
  readonly scale: Kernel;
  readonly axpy: Kernel;
  readonly axpby: Kernel;
  readonly dot: Reduction;
  readonly wideDot: Reduction;
  readonly norm1: Reduction;
  readonly norm2: Reduction;
  readonly argmaxAbs: Reduction;
}

function compileKernels(): Kernels {
  return {
    scale: compile((a, x) => x.mul(a)),
    axpy: compile((a, x, y) => x.mul(a).add(y)),
    axpby: compile((a, x, b, y) => x.mul(a).add(y.mul(b))),
    dot: compile((x, y) => dot(x, y)),
    wideDot: compile((x, y) => dot(x.cast('float64'), y.cast('float64'))),
    norm1: compile((x) => norm1(x)),
    norm2: compile((x) => norm2(x)),
    argmaxAbs: compile((x) => argmaxAbs(x)),
  };
}

/** A kernel is fastest when it repeats its last call, so each precision has its own. */
export const KERNELS: Readonly<Record<FloatDType, Kernels>> = {
  float32: compileKernels(),
  float64: compileKernels(),
};

/** The descriptor of a vector that has been checked. */
export function stridedVector(on: Reader, N: number, data: Floats, stride: number, offset: number): Strided {
  const memory = { data, size: data.length, growable: false };
  return layout({ dtype: on.dtype, memory }, vectorShape(N), offset, 0, stride);
}

/** A checked vector in the form that a kernel accepts fastest. */
export function operandOf(
  on: Reader,
  N: number,
  data: Floats,
  stride: number,
  offset: number,
): Floats | Span {
  if (stride !== 1) return new Span(stridedVector(on, N, data, stride, offset));
  return N === data.length ? data : data.subarray(offset, offset + N);
}

/** Whether `y` starts in the memory of `x`, from `least` to below `N` elements after `x` does. */
// biome-ignore format: a line for each operand
export function startsNear(
  least: number, N: number,
  x: Floats, offsetX: number,
  y: Floats, offsetY: number,
): boolean {
  const gap = (y.byteOffset - x.byteOffset) / x.BYTES_PER_ELEMENT + offsetY - offsetX;
  // Reading `buffer` costs more than the rest.
  return gap >= least && gap < N && x.buffer === y.buffer;
}

const tiles = { float32: new Float32Array(TILE), float64: new Float64Array(TILE) };

/** Calls `step` with one tile after another of two contiguous vectors, and with a copy of the tile of `x`. */
export function byTiles(
  on: Reader,
  x: Floats,
  y: Floats,
  step: (x: Floats, y: Floats, oldX: Floats) => void,
): void {
  for (let start = 0; start < x.length; start += TILE) {
    const tile = x.subarray(start, start + TILE);
    const old = tile.length === TILE ? tiles[on.dtype] : tiles[on.dtype].subarray(0, tile.length);
    old.set(tile);
    step(tile, y.subarray(start, start + TILE), old);
  }
}
