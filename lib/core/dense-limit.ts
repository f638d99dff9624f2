// The limits that keep a huge structured or sparse operand from becoming dense by accident.
import { LanewiseError } from './errors.ts';
import { formatShape, type Shape } from './shape.ts';

/** The most elements that are made dense without being asked for: 1 GiB of float64. */
const MAX_DENSE_ELEMENTS = 2 ** 27;

/** The most elements of a result that is dense by its nature: a dense copy, or a product with a dense factor. */
export const MAX_DENSE_RESULT = 2 ** 32;

/** Checks that a dense array of `shape` is within the limit, or has no more than the `allowed` number of elements. */
export function requireDenseSize(caller: string, shape: Shape, allowed: number): void {
  const elements = shape.rows * shape.cols;
  if (elements <= Math.max(MAX_DENSE_ELEMENTS, allowed)) return;
  const detail =
    `this would make ${formatShape(shape)} dense, which takes ${elements} elements. ` +
    'Keep to operations that leave zeros as they are, take a view first, or assign to a dense target of your own.';
  throw new LanewiseError('LIMIT', caller, detail);
}
