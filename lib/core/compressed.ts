import type { DType } from './dtype.ts';
import { LanewiseError } from './errors.ts';
import { formatShape, matrixShape, type Order, type Shape } from './shape.ts';
import type { Strided } from './strided.ts';

/** Sparse indices are int32, which bounds each extent and the number of entries. */
export const MAX_INDEX = 2 ** 31 - 1;

/**
 * A sparsity pattern. The outer index is the row in row-major order and the column otherwise, the inner index is the
 * other, and a vector is one row. The arrays never reach a caller and never change, so patterns are shared freely.
 */
export interface Pattern extends Shape {
  readonly order: Order;
  /** The index pointers: outer index k has the entries from `indptr[k]` to below `indptr[k + 1]`. */
  readonly indptr: Int32Array;
  /** Each entry's inner index, strictly ascending within an outer index. There is no spare capacity. */
  readonly indices: Int32Array;
}

/** Sparse storage: CSR, CSC or a sorted vector. Whatever is not an entry is a structural zero. */
export interface Compressed extends Pattern {
  readonly kind: 'compressed';
  readonly dtype: DType;
  /** A vector with an element for each entry, contiguous from the start of its memory. */
  readonly values: Strided;
}

/** Makes every compressed descriptor, so that all have one hidden class. */
export function compressed(
  { rank, rows, cols, order, indptr, indices }: Pattern,
  values: Strided,
): Compressed {
  return { kind: 'compressed', dtype: values.dtype, rank, rows, cols, order, indptr, indices, values };
}

/** The pattern of `shape` over these arrays. */
export function patternOf(shape: Shape, order: Order, indptr: Int32Array, indices: Int32Array): Pattern {
  return { rank: shape.rank, rows: shape.rows, cols: shape.cols, order, indptr, indices };
}

/** How many outer indices a shape has in `order`. */
export function outerSizeOf({ rows, cols }: Shape, order: Order): number {
  return order === 'row-major' ? rows : cols;
}

/** How many inner indices a pattern has. */
export function innerSizeOf({ rows, cols, order }: Pattern): number {
  return order === 'row-major' ? cols : rows;
}

/** The transpose, over the same arrays. A vector counts as a row, and so becomes a matrix of one column. */
export function transposedCompressed(a: Compressed): Compressed {
  const order = a.order === 'row-major' ? 'column-major' : 'row-major';
  return compressed(patternOf(matrixShape(a.cols, a.rows), order, a.indptr, a.indices), a.values);
}

/** The first entry from `start` to below `end` whose index is `index` or more; or `end`. */
export function firstAtOrAfter(indices: Int32Array, start: number, end: number, index: number): number {
  let [low, high] = [start, end];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (indices[middle] < index) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position of element (i, j) among the entries, or -1 for a structural zero. */
export function findEntry({ order, indptr, indices }: Pattern, i: number, j: number): number {
  const [outer, index] = order === 'row-major' ? [i, j] : [j, i];
  const entry = firstAtOrAfter(indices, indptr[outer], indptr[outer + 1], index);
  return entry < indptr[outer + 1] && indices[entry] === index ? entry : -1;
}

/** Checks that sparse storage can index `shape`. */
export function requireIndexable(caller: string, shape: Shape): void {
  if (shape.rows <= MAX_INDEX && shape.cols <= MAX_INDEX) return;
  const detail = `sparse storage holds extents of up to ${MAX_INDEX}, but this is ${formatShape(shape)}. Split it into blocks.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

/** `count` indices, all zero. */
export function newIndices(caller: string, count: number): Int32Array {
  let cause: unknown;
  try {
    if (count <= MAX_INDEX + 1) return new Int32Array(count);
  } catch (error) {
    cause = error;
  }
  const detail = `cannot allocate ${count} indices; sparse storage holds up to ${MAX_INDEX} entries. Store fewer.`;
  throw new LanewiseError('LIMIT', caller, detail, { cause });
}

// A TypedArray's own `slice` and `map` would report a failed allocation as a RangeError.

/** A copy of the first `count` indices. */
export function copyOfIndices(caller: string, indices: Int32Array, count = indices.length): Int32Array {
  const copy = newIndices(caller, count);
  copy.set(count === indices.length ? indices : indices.subarray(0, count));
  return copy;
}

/** The results of `fn` for each index. */
export function mapIndices(
  caller: string,
  indices: Int32Array,
  fn: (index: number, k: number) => number,
): Int32Array {
  const mapped = newIndices(caller, indices.length);
  for (let k = 0; k < indices.length; k++) mapped[k] = fn(indices[k], k);
  return mapped;
}

/** The indices from 0 to below `count`. */
export function countingIndices(caller: string, count: number): Int32Array {
  const indices = newIndices(caller, count);
  for (let k = 0; k < count; k++) indices[k] = k;
  return indices;
}
