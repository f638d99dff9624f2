import { toArrayNode, toNode } from '../containers/operand.ts';
import type { ArrayOperand, Operand } from '../containers/operand-types.ts';
import { own } from '../containers/present.ts';
import type { Evaluated } from '../containers/result-types.ts';
import { storageOfTarget, type Target } from '../containers/target.ts';
import { evaluate as evaluateNode } from '../plan/evaluate.ts';
import { describePlan } from '../plan/explain.ts';

/**
 * Computes `expression` in one pass, into a new container.
 * @method eval
 */
export function evaluate<X extends ArrayOperand>(expression: X): Evaluated<X> {
  return own(evaluateNode('eval', toArrayNode('eval', expression)));
}

/**
 * Describes how `expression` would be evaluated, into `target` if one is given: the passes over memory, the
 * kernels in each, and the temporaries. Nothing is computed. The wording is for people, and may change.
 */
export function explain(expression: Operand, target?: Exclude<Target, number[]>): string {
  const storage = target === undefined ? undefined : storageOfTarget('explain', target);
  return describePlan(toNode('explain', expression), storage);
}
