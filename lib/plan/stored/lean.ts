import type { Node } from '../../graph/node.ts';
import { rewrite } from '../../graph/rewrite.ts';

/**
 * Whether a formula is expected to have structural zeros, before any value is known: it reads packed or sparse storage,
 * and a dense array only as a factor or a divisor.
 */
export function isLean(formula: Node): boolean {
  if (!formula.stored) return false;
  const lean = new Set<Node>();
  const isStep = (node: Node): boolean => node.kind === 'apply' && node.stored !== undefined;
  rewrite('matmul', formula, isStep, (node) => {
    const arrays = node.operands
      .filter(({ shape }) => shape !== undefined)
      .map((operand) => lean.has(operand));
    const isMasked =
      node.detail === 'mul' ? arrays.includes(true) : node.detail === 'div' && lean.has(node.operands[0]);
    if (isStep(node) ? isMasked || !arrays.includes(false) : node.stored) lean.add(node);
    return node;
  });
  return lean.has(formula);
}
