// The pass that moves the arithmetic around a product into the product, as BLAS's alpha, beta, transposes and addend.

import { isComplex } from '../core/dtype.ts';
import { type Datum, type Node, type ProductNode, shapeOf } from '../graph/node.ts';
import type { ElementwiseName } from '../graph/opcodes.ts';
import {
  areModerate,
  type Combination,
  combinationOf,
  type Factor,
  hasKernel,
  mapTerms,
  multiplied,
  negated,
  productNode,
  scaled,
  summed,
  type Term,
  termOf,
  transposedTerm,
} from '../graph/product.ts';
import { hasInnerBarrier, rewriteBarriers } from './barriers.ts';

/** Finding the best order takes time in the cube of a chain's length. */
const MAX_FACTORS = 32;

/** The arguments of a compiled formula, as far as the planner may look at them. */
type Args = readonly Datum[];

/** What the operands of a node compute, for those that are products and that nothing else uses. */
type Fusible = readonly (Combination<Node> | undefined)[];

/**
 * `root` with each product having taken in the operations that use it, until it is as much as one kernel call can do.
 * A product that is a factor joins its user's chain.
 */
export function fuseEpilogues(caller: string, root: Node, args: Args = []): Node {
  if (!hasInnerBarrier(root)) return root;
  const uses = countUses(root);
  return rewriteBarriers(caller, root, (node, original) => {
    const isSole = (x: Node, i: number): x is ProductNode =>
      takesEpilogue(x) && uses.get(original.operands[i]) === 1;
    const first = node.operands.find(isSole);
    if (first === undefined) return node;
    const fusible = node.operands.map((x, i) => (isSole(x, i) ? combinationOf(x) : undefined));
    const combination = fusedInto(node, fusible, args);
    return combination ? productNode(first.detail, combination, node.dtype, shapeOf(node)) : node;
  });
}

/** Whether `node` is a product that runs on a kernel with an epilogue. */
export function takesEpilogue(node: Node): node is ProductNode {
  return node.kind === 'product' && !node.nonDense && hasKernel(node.dtype, node.detail.isPrecise);
}

function countUses(root: Node): Map<Node, number> {
  const uses = new Map<Node, number>();
  for (const stack = [root]; stack.length > 0; ) {
    for (const operand of stack.pop()?.operands ?? []) {
      if (operand.fusible) continue;
      if (!uses.has(operand)) stack.push(operand);
      uses.set(operand, (uses.get(operand) ?? 0) + 1);
    }
  }
  return uses;
}

/** The combination that computes `user` too, if there is one. */
function fusedInto(user: Node, fusible: Fusible, args: Args): Combination<Node> | undefined {
  if (user.kind === 'apply') return throughArithmetic(user.detail, user.operands, fusible, args);
  if (user.kind === 'routine' && user.detail.view?.kind === 'transpose')
    return fusible[0] && mapTerms(fusible[0], transposedTerm);
  return takesEpilogue(user) ? asChain(user, fusible, args) : undefined;
}

function throughArithmetic(
  name: ElementwiseName,
  operands: readonly Node[],
  fusible: Fusible,
  args: Args,
): Combination<Node> | undefined {
  const position = fusible[0] ? 0 : 1;
  const [product, other] = [fusible[position], operands[1 - position]];
  if (product === undefined) return undefined;
  if (name === 'neg') return mapTerms(product, negated);
  if (name === 'mul') {
    // Scaling an addend apart from its product would spoil a residual, whose terms nearly cancel.
    const fits =
      other.shape === undefined &&
      !product.addend &&
      product.products.every(({ scales }) => areModerate(scales, args));
    return fits ? mapTerms(product, (term) => scaled(term, other)) : undefined;
  }
  if ((name !== 'add' && name !== 'sub') || other.shape === undefined || other.nonDense) return undefined;
  const addend = termOf(other, (scales) => scales.length === 1 || areModerate(scales, args));
  const [{ operand, isConjugated }] = addend.factors;
  // A formula would need a temporary as an addend, and does as well in the pass that follows the product.
  const isPlain = operand.kind !== 'apply' && !(isConjugated && isComplex(other.dtype));
  const sum = (second: Combination<Node>): Combination<Node> | undefined => {
    const [left, right] = position === 0 ? [product, second] : [second, product];
    return summed(left, name === 'sub' ? mapTerms(right, negated) : right);
  };
  const second = fusible[1 - position];
  return (second && sum(second)) ?? (isPlain ? sum({ products: [], addend }) : undefined);
}

function asChain(user: ProductNode, fusible: Fusible, args: Args): Combination<Node> | undefined {
  // The order of a chain is chosen by the cost of dense products.
  if (user.operands.some((operand) => operand.nonDense || operand.operands.some(({ nonDense }) => nonDense)))
    return undefined;
  const termFor = (factor: Factor<number>): Term<Node> => {
    const inner = fusible[factor.operand];
    const term = inner?.products.length === 1 && !inner.addend && !factor.isConjugated && inner.products[0];
    if (term && term.factors.length <= MAX_FACTORS / 2 && areModerate(term.scales, args))
      return factor.isTransposed ? transposedTerm(term) : term;
    return { isNegated: false, scales: [], factors: [{ ...factor, operand: user.operands[factor.operand] }] };
  };
  return mapTerms(user.detail.combination, ({ isNegated, scales, factors }) =>
    factors
      .map(termFor)
      .reduce(multiplied, { isNegated, scales: scales.map((i) => user.operands[i]), factors: [] }),
  );
}
