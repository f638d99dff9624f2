import { evaluated } from '../containers/evaluated.ts';
import { toArrayNode, toNode } from '../containers/operand.ts';
import type { ArrayOperand, Operand } from '../containers/operand-types.ts';
import type { Evaluated } from '../containers/result-types.ts';
import { isStoredTarget, storageOfTarget, type Target } from '../containers/target.ts';
import { describePlan } from '../plan/explain.ts';

/**
 * Computes `expression` in one pass, into a new container. That is a compressed one if sparse operands leave the
 * result sparse.
 * @method eval
 */
export function evaluate<X extends ArrayOperand>(expression: X): Evaluated<X> {
  return evaluated('eval', toArrayNode('eval', expression));
}

/**
 * Describes how `expression` would be evaluated, into `target` if one is given: the passes over memory, the
 * kernels in each, and the temporaries. Nothing is computed. The wording is for people, and may change.
 */
export function explain(expression: Operand, target?: Exclude<Target, number[]>): string {
  const storage =
    target === undefined || isStoredTarget(target) ? undefined : storageOfTarget('explain', target);
  return describePlan(toNode('explain', expression), storage);
}
