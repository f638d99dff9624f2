import { newStorage } from '../backend/storage.ts';
import { requireCount } from '../core/arguments.ts';
import { MAX_DENSE_RESULT, requireDenseSize } from '../core/dense-limit.ts';
import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { positionOf } from '../core/matrix-views.ts';
import type { Shape } from '../core/shape.ts';
import { limitedShape } from '../core/sizes.ts';
import { contiguousLayout, type Resizable, writeElement } from '../core/strided.ts';
import { arrayNode, shapeOf } from '../graph/node.ts';
import { shaped, store } from '../plan/evaluate.ts';
import { borrow } from './borrow.ts';
import { requireCallback } from './callbacks.ts';
import { GeneratedValues } from './generated-values.ts';
import { dtypeOfList } from './lists.ts';
import { fillWith, type Made, requireMaxLength } from './making.ts';
import { storageOfRows } from './nested-lists.ts';
import { toMatrixNode, toRowNode } from './operand.ts';
import { type ContainerOptions, readOptions } from './options.ts';
import { type Randomness, readRandomOptions } from './random.ts';

type Given = DType | ContainerOptions | undefined;

/** Checks the extents of a matrix. */
export function requireShape(caller: string, rows: number, cols: number): Shape {
  return limitedShape(caller, requireCount(caller, 'rows', rows), requireCount(caller, 'cols', cols));
}

/** A caller's TypedArray as a matrix. */
export function wrapped(caller: string, data: unknown, rows: number, cols: number, given: Given): Resizable {
  const { dtype, order = 'row-major' } = readOptions(caller, given, ['dtype', 'order']);
  const shape = requireShape(caller, rows, cols);
  const whole = borrow(caller, data, dtype);
  if (whole.cols === rows * cols) return contiguousLayout(whole.dtype, whole.memory, shape, order);
  const detail = `expected ${rows * cols} elements for a ${rows}x${cols} matrix, but got ${whole.cols}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

/** A copy of any matrix, or of a list of rows. */
export function copyOfMatrix(caller: string, source: unknown, given: Given): Made {
  const options = readOptions(caller, given);
  const node = Array.isArray(source)
    ? arrayNode(storageOfRows(caller, source, options.dtype, toRowNode))
    : toMatrixNode(caller, source);
  const ready = shaped(caller, node);
  if (ready.nonDense) requireDenseSize(caller, shapeOf(ready), MAX_DENSE_RESULT);
  const made = blankMatrix(caller, shapeOf(ready), options, node.dtype);
  store(caller, made.storage, ready);
  return made;
}

/** A matrix of zeros. */
export function zeroed(caller: string, rows: number, cols: number, given: Given): Made {
  return blankMatrix(caller, requireShape(caller, rows, cols), readOptions(caller, given));
}

/** A matrix in which every element is `value`. */
export function filled(caller: string, rows: number, cols: number, value: unknown, given: Given): Made {
  const [shape, options] = [requireShape(caller, rows, cols), readOptions(caller, given)];
  const made = blankMatrix(caller, shape, options, dtypeOfList(caller, [value], options.dtype));
  fillWith(caller, made.storage, value);
  return made;
}

/** What `fn` gives for each position, row after row. Without a dtype, the type of its first value decides. */
export function generated(caller: string, rows: number, cols: number, fn: unknown, given: Given): Made {
  const [shape, options] = [requireShape(caller, rows, cols), readOptions(caller, given)];
  const valueAt = requireCallback<[number, number]>(caller, fn);
  const first = rows * cols === 0 ? 0 : valueAt(0, 0);
  const values = new GeneratedValues(caller, first, options.dtype);
  const made = blankMatrix(caller, shape, options, values.dtype);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const value = values.check(i + j === 0 ? first : valueAt(i, j));
      writeElement(caller, made.storage, positionOf(made.storage, i, j), value);
    }
  }
  return values.finish(made);
}

/** Random values, drawn row after row. */
export function random(
  caller: string,
  rows: number,
  cols: number,
  given: DType | (ContainerOptions & Randomness) | undefined,
): Made {
  const { options, draw } = readRandomOptions(caller, given);
  return generated(caller, rows, cols, draw, options);
}

/** New storage of `shape`, as `options` ask. */
export function blankMatrix(
  caller: string,
  shape: Shape,
  options: ContainerOptions,
  fallback: DType = 'float64',
): Made {
  requireMaxLength(caller, shape.rows * shape.cols, options.maxLength);
  return {
    storage: newStorage(caller, options.dtype ?? fallback, shape, options.shared, options.order),
    options,
  };
}
