import type { Resizable } from '../core/strided.ts';
import type { Node } from '../graph/node.ts';
import { evaluateScalar } from '../plan/evaluate.ts';
import { Matrix } from './matrix.ts';
import { MatrixExpression } from './matrix-expression.ts';
import { Scalar } from './operable.ts';
import { Vector } from './vector.ts';
import { VectorExpression } from './vector-expression.ts';

// The casts in this file connect the static types to the graph. The two follow the same generated
// tables, and the type tests check that they agree.

let tracing = false;

/** Runs the function given to `compile`. While it runs, reductions stay symbolic. */
export function trace<R>(fn: () => R): R {
  const outer = tracing;
  tracing = true;
  try {
    return fn();
  } finally {
    tracing = outer;
  }
}

/** Whether a function given to `compile` is running. */
export function isTracing(): boolean {
  return tracing;
}

/** A graph as users see it: a lazy expression, a symbolic scalar, or a value computed now. */
export function present<R>(caller: string, node: Node): R {
  if (node.shape !== undefined)
    return (node.shape.rank === 1 ? new VectorExpression(node) : new MatrixExpression(node)) as R;
  if (node.kind === 'constant') return node.detail as R;
  const isDeferred = node.symbolic || (tracing && !node.operands.every(({ kind }) => kind === 'constant'));
  return (isDeferred ? new Scalar(node) : evaluateScalar(caller, node)) as R;
}

/** New storage as the container that owns it. */
export function own<R>(storage: Resizable): R {
  return (storage.rank === 1 ? new Vector(storage) : new Matrix(storage)) as R;
}
