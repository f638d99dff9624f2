import { commonShape } from './apply.ts';
import { makeNode, type Node } from './node.ts';

/**
 * Rebuilds a graph from the leaves up, visiting a shared node once and using no recursion.
 * The operands of a node for which `descend` holds are rewritten first; then `replace` has the last word.
 * `done` holds what each node has become, and may come from an earlier call.
 */
export function rewrite(
  caller: string,
  root: Node,
  descend: (node: Node) => boolean,
  replace: (node: Node, original: Node) => Node,
  done = new Map<Node, Node>(),
): Node {
  const stack = [root];
  while (stack.length > 0) {
    const height = stack.length;
    const node = stack[height - 1];
    const { operands } = node;
    const isEntered = !done.has(node) && descend(node);
    for (let i = operands.length - 1; isEntered && i >= 0; i--) {
      if (!done.has(operands[i])) stack.push(operands[i]);
    }
    if (stack.length > height) continue;
    stack.pop();
    if (done.has(node)) continue;
    const rebuilt = isEntered ? withOperands(caller, node, (operand) => done.get(operand) ?? operand) : node;
    done.set(node, replace(rebuilt, node));
  }
  return done.get(root) ?? root;
}

/** The element-wise formula `root`, reading `select(input)` in place of each array that it reads. */
export function mapInputs(caller: string, root: Node, select: (input: Node) => Node): Node {
  return rewrite(caller, root, isElementwise, (node) =>
    isElementwise(node) || node.shape === undefined ? node : select(node),
  );
}

/** Every node under `roots` once, each after its operands. Those of a node for which `descend` is false are left out. */
export function nodesUnder(
  caller: string,
  roots: readonly Node[],
  descend = (_: Node): boolean => true,
): Node[] {
  const done = new Map<Node, Node>();
  for (const root of roots) rewrite(caller, root, descend, (node) => node, done);
  return [...done.keys()];
}

/** The arrays that the element-wise formula `root` reads. */
export function inputsOf(caller: string, root: Node): Node[] {
  return nodesUnder(caller, [root], isElementwise).filter(
    (node) => node.kind !== 'apply' && node.shape !== undefined,
  );
}

/** Whether `node` applies an operation to each element of an array. */
export function isElementwise(node: Node): boolean {
  return node.kind === 'apply' && node.shape !== undefined;
}

/** `node` with what `change` gives for each operand. */
export function withOperands<N extends Node>(
  caller: string,
  node: N,
  change: (operand: Node, position: number) => Node,
): N {
  let operands: Node[] | undefined;
  for (let i = 0; i < node.operands.length; i++) {
    const operand = change(node.operands[i], i);
    if (operand === node.operands[i]) continue;
    operands ??= node.operands.slice();
    operands[i] = operand;
  }
  if (operands === undefined) return node;
  const shape = node.kind === 'apply' ? commonShape(caller, operands) : node.shape;
  // The copy has the kind and detail of `node`, a pairing that the union's type cannot follow through a call.
  return makeNode(node.kind, node.detail, node.type, shape, operands, node.nonDense) as N;
}
