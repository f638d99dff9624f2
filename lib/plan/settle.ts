import { LanewiseError } from '../core/errors.ts';
import { overlaps } from '../core/overlap.ts';
import { requireSameShape, type Shape } from '../core/shape.ts';
import { isContiguous, requireLive, type Strided } from '../core/strided.ts';
import { arrayNode, type Node } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { newStorage } from './storage.ts';

/** The error for asking a traced formula for its value. */
export function notYetKnown(caller: string): LanewiseError {
  const detail =
    'inside compile() an argument has no value or length yet. Keep to operations, such as where().';
  return new LanewiseError('ARGUMENT', caller, detail);
}

/**
 * `source` with each stage evaluated and its result in its place, so that the rest can be fused.
 * A stage that is the whole formula may write straight into `target`.
 */
export function settle(caller: string, source: Node, target?: Strided): Node {
  if (source.symbolic) throw notYetKnown(caller);
  if (!source.staged) return source;
  const run = (node: Node, original: Node): Node => {
    if (node.kind !== 'stage') return node;
    const place = (shape: Shape, reads: readonly Strided[]): Strided => {
      if (original !== source || target === undefined || !suits(target, reads)) {
        return newStorage(caller, node.dtype, shape);
      }
      requireSameShape(caller, target, shape);
      requireLive(caller, target);
      return target;
    };
    return arrayNode(node.detail.evaluate(node.operands, place));
  };
  return rewrite(caller, source, (node) => node.staged, run);
}

/** Whether a stage that reads `reads` can write `target` directly. */
export function suits(target: Strided, reads: readonly Strided[]): boolean {
  return isContiguous(target) && !reads.some((read) => overlaps(target, read));
}
