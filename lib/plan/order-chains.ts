// The pass that brackets each chain of products so that it costs least: the dynamic program for matrix-chain order.

import { DerivedShape, type Shape, UNKNOWN } from '../core/shape.ts';
import { type Node, type ProductNode, shapeOf } from '../graph/node.ts';
import {
  alone,
  combinationOf,
  type Factor,
  mapTerms,
  plainTerm,
  productNode,
  type Term,
} from '../graph/product.ts';
import { rewriteBarriers } from './barriers.ts';

/** Stands for an extent that only the evaluation will show. */
const GUESSED_EXTENT = 1000;

/** `root` with two factors in each product. */
export function orderChains(caller: string, root: Node): Node {
  return rewriteBarriers(caller, root, inPairs);
}

function inPairs(node: Node): Node {
  if (node.kind !== 'product' || node.detail.combination.products.every(isPair)) return node;
  const combination = mapTerms(combinationOf(node), (term) =>
    term.factors.length <= 2 ? term : { ...term, factors: bracketed(node, term.factors) },
  );
  return productNode(node.detail, combination, node.dtype, shapeOf(node));
}

function isPair({ factors }: Term<number>): boolean {
  return factors.length === 2;
}

function bracketed({ detail, dtype }: ProductNode, chain: readonly Factor<Node>[]): Factor<Node>[] {
  const extents = Array.from({ length: chain.length + 1 }, (_, i) => {
    const [before, after] = [chain[i - 1], chain[i]];
    const extent = Math.max(
      before ? shapeOfFactor(before).cols : UNKNOWN,
      after ? shapeOfFactor(after).rows : UNKNOWN,
    );
    return extent === UNKNOWN ? GUESSED_EXTENT : extent;
  });
  const splitOf = cheapestSplits(extents);
  const halves = (first: number, end: number): Factor<Node>[] => [
    factorFor(first, splitOf(first, end)),
    factorFor(splitOf(first, end), end),
  ];
  const factorFor = (first: number, end: number): Factor<Node> => {
    if (end - first === 1) return chain[first];
    const factors = halves(first, end);
    const shape = new DerivedShape([shapeOfFactor(factors[1]), 'cols'], [shapeOfFactor(factors[0]), 'rows']);
    return plainTerm(productNode(detail, alone({ isNegated: false, scales: [], factors }), dtype, shape))
      .factors[0];
  };
  return halves(0, chain.length);
}

function shapeOfFactor({ operand, isTransposed }: Factor<Node>): Shape {
  const shape = shapeOf(operand);
  return isTransposed ? new DerivedShape([shape, 'rows'], [shape, 'cols']) : shape;
}

/**
 * The cheapest way to bracket a chain of matrices, of which number i is `extents[i]` by `extents[i + 1]`.
 * The function returned says where to split the matrices from `first` to below `end`.
 */
function cheapestSplits(extents: readonly number[]): (first: number, end: number) => number {
  const size = extents.length;
  const costs = new Float64Array(size * size);
  const splits = new Int32Array(size * size);
  for (let length = 2; length < size; length++) {
    for (let first = 0, end = length; end < size; first++, end++) {
      costs[first * size + end] = Number.POSITIVE_INFINITY;
      for (let split = first + 1; split < end; split++) {
        const last = extents[first] * extents[split] * extents[end];
        const cost = costs[first * size + split] + costs[split * size + end] + last;
        if (cost > costs[first * size + end]) continue;
        costs[first * size + end] = cost;
        splits[first * size + end] = split;
      }
    }
  }
  return (first, end) => splits[first * size + end];
}
