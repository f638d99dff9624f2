import { LanewiseError } from '../core/errors.ts';
import { requireSameShape, type Shape } from '../core/shape.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { arrayNode, type Node, type StageNode } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { newStorage } from './storage.ts';

/** The error for asking a traced formula for its value. */
export function notYetKnown(caller: string): LanewiseError {
  const detail =
    'inside compile() an argument has no value or length yet. Keep to operations, such as where().';
  return new LanewiseError('ARGUMENT', caller, detail);
}

/** `source` with each stage that can do so having taken in the steps that use it, and that nothing else needs. */
export function absorbed(caller: string, source: Node): Node {
  if (!source.staged || source.operands.every(({ staged }) => !staged)) return source;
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
        operand.kind === 'stage' && isSole(position) ? operand.detail.absorb?.(node, isSole) : undefined;
      if (larger !== undefined) return larger;
    }
    return node;
  });
}

/** `source` with what `run` gives in the place of each stage, innermost first. */
export function replaceStages(
  caller: string,
  source: Node,
  run: (stage: StageNode, isRoot: boolean) => Strided,
): Node {
  if (source.kind === 'stage' && source.operands.every(({ staged }) => !staged))
    return arrayNode(run(source, true));
  return rewrite(caller, source, isStaged, (node, original) =>
    node.kind === 'stage' ? arrayNode(run(node, original === source)) : node,
  );
}

/**
 * `source`, which has been through `absorbed`, with each stage evaluated and its result in its place, so that the
 * rest can be fused. A stage that is the whole formula may write straight into `target`.
 */
export function settle(caller: string, source: Node, target?: Strided): Node {
  if (source.symbolic) throw notYetKnown(caller);
  if (!source.staged) return source;
  return replaceStages(caller, source, ({ detail, operands, dtype }, isRoot) =>
    detail.evaluate(operands, (shape: Shape, suits: (target: Strided) => boolean): Strided => {
      if (!isRoot || target === undefined) return newStorage(caller, dtype, shape);
      requireSameShape(caller, target, shape);
      requireLive(caller, target);
      return suits(target) ? target : newStorage(caller, dtype, shape);
    }),
  );
}

function isStaged(node: Node): boolean {
  return node.staged;
}
