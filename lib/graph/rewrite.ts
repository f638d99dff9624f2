import { commonShape } from './apply.ts';
import { makeNode, type Node } from './node.ts';

/**
 * Rebuilds a graph from the leaves up, visiting a shared node once and using no recursion.
 * The operands of a node for which `descend` holds are rewritten first; then `replace` has the last word.
 */
export function rewrite(
  caller: string,
  root: Node,
  descend: (node: Node) => boolean,
  replace: (node: Node, original: Node) => Node,
): Node {
  const done = new Map<Node, Node>();
  const stack = [root];
  for (let node = stack.at(-1); node !== undefined; node = stack.at(-1)) {
    const entered = !done.has(node) && descend(node);
    const waiting = entered ? node.operands.filter((operand) => !done.has(operand)) : [];
    if (waiting.length > 0) {
      stack.push(...waiting.reverse());
      continue;
    }
    stack.pop();
    if (done.has(node)) continue;
    const operands = entered ? node.operands.map((operand) => done.get(operand) ?? operand) : node.operands;
    done.set(node, replace(withOperands(caller, node, operands), node));
  }
  return done.get(root) ?? root;
}

/** The element-wise formula `root`, reading `select(input)` in place of each array that it reads. */
export function mapInputs(caller: string, root: Node, select: (input: Node) => Node): Node {
  const isStep = (node: Node): boolean => node.kind === 'apply' && node.shape !== undefined;
  return rewrite(caller, root, isStep, (node) =>
    isStep(node) || node.shape === undefined ? node : select(node),
  );
}

function withOperands(caller: string, node: Node, operands: readonly Node[]): Node {
  if (operands.every((operand, i) => operand === node.operands[i])) return node;
  const shape = node.kind === 'apply' ? commonShape(caller, operands) : node.shape;
  const rules = node.kind === 'stage' ? node.stored : undefined;
  // The copy has the kind and detail of `node`, a pairing that the union's type cannot follow through a call.
  return makeNode(node.kind, node.detail, node.type, shape, operands, rules) as Node;
}
