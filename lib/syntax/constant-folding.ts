// Builds graph nodes with constant folding, so that a condition known in advance is not evaluated for each element.
import { isFloat } from '../core/dtype.ts';
import { apply, where } from '../graph/apply.ts';
import { toBool } from '../graph/conversion.ts';
import { constantNode, type Node } from '../graph/node.ts';
import type { OperationName } from '../graph/operations.ts';
import { evaluateScalar } from '../plan/evaluate.ts';

/** The condition that always holds. */
export const TRUE: Node = constantNode(true);
/** The condition that never holds. */
export const FALSE: Node = constantNode(false);

/** An element-wise operation, typed by the library's rules. */
export function emit(name: OperationName, ...operands: Node[]): Node {
  const node = apply(name, operands);
  if (!node.operands.every(({ kind }) => kind === 'constant')) return node;
  return constantNode(evaluateScalar(name, node), node.type);
}

/** The value of a condition, if it is a constant. */
export function constantCondition(condition: Node): boolean | undefined {
  return condition.kind === 'constant' ? condition.detail === true : undefined;
}

/** Whether `x` is truthy. Unlike a conversion to bool, this takes NaN for false. */
export function truthy(x: Node): Node {
  return isFloat(x.dtype) ? emit('gt', emit('abs', x), constantNode(0)) : toBool('a condition', x);
}

/** The opposite of a condition. */
export function not(condition: Node): Node {
  return emit('not', condition);
}

/** Whether two conditions both hold. */
export function and(a: Node, b: Node): Node {
  return ifElse(a, b, FALSE);
}

/** Whether either of two conditions holds. */
export function or(a: Node, b: Node): Node {
  return ifElse(a, TRUE, b);
}

/** `condition ? yes : no`, where all three are conditions. */
export function ifElse(condition: Node, yes: Node, no: Node): Node {
  const known = constantCondition(condition);
  if (known !== undefined) return known ? yes : no;
  const ifYes = yes === condition ? true : constantCondition(yes);
  const ifNo = no === condition ? false : constantCondition(no);
  if (ifYes !== undefined && ifNo !== undefined) {
    if (ifYes === ifNo) return ifYes ? TRUE : FALSE;
    return ifYes ? condition : not(condition);
  }
  if (ifYes !== undefined) return ifYes ? emit('or', condition, no) : emit('and', not(condition), no);
  if (ifNo !== undefined) return ifNo ? emit('or', not(condition), yes) : emit('and', condition, yes);
  return yes === no ? yes : where('?:', condition, yes, no);
}

/** `x` broadcast to the shape of `array`, by a dependence on `array` that changes no value. */
export function broadcastLike(caller: string, x: Node, array: Node): Node {
  return where(caller, apply('or', [array, TRUE], caller), x, x);
}
