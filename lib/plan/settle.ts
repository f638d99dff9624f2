import { LanewiseError } from '../core/errors.ts';
import { requireSameShape, type Shape } from '../core/shape.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { arrayNode, constantNode, isContainer, type Node, type Placement, shapeOf } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { MAX_DENSE_RESULT, requireDenseRoom } from './dense-room.ts';
import { newStorage } from './storage.ts';

/** The error for asking a traced formula for its value. */
export function notYetKnown(caller: string): LanewiseError {
  const detail =
    'inside compile() an argument has no value or length yet. Keep to operations, such as where().';
  return new LanewiseError('ARGUMENT', caller, detail);
}

/** `source` with each stage that can do so having taken in the steps that use it, and that nothing else needs. */
export function absorbed(caller: string, source: Node): Node {
  if (!source.staged || isInnermost(source)) return source;
  const uses = new Map<Node, number>();
  for (const stack = [source]; stack.length > 0; ) {
    for (const operand of stack.pop()?.operands ?? []) {
      if (operand.staged && !uses.has(operand)) stack.push(operand);
      if (operand.staged) uses.set(operand, (uses.get(operand) ?? 0) + 1);
    }
  }
  return rewrite(caller, source, isStaged, (node, original) => {
    const isSole = (position: number): boolean => uses.get(original.operands[position]) === 1;
    for (const [position, operand] of node.operands.entries()) {
      const larger =
        operand.kind === 'stage' && !operand.detail.read && isSole(position)
          ? operand.detail.absorb?.(node, isSole)
          : undefined;
      if (larger !== undefined) return larger;
    }
    return node;
  });
}

/** `source` with what `replace` gives for each stage and for each step above one, innermost first. */
export function replaceStages(
  caller: string,
  source: Node,
  replace: (node: Node, isRoot: boolean) => Node,
): Node {
  if (isInnermost(source)) return replace(source, true);
  return rewrite(caller, source, isStaged, (node, original) => replace(node, original === source));
}

/**
 * `source`, which has been through `absorbed`, with each stage evaluated and its result in its place, so that the
 * rest can be fused. A stage that is the whole formula may write straight into `target`.
 */
export function settle(caller: string, source: Node, target?: Strided): Node {
  const settled = settleStages(caller, source, target);
  if (!settled.stored) return settled;
  if (target !== undefined) requireFit(caller, target, shapeOf(settled));
  return arrayNode(settled.stored.densify(caller, settled, target));
}

/** As {@link settle}, but an element-wise formula over packed or sparse storage stays one. */
export function settleStages(caller: string, source: Node, target?: Strided): Node {
  if (source.symbolic) throw notYetKnown(caller);
  if (!source.staged) return source;
  return replaceStages(caller, source, (node, isRoot) => {
    if (node.kind !== 'stage') return withoutStoredFold(caller, node);
    const { detail, operands, dtype } = node;
    if (detail.read) return detail.isSettled ? node : detail.rules.snapshot(detail.read(operands));
    const place: Placement = (shape, suits) => {
      if (!isRoot || target === undefined) {
        if (operands.some(({ stored }) => stored)) requireDenseRoom(caller, shape, MAX_DENSE_RESULT);
        return newStorage(caller, dtype, shape);
      }
      requireFit(caller, target, shape);
      return suits(target) ? target : newStorage(caller, dtype, shape);
    };
    return arrayNode(detail.evaluate(operands, place));
  });
}

function withoutStoredFold(caller: string, node: Node): Node {
  if (node.kind !== 'reduce' && node.kind !== 'size') return node;
  const operand = node.operands.find(({ stored }) => stored);
  if (!operand?.stored) return node;
  if (node.kind === 'size') return constantNode(shapeOf(operand).rows * shapeOf(operand).cols);
  return operand.stored.fold(caller, node.detail, node.dtype, node.operands);
}

function requireFit(caller: string, target: Strided, shape: Shape): void {
  requireSameShape(caller, target, shape);
  requireLive(caller, target);
}

/** Whether nothing below `node` has to be settled first. A stage reads a packed or sparse container by itself. */
function isInnermost({ kind, operands }: Node): boolean {
  return operands.every((operand) => !operand.staged || (kind === 'stage' && isContainer(operand)));
}

function isStaged(node: Node): boolean {
  return node.staged;
}
