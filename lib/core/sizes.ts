// Limits on sizes that take no memory to request, but would hang or abort the process, or make a huge
// structured or sparse operand dense by accident.
import { type DType, isBigInt, isComplex } from './dtype.ts';
import { LanewiseError } from './errors.ts';
import { formatShape, matrixShape, type Shape } from './shape.ts';

/** A step of 0 or a broadcast can show any number of elements. A pass over this many takes from seconds to minutes. */
const MAX_ELEMENTS = 2 ** 36;

/** The most elements that are made dense without being asked for: 1 GiB of float64. */
const MAX_DENSE_ELEMENTS = 2 ** 27;

/** The most elements of a result that is dense by its nature: a dense copy, or a product with a dense factor. */
export const MAX_DENSE_RESULT = 2 ** 32;

/** A little below the length at which the engine, growing an array, ends the process. */
const MAX_LIST_LENGTH = 1e8;

/** Any heap can hold a list of this length, so the engine need not be asked. */
export const SHORT_LIST = 2 ** 16;

/** Checks that the elements of `shape` are few enough to iterate over. */
export function requireElementLimit(caller: string, shape: Shape): void {
  if (shape.rows * shape.cols <= MAX_ELEMENTS) return;
  const detail = `expected at most 2^36 elements, but got ${formatShape(shape)}. Work on smaller views of it.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

/** The shape of a new matrix or view. Even one without elements has rows to iterate over. */
export function limitedShape(caller: string, rows: number, cols: number): Shape {
  const shape = matrixShape(rows, cols);
  if (Math.max(rows, cols) <= MAX_ELEMENTS) return shape;
  const detail = `expected at most 2^36 rows and columns, but got ${formatShape(shape)}.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

/** Checks that the heap can hold `count` values in plain arrays, of which there are `lists`. */
export function requireHeapCapacity(caller: string, count: number, dtype: DType, lists = 1): void {
  if (count + lists <= SHORT_LIST) return;
  // With the spare capacity of an array that grows. A complex value is an object and two boxed numbers.
  const bytes = count * (isComplex(dtype) ? 96 : isBigInt(dtype) ? 48 : 32) + 224 * lists;
  // Importing this module would slow the start of every program.
  const heapBytes = process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit;
  if (Math.max(count / lists, lists) <= MAX_LIST_LENGTH && bytes <= heapBytes) return;
  const what =
    lists === 1 ? `a plain array of ${count} elements` : `${lists} plain arrays of ${count / lists} elements`;
  throw new LanewiseError('LIMIT', caller, `the JavaScript heap is too small for ${what}. Use a TypedArray.`);
}

/** Checks that a dense array of `shape` is within the limit, or has no more than the `allowed` number of elements. */
export function requireDenseSize(caller: string, shape: Shape, allowed: number): void {
  const elements = shape.rows * shape.cols;
  if (elements <= Math.max(MAX_DENSE_ELEMENTS, allowed)) return;
  const detail =
    `this would make ${formatShape(shape)} dense, which takes ${elements} elements. ` +
    'Keep to operations that leave zeros as they are, take a view first, or assign to a dense target of your own.';
  throw new LanewiseError('LIMIT', caller, detail);
}
