import type { DType, TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { formatShape } from '../core/shape.ts';
import { wholeOf } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import { isValue } from '../core/value.ts';
import { arrayNode, constantNode, type Node, shapeOf } from '../graph/node.ts';
import { listNode } from './lists.ts';
import { rowsNode, storageOfRows } from './nested-lists.ts';
import { Operable } from './operable.ts';

/** The graph of any operand. */
export function toNode(caller: string, operand: unknown): Node {
  if (typeof operand === 'number') return constantNode(operand, 'number');
  if (operand instanceof Operable) return operand.node;
  const dtype = dtypeOfArray(operand);
  // Only a TypedArray has a dtype.
  if (dtype !== undefined) return arrayNode(wholeOf(caller, operand as TypedArray, dtype));
  if (Array.isArray(operand)) return plainNode(caller, operand);
  if (isValue(operand)) return constantNode(operand);
  const expectation = 'a TypedArray, an array, a container, an expression or a scalar';
  throw unexpected('ARGUMENT', caller, expectation, operand);
}

/** As {@link toNode}, for an operand that is to be converted to `into`. Its bigints need not fit in 64 bits. */
export function toSourceNode(caller: string, operand: unknown, into: DType | undefined): Node {
  return Array.isArray(operand) ? plainNode(caller, operand, into) : toNode(caller, operand);
}

/** As {@link toNode}, where a scalar is an error. */
export function toArrayNode(caller: string, operand: unknown): Node {
  const node = toNode(caller, operand);
  if (node.shape !== undefined) return node;
  throw new LanewiseError('SHAPE', caller, 'expected a vector or a matrix, but got a scalar.');
}

/** As {@link toNode}, for a vector. */
export function toVectorNode(caller: string, operand: unknown): Node {
  return requireRank(caller, toArrayNode(caller, operand), 1);
}

/** As {@link toNode}, for a matrix. */
export function toMatrixNode(caller: string, operand: unknown): Node {
  return requireRank(caller, toArrayNode(caller, operand), 2);
}

/** As {@link toMatrixNode}, for a matrix that is to be copied. A list of rows is read at once, as `dtype` if given. */
export function toMatrixSourceNode(caller: string, source: unknown, dtype: DType | undefined): Node {
  if (!Array.isArray(source)) return toMatrixNode(caller, source);
  return arrayNode(storageOfRows(caller, source, dtype, toRowNode));
}

/** As {@link toNode}, for a row of a list of rows. It looks no deeper, so a list that holds itself ends here. */
function toRowNode(caller: string, row: unknown, into?: DType): Node {
  return Array.isArray(row) ? listNode(caller, row, into) : toNode(caller, row);
}

function plainNode(caller: string, list: readonly unknown[], into?: DType): Node {
  return isListOfRows(list) ? rowsNode(caller, list, toRowNode, into) : listNode(caller, list, into);
}

function requireRank(caller: string, node: Node, rank: 1 | 2): Node {
  const shape = shapeOf(node);
  if (shape.rank === rank) return node;
  const detail = `expected a ${rank === 1 ? 'vector' : 'matrix'}, but got ${formatShape(shape)}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

function isListOfRows([first]: readonly unknown[]): boolean {
  return Array.isArray(first) || first instanceof Operable || dtypeOfArray(first) !== undefined;
}
