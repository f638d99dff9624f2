import { requireCallback, scan } from '../containers/callbacks.ts';
import { FixedMatrix } from '../containers/fixed-matrix.ts';
import { FixedVector } from '../containers/fixed-vector.ts';
import { copyOf } from '../containers/making.ts';
import { copyOfMatrix } from '../containers/making-matrices.ts';
import { Matrix, matrixOf } from '../containers/matrix.ts';
import { toArrayNode } from '../containers/operand.ts';
import type { ArrayOperand, ElementOf } from '../containers/operand-types.ts';
import { evaluated } from '../containers/results/evaluated.ts';
import type { Cloned } from '../containers/results/result-types.ts';
import { elementAtIndex, relativeIndex } from '../containers/slices.ts';
import { ReadonlySpan } from '../containers/span.ts';
import { Vector } from '../containers/vector.ts';
import { asElement } from '../containers/vector-expression.ts';
import { refuseExtra } from '../core/arguments.ts';
import { shapeOf } from '../graph/node.ts';
import { shaped } from '../plan/evaluate.ts';

/** The element at `index`, which counts from the end if it is negative; or undefined if there is none. */
export function at<X extends ArrayOperand>(x: X, index: number, ...extra: []): ElementOf<X> | undefined {
  refuseExtra('at', index, extra);
  const node = shaped('at', toArrayNode('at', x));
  const length = shapeOf(node).rows * shapeOf(node).cols;
  const position = relativeIndex('at', 'index', index, length);
  if (position < 0 || position >= length) return undefined;
  return asElement<X>(x instanceof ReadonlySpan ? x.get(position) : elementAtIndex(node, position));
}

/** Calls `fn` with each element and its index, in order. */
export function forEach<X extends ArrayOperand>(
  x: X,
  fn: (value: ElementOf<X>, index: number) => void,
): void {
  const callback = requireCallback('forEach', fn);
  scan('forEach', toArrayNode('forEach', x), 'first', (value, index) => void callback(value, index));
}

/** A copy in memory of its own. That of a container has its class and its options. */
export function clone<X extends ArrayOperand>(x: X, ...extra: []): Cloned<X>;
export function clone(x: ArrayOperand, ...extra: []): unknown {
  refuseExtra('clone', x, extra);
  const node = toArrayNode('clone', x);
  if (node.nonDense) return 'copy' in x && typeof x.copy === 'function' ? x.copy() : evaluated('clone', node);
  if (shapeOf(node).rank === 2) return cloneOfMatrix(x);
  if (x instanceof FixedVector) {
    return new FixedVector(copyOf('clone', x, { shared: x.shared }).storage);
  }
  const options = x instanceof Vector ? { shared: x.shared, maxLength: x.maxLength } : {};
  return new Vector(copyOf('clone', x, options).storage, options);
}

function cloneOfMatrix(x: unknown): unknown {
  if (!(x instanceof Matrix || x instanceof FixedMatrix))
    return matrixOf(copyOfMatrix('clone', x, undefined));
  const options = { order: x.order, shared: x.shared };
  if (x instanceof Matrix) return matrixOf(copyOfMatrix('clone', x, { ...options, maxLength: x.maxLength }));
  return new FixedMatrix(copyOfMatrix('clone', x, options).storage);
}
