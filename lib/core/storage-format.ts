// The packed and band layouts of the BLAS.
import { bandOf, type Structure } from './bands.ts';
import type { DType } from './dtype.ts';
import { matrixShape, type Order, type Shape } from './shape.ts';
import { layout, type Memory } from './strided.ts';
import { type Structured, transposedStructured } from './structured.ts';

/** How a matrix of any size is laid out. One with an infinite bound is a packed triangle, and any other is a band. */
export interface StorageFormat extends Structure {
  readonly order: Order;
}

/** A half of a square matrix. */
export type Half = 'lower' | 'upper';

/** The structure that stores `half`, with the diagonal unless that is a unit one or `isStrict`. */
export function halfOf(half: Half, rest: Structure['rest'], isStrict = false): Structure {
  const gap = isStrict || rest === 'unit' ? 1 : 0;
  return half === 'lower' ? { low: -Infinity, high: 0 - gap, rest } : { low: gap, high: Infinity, rest };
}

/** Whether `structure` is a whole triangle, whatever the size of the matrix. */
export function isTriangle({ low, high }: Structure): boolean {
  return low === -Infinity || high === Infinity;
}

/** How many elements the layout takes, with those that are not used. */
export function slotCount(format: StorageFormat, { rows, cols }: Shape): number {
  if (isTriangle(format)) return (rows * (rows + 1)) / 2;
  return (format.high - format.low + 1) * (format.order === 'row-major' ? rows : cols);
}

/** The matrix of `shape` that fills `memory`. */
export function laidOut(format: StorageFormat, shape: Shape, dtype: DType, memory: Memory): Structured {
  const { low, high, rest, order } = format;
  if (order === 'column-major') {
    const turned: StorageFormat = { low: 0 - high, high: 0 - low, rest, order: 'row-major' };
    return transposedStructured(laidOut(turned, matrixShape(shape.cols, shape.rows), dtype, memory));
  }
  const rowsAt = (offset: number, stride: number): Structured =>
    bandOf(layout({ dtype, memory }, shape, offset, stride, 1), bounded(format, shape));
  // (i, j) is at i (i + 1) / 2 + j, at i n - i (i + 1) / 2 + j, or at i (high - low + 1) + j - i - low.
  if (low === -Infinity) return { ...rowsAt(0, 0), rowBend: 1 };
  return high === Infinity ? { ...rowsAt(0, shape.cols), rowBend: -1 } : rowsAt(0 - low, high - low);
}

/** `structure` with the corners of `shape` in place of infinite bounds. */
export function bounded({ low, high, rest }: Structure, { rows, cols }: Shape): Structure {
  return {
    low: low === -Infinity ? Math.min(0, 1 - rows) : low,
    high: high === Infinity ? Math.max(0, cols - 1) : high,
    rest,
  };
}
