import type { TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { wholeOf } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import { isValue } from '../core/value.ts';
import { arrayNode, constantNode, type Node } from '../graph/node.ts';
import { listNode } from './lists.ts';
import { Operable } from './operable.ts';

/** The graph of anything that can stand in a formula. */
export function toNode(caller: string, operand: unknown): Node {
  if (typeof operand === 'number') return constantNode(operand, 'number');
  if (operand instanceof Operable) return operand.node;
  const dtype = dtypeOfArray(operand);
  // Only a TypedArray has a dtype.
  if (dtype !== undefined) return arrayNode(wholeOf(caller, operand as TypedArray, dtype));
  if (Array.isArray(operand)) return listNode(caller, operand);
  if (isValue(operand)) return constantNode(operand);
  throw unexpected(
    'ARGUMENT',
    caller,
    'a TypedArray, an array, a container, an expression or a scalar',
    operand,
  );
}

/** As {@link toNode}, where a scalar will not do. */
export function toArrayNode(caller: string, operand: unknown): Node {
  const node = toNode(caller, operand);
  if (node.shape !== undefined) return node;
  throw new LanewiseError('SHAPE', caller, 'expected an operand with elements, but got a scalar.');
}
