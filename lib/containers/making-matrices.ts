import type { DType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { positionOf } from '../core/matrix-views.ts';
import { MAX_DENSE_RESULT, requireDenseSize } from '../core/sizes.ts';
import { contiguousLayout, type Resizable, writeElement } from '../core/strided.ts';
import { shapeOf } from '../graph/node.ts';
import { shaped, store } from '../plan/evaluate.ts';
import { borrow } from './borrow.ts';
import { requireCallback } from './callbacks.ts';
import { GeneratedValues } from './generated-values.ts';
import { blank, type Given, type Made, requireShape } from './making.ts';
import { toMatrixSourceNode } from './operand.ts';
import { type ContainerOptions, readOptions } from './options.ts';
import { type Randomness, readRandomOptions } from './random.ts';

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
  const node = toMatrixSourceNode(caller, source, options.dtype);
  const ready = shaped(caller, node);
  if (ready.nonDense) requireDenseSize(caller, shapeOf(ready), MAX_DENSE_RESULT);
  const made = blank(caller, shapeOf(ready), options, node.dtype);
  store(caller, made.storage, ready);
  return made;
}

/** What `fn` gives for each position, row after row. Without a dtype, the type of its first value decides. */
export function generated(caller: string, rows: number, cols: number, fn: unknown, given: Given): Made {
  const [shape, options] = [requireShape(caller, rows, cols), readOptions(caller, given)];
  const valueAt = requireCallback<[number, number]>(caller, fn);
  const first = rows * cols === 0 ? 0 : valueAt(0, 0);
  const values = new GeneratedValues(caller, first, options.dtype);
  const made = blank(caller, shape, options, values.dtype);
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
