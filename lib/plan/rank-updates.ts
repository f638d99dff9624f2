// The pass that finds the products that may update a symmetric or hermitian target in place.

import { wholeStructured } from '../dispatch/write.ts';
import { applier } from '../graph/apply.ts';
import type { Container, Node, ProductNode } from '../graph/node.ts';
import { takesUpdates } from '../structured/rank-update.ts';
import { fuseEpilogues, takesEpilogue } from './fuse-epilogues.ts';

/** A formula as one or two products, and what they are added to, if anything. */
export interface Update {
  readonly products: ProductNode;
  readonly rest: Node | undefined;
}

/** `root`, whose epilogues are fused, as an update of `target`: if it is products, or a sum with products at the top. */
export function findRankUpdate(caller: string, root: Node, target: Container): Update | undefined {
  const matrix = root.fusible ? undefined : wholeStructured(caller, target);
  if (matrix === undefined || !takesUpdates(matrix)) return undefined;
  if (isProductSum(root)) return { products: root, rest: undefined };
  const outer = splitSum(caller, root);
  const inner = outer && splitSum(caller, outer.rest);
  const both = inner && fuseEpilogues(caller, applier(caller)('add', inner.products, outer.products));
  return both && isProductSum(both) ? { products: both, rest: inner.rest } : outer;
}

function isProductSum(node: Node): node is ProductNode {
  return takesEpilogue(node) && node.detail.combination.addend === undefined;
}

function splitSum(caller: string, sum: Node): (Update & { readonly rest: Node }) | undefined {
  if (sum.kind !== 'apply' || (sum.detail !== 'add' && sum.detail !== 'sub')) return undefined;
  const [left, right] = sum.operands;
  const second = sum.detail === 'sub' ? fuseEpilogues(caller, applier(caller)('neg', right)) : right;
  if (isProductSum(second)) return { products: second, rest: left };
  return isProductSum(left) ? { products: left, rest: second } : undefined;
}
