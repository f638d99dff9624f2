// A barrier is a node that stops fusion: a product, a routine, or a reduction of non-dense storage.
import { isLeaf, type Node } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';

/** `root` with what `replace` gives for each node that is not fusible, operands first. As `rewrite`, but quicker. */
export function rewriteBarriers(
  caller: string,
  root: Node,
  replace: (node: Node, original: Node) => Node,
): Node {
  if (root.fusible) return root;
  if (!hasInnerBarrier(root)) return replace(root, root);
  return rewrite(caller, root, isOpen, (node, original) =>
    original.fusible ? node : replace(node, original),
  );
}

/** Whether a barrier may lie below `node`. */
export function hasInnerBarrier({ operands, fusible }: Node): boolean {
  for (let i = 0; !fusible && i < operands.length; i++)
    if (!operands[i].fusible && !isLeaf(operands[i])) return true;
  return false;
}

function isOpen(node: Node): boolean {
  return !node.fusible;
}
