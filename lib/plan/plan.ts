// The planner: the passes that turn a graph into a plan, in their order.
import type { Container, Datum, Node, ProductNode } from '../graph/node.ts';
import { fuseEpilogues } from './fuse-epilogues.ts';
import { type Goal, StepList } from './list-steps.ts';
import { orderChains } from './order-chains.ts';
import { findRankUpdate } from './rank-updates.ts';
import type { Plan } from './steps.ts';

/**
 * The plan that reaches `goal` from `source`. Nothing is computed. `args` are the arguments of a compiled formula,
 * whose sizes may decide the order of its products; the plan is right for any others too.
 */
export function planFor(caller: string, source: Node, goal: Goal, args: readonly Datum[] = []): Plan {
  const list = new StepList(caller, args.length);
  return list.finish(list.add(orderChains(caller, fuseEpilogues(caller, source, args))), goal);
}

/** The plan that stores `source`, which has the dtype of `target`, in a packed or sparse container. */
export function planWrite(caller: string, source: Node, target: Container): Plan {
  const list = new StepList(caller, 0);
  const root = fuseEpilogues(caller, source);
  const update = findRankUpdate(caller, root, target);
  if (update === undefined)
    return list.write({ kind: 'write', target, formula: list.add(orderChains(caller, root)) });
  const formula = update.rest && list.add(orderChains(caller, update.rest));
  // Ordering the chains of a product leaves it a product.
  const product = list.addFactors(orderChains(caller, update.products) as ProductNode);
  return list.write({ kind: 'write', target, formula, product });
}
