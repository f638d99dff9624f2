// Steps of a graph that fold where their operands are constants, so that a test with a known outcome costs nothing.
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
export function step(name: OperationName, ...operands: Node[]): Node {
  const node = apply(name, operands);
  if (!node.operands.every(({ kind }) => kind === 'constant')) return node;
  return constantNode(evaluateScalar(name, node), node.type);
}

/** The outcome of a condition, if it is the same for every call. */
export function outcomeOf(condition: Node): boolean | undefined {
  return condition.kind === 'constant' ? condition.detail === true : undefined;
}

/** Whether `x` is truthy. Unlike a conversion to bool, this takes NaN for false. */
export function truthy(x: Node): Node {
  return isFloat(x.dtype) ? step('gt', step('abs', x), constantNode(0)) : toBool('a condition', x);
}

/** The opposite of a condition. */
export function not(condition: Node): Node {
  return step('not', condition);
}

/** Whether two conditions both hold. */
export function both(a: Node, b: Node): Node {
  return choose(a, b, FALSE);
}

/** Whether either of two conditions holds. */
export function either(a: Node, b: Node): Node {
  return choose(a, TRUE, b);
}

/** `condition ? yes : no`, where all three are conditions. */
export function choose(condition: Node, yes: Node, no: Node): Node {
  const known = outcomeOf(condition);
  if (known !== undefined) return known ? yes : no;
  const ifYes = yes === condition ? true : outcomeOf(yes);
  const ifNo = no === condition ? false : outcomeOf(no);
  if (ifYes !== undefined && ifNo !== undefined) {
    if (ifYes === ifNo) return ifYes ? TRUE : FALSE;
    return ifYes ? condition : not(condition);
  }
  if (ifYes !== undefined) return ifYes ? step('or', condition, no) : step('and', not(condition), no);
  if (ifNo !== undefined) return ifNo ? step('or', not(condition), yes) : step('and', condition, yes);
  return yes === no ? yes : where('?:', condition, yes, no);
}

/** `x`, made to read `array` to no effect. It then has the shape of `array`, and is checked against it. */
export function shapedLike(caller: string, x: Node, array: Node): Node {
  return where(caller, apply('or', [array, TRUE], caller), x, x);
}
