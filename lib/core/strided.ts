import { type DType, holdsNumbers, isComplex, type TypedArray, type Value } from './dtype.ts';
import { LanewiseError } from './errors.ts';
import { requireWithin, type Selection } from './selection.ts';
import { type Order, type Shape, vectorShape } from './shape.ts';
import { detached, isClamped, liveLength, requireAttached } from './typed-array.ts';
import { convertValue } from './value.ts';

/** The elements behind a container and all of its views. They share it, so views follow a Vector that grows. */
export interface Memory {
  data: TypedArray;
  /** How many elements of `data` are in use. A complex element is two entries of `data`. */
  size: number;
  /** Whether the owner may replace `data` or change `size`. */
  readonly growable: boolean;
}

/** Dense storage: element (i, j) is at `offset + i * rowStride + j * colStride`, counted in elements. */
export interface Strided extends Shape {
  readonly dtype: DType;
  readonly memory: Memory;
  readonly offset: number;
  readonly rowStride: number;
  readonly colStride: number;
}

/** Storage whose owner may change its extent. */
export type Resizable = { -readonly [K in keyof Strided]: Strided[K] };

/** Makes every descriptor, so that all have one hidden class. */
export function layout(
  { dtype, memory }: Pick<Strided, 'dtype' | 'memory'>,
  { rank, rows, cols }: Shape,
  offset: number,
  rowStride: number,
  colStride: number,
): Resizable {
  return { dtype, memory, rank, rows, cols, offset, rowStride, colStride };
}

/** Storage that fills `memory` from its start, with no gaps. */
export function contiguousLayout(dtype: DType, memory: Memory, shape: Shape, order: Order): Resizable {
  if (shape.rank === 1) return layout({ dtype, memory }, shape, 0, 0, 1);
  const isRowMajor = order === 'row-major';
  return layout({ dtype, memory }, shape, 0, isRowMajor ? shape.cols : 1, isRowMajor ? 1 : shape.rows);
}

/** Whether `a` and `b` now name the same elements in the same arrangement. */
export function isSameLayout(a: Strided, b: Strided): boolean {
  const isSameShape = a.rank === b.rank && a.rows === b.rows && a.cols === b.cols;
  const haveSameSteps =
    (a.rows <= 1 || a.rowStride === b.rowStride) && (a.cols <= 1 || a.colStride === b.colStride);
  return a.memory.data === b.memory.data && a.offset === b.offset && isSameShape && haveSameSteps;
}

/** All of `data` as a vector. */
export function wholeOf(operation: string, data: TypedArray, dtype: DType, growable = false): Resizable {
  const size = isComplex(dtype) ? data.length / 2 : data.length;
  if (size === 0) requireAttached(operation, data);
  return layout({ dtype, memory: { data, size, growable } }, { rank: 1, rows: 1, cols: size }, 0, 0, 1);
}

/** The selected elements of a vector. */
export function select(operation: string, vector: Strided, selection: Selection): Strided {
  requireWithin(operation, selection, vector.cols);
  const { start, step, count } = selection;
  const offset = count === 0 ? 0 : vector.offset + start * vector.colStride;
  return layout(vector, vectorShape(count), offset, 0, count > 1 ? step * vector.colStride : 1);
}

/** Whether the elements of `storage` follow one another in memory, row after row. */
export function isContiguous({ rows, cols, rowStride, colStride }: Strided): boolean {
  return (cols <= 1 || colStride === 1) && (rows <= 1 || rowStride === cols);
}

/** Whether `storage` is live and runs through all of its TypedArray in order, so that the array can stand for it. */
export function isWhole(storage: Strided): boolean {
  const { dtype, memory, offset, rows, cols } = storage;
  const entries = isComplex(dtype) ? 2 * memory.size : memory.size;
  return (
    offset === 0 && isContiguous(storage) && rows * cols === memory.size && entries === memory.data.length
  );
}

/** The lowest position that non-empty storage touches. */
export function firstPosition({ offset, rows, cols, rowStride, colStride }: Strided): number {
  return offset + (rowStride < 0 ? (rows - 1) * rowStride : 0) + (colStride < 0 ? (cols - 1) * colStride : 0);
}

/** The highest position that non-empty storage touches. */
export function lastPosition({ offset, rows, cols, rowStride, colStride }: Strided): number {
  return offset + (rowStride > 0 ? (rows - 1) * rowStride : 0) + (colStride > 0 ? (cols - 1) * colStride : 0);
}

/** Checks that all the memory that `storage` describes still exists. */
export function requireLive(operation: string, storage: Strided): void {
  const { data, size } = storage.memory;
  if (storage.rows === 0 || storage.cols === 0) {
    if (liveLength(data) === 0) requireAttached(operation, data);
    return;
  }
  const end = lastPosition(storage) + 1;
  if (end > size) {
    const detail = `a view includes element ${end - 1} of a container that has shrunk to ${size} elements. Take the view again.`;
    throw new LanewiseError('BOUNDS', operation, detail);
  }
  if ((isComplex(storage.dtype) ? 2 * end : end) > liveLength(data)) throw detached(operation);
}

/** A TypedArray of numbers or one of bigints. Loops that only copy, add and compare with zero serve both. */
export type Parts = Float64Array;

/** The array behind `storage`, of which an element takes `widthOf` entries. */
export function partsOf(storage: Pick<Strided, 'memory'>): Parts {
  // See Parts.
  return storage.memory.data as Parts;
}

/** The element at `position` of live storage. */
export function readElement({ dtype, memory: { data } }: Strided, position: number): Value {
  if (isComplex(dtype)) return { re: Number(data[2 * position]), im: Number(data[2 * position + 1]) };
  return dtype === 'bool' ? data[position] !== 0 : data[position];
}

/** The dtype that a value is converted to on its way into `storage`. A Uint8ClampedArray does its own rounding. */
export function incomingDType({ dtype, memory }: Pick<Strided, 'dtype' | 'memory'>): DType {
  return isClamped(memory.data) ? 'float64' : dtype;
}

/** Stores `value` at `position` of live storage, converted as a TypedArray converts. */
export function writeElement(
  operation: string,
  storage: Pick<Strided, 'dtype' | 'memory'>,
  position: number,
  value: unknown,
): void {
  const { dtype, memory } = storage;
  if (typeof value === 'number' && holdsNumbers(dtype)) {
    memory.data[position] = value;
    return;
  }
  const converted = convertValue(operation, value, incomingDType(storage));
  if (typeof converted === 'object') {
    memory.data[2 * position] = converted.re;
    memory.data[2 * position + 1] = converted.im;
  } else {
    memory.data[position] = typeof converted === 'boolean' ? Number(converted) : converted;
  }
}
