import { toArrayNode, toNode } from '../containers/operand.ts';
import type { ArrayOperand, Operand } from '../containers/operand-types.ts';
import { trace } from '../containers/present.ts';
import { evaluated } from '../containers/results/evaluated.ts';
import type { Evaluated } from '../containers/results/result-types.ts';
import { isNonDenseTarget, storageOfTarget, type Target } from '../containers/target.ts';
import { refuseExtra } from '../core/arguments.ts';
import { LanewiseError } from '../core/errors.ts';
import type { Node } from '../graph/node.ts';
import { explainPlan } from '../plan/explain.ts';
import { offload } from '../workers/offload.ts';
import type { AsyncOptions } from '../workers/options.ts';
import { EVALUATE } from '../workers/tasks.ts';

/** A formula inside a function, where its reductions are deferred. */
export type Deferred = () => Operand;

/** What {@link evalAsync} resolves to. */
export type EvaluatedLater<X> = X extends () => infer R
  ? R extends ArrayOperand
    ? Evaluated<R>
    : R
  : Evaluated<X>;

/**
 * Computes `expression` in one pass, into a new container. That is a compressed one if sparse operands leave the
 * result sparse.
 * @method eval
 */
export function evaluate<X extends ArrayOperand>(expression: X, ...extra: []): Evaluated<X> {
  refuseExtra('eval', expression, extra);
  return evaluated('eval', toArrayNode('eval', expression));
}

/**
 * As `eval`, in a worker thread. Do not change the operands until the promise settles. A reduction is computed as soon
 * as it is written, so give a formula that has one as a function: inside it, reductions are deferred as they are in
 * `compile`.
 * @example const C = await evalAsync(matmul(A, B), { signal });
 * @example const error = await evalAsync(() => matmul(A, x).sub(b).norm2());
 */
export function evalAsync<X extends ArrayOperand | Deferred>(
  expression: X,
  options?: AsyncOptions,
): Promise<EvaluatedLater<X>> {
  return offload('evalAsync', EVALUATE, () => [deferred('evalAsync', expression)], options);
}

function deferred(caller: string, expression: ArrayOperand | Deferred): Node {
  if (typeof expression === 'function') return toNode(caller, trace(expression));
  const node = toNode(caller, expression);
  if (node.shape !== undefined) return node;
  const detail =
    'got a scalar, which is already computed. Pass a reduction as a function: evalAsync(() => x.sum()).';
  throw new LanewiseError('SHAPE', caller, detail);
}

/**
 * Describes how `expression` would be evaluated, into `target` if one is given: the passes over memory, the
 * kernels in each, and the temporaries. Nothing is computed. The wording is for people, and may change.
 * Give a formula that has a reduction as a function, as for `evalAsync`.
 * @example explain(() => x.sub(y).rms())
 */
export function explain(expression: Operand | Deferred, target?: Exclude<Target, number[]>): string {
  const place =
    target === undefined
      ? undefined
      : isNonDenseTarget(target)
        ? target.shown
        : storageOfTarget('explain', target);
  const formula = typeof expression === 'function' ? trace(expression) : expression;
  return explainPlan(toNode('explain', formula), place);
}
