// Writes the arguments of a routine into the frame that compiled code reads. src/routines/routines.h gives its
// layout, and src/routines/arguments.h has the reader for each function here.
import { runsAlongRows } from '../../core/bands.ts';
import { innerSizeOf, type Pattern } from '../../core/compressed.ts';
import { type Complex, DTYPE_NAMES, type DType, type TypedArray } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { FRAME_WORDS } from '../common/routines.generated.ts';

const DTYPE_CODES = Object.fromEntries(DTYPE_NAMES.map((name, code) => [name, code]));
const REST_CODES = { zero: 0, unit: 1, symmetric: 2, hermitian: 3 };

/** The frame of the next call, and then its results. */
export const frame = new Float64Array(FRAME_WORDS);

/** Describes a dense operand, or says that it is left out, from the word `at` on. It gives the operand's array. */
export function putStrided(at: number, x: Strided | undefined): TypedArray | undefined {
  if (x === undefined) frame[at] = -1;
  else putLayout(at, x.dtype, x.offset, x.rows, x.cols, x.rowStride, x.colStride);
  return x?.memory.data;
}

/** As {@link putStrided}, for a whole array of indices. */
export function putIndices(at: number, indices: Int32Array): TypedArray {
  putLayout(at, 'int32', 0, 1, indices.length, 0, 1);
  return indices;
}

/** As {@link putStrided}, for all the memory of a band. */
export function putBandMemory(at: number, { dtype, memory }: Structured): TypedArray {
  putLayout(at, dtype, 0, 1, memory.size, 0, 1);
  return memory.data;
}

/** Writes the layout of a band's rows, or of its columns if those are contiguous or `isByColumns`. */
export function putBand(at: number, a: Structured, isByColumns: boolean): void {
  const isTransposed = isByColumns || !runsAlongRows(a);
  frame[at] = a.rows;
  frame[at + 1] = a.cols;
  frame[at + 2] = a.offset;
  frame[at + 3] = isTransposed ? a.colStride : a.rowStride;
  frame[at + 4] = isTransposed ? a.colBend : a.rowBend;
  frame[at + 5] = isTransposed ? -a.high : a.low;
  frame[at + 6] = isTransposed ? -a.low : a.high;
  frame[at + 7] = REST_CODES[a.rest];
  frame[at + 8] = isTransposed ? 1 : 0;
}

/** Writes the inner size and the order of compressed storage. */
export function putPattern(at: number, a: Pattern): void {
  frame[at] = innerSizeOf(a);
  frame[at + 1] = a.order === 'row-major' ? 1 : 0;
}

/** Writes the two parts of a number. */
export function putComplex(at: number, z: number | Complex): void {
  frame[at] = typeof z === 'number' ? z : z.re;
  frame[at + 1] = typeof z === 'number' ? 0 : z.im;
}

/** Describes an array by its dtype and its layout, which counts in elements. */
export function putLayout(
  at: number,
  dtype: DType,
  offset: number,
  rows: number,
  cols: number,
  down: number,
  across: number,
): void {
  frame[at] = DTYPE_CODES[dtype];
  frame[at + 1] = offset;
  frame[at + 2] = rows;
  frame[at + 3] = cols;
  frame[at + 4] = down;
  frame[at + 5] = across;
}
