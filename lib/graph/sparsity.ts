import type { Node } from './node.ts';
import { rewrite } from './rewrite.ts';

/**
 * Whether a formula is expected to have structural zeros, before any value is known: it reads packed or sparse storage,
 * and a dense array only as a factor or a divisor.
 */
export function isStructurallySparse(formula: Node): boolean {
  if (!formula.nonDense) return false;
  const sparse = new Set<Node>();
  const isStep = (node: Node): boolean => node.kind === 'apply' && node.nonDense;
  rewrite('matmul', formula, isStep, (node) => {
    const arrays = node.operands
      .filter(({ shape }) => shape !== undefined)
      .map((operand) => sparse.has(operand));
    const isMasked =
      node.detail === 'mul' ? arrays.includes(true) : node.detail === 'div' && sparse.has(node.operands[0]);
    if (isStep(node) ? isMasked || !arrays.includes(false) : node.nonDense) sparse.add(node);
    return node;
  });
  return sparse.has(formula);
}
