import { mapNode, requireCallback } from '../containers/callbacks.ts';
import { type Criterion, maskOf, requireCriterion } from '../containers/criteria.ts';
import { toArrayNode, toVectorNode } from '../containers/operand.ts';
import type {
  ArrayOperand,
  DTypeOf,
  ElementOf,
  Filler,
  ShapeOf,
  TypeOf,
} from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type { Formula, RunningSumType, ShapeUnlessTraced } from '../containers/results/result-types.ts';
import type { Storable } from '../containers/span.ts';
import { refuseExtra } from '../core/arguments.ts';
import { type DType, type FloatDType, type IntegerDType, requireDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { formatShape } from '../core/shape.ts';
import { shapeOf } from '../graph/node.ts';
import { cumsumNode, filterNode, takeNode } from '../routines/selections.ts';

/**
 * The elements at which `mask` is true, in order. It may also be a value or a callback. The length is found at
 * evaluation.
 * @example x.filter(x.gt(0)).mean()
 */
export function filter<X extends ArrayOperand>(
  x: X,
  mask: Criterion<X>,
  ...extra: []
): Formula<TypeOf<X>, ShapeUnlessTraced<X, readonly [number]>, DTypeOf<X>> {
  refuseExtra('filter', mask, extra);
  const caller = 'filter';
  const node = toArrayNode(caller, x);
  return present(caller, filterNode(caller, node, maskOf(caller, node, requireCriterion(caller, mask))));
}

/**
 * The elements at `indices`, which are whole numbers of any dtype, from 0 to below the length of `x`.
 * @example take([10, 20, 30], [2, 0]) // [30, 10]
 */
export function take<X extends ArrayOperand, I extends ArrayOperand<IntegerDType | FloatDType>>(
  x: X,
  indices: I,
  ...extra: []
): Formula<TypeOf<X>, ShapeUnlessTraced<X, ShapeOf<I>>, DTypeOf<X>> {
  refuseExtra('take', indices, extra);
  return present('take', takeNode(toVectorNode('take', x), toVectorNode('take', indices)));
}

/** The sum of the elements up to and including each one. Integers and bools give 64-bit integers. */
export function cumsum<X extends ArrayOperand>(
  x: X,
  ...extra: []
): Formula<RunningSumType<TypeOf<X>>, ShapeOf<X>> {
  const node = toArrayNode('cumsum', x);
  if (shapeOf(node).rank === 2) {
    const detail = `expected a vector, but got ${formatShape(shapeOf(node))}. It has no axis: take a row or a column.`;
    throw new LanewiseError('SHAPE', 'cumsum', detail);
  }
  refuseExtra('cumsum', x, extra);
  return present('cumsum', cumsumNode(node));
}

/**
 * The results of `fn` for each element, stored as `dtype` or else as the dtype of `x`. It is lazy like any expression,
 * but runs at the speed of JavaScript, in a pass of its own.
 * @example x.map(Math.clz32).mul(2).eval()
 */
export function map<X extends ArrayOperand>(
  x: X,
  fn: (value: ElementOf<X>, index: number) => Filler<X>,
): Formula<TypeOf<X>, ShapeOf<X>, DTypeOf<X>>;
export function map<X extends ArrayOperand, D extends DType>(
  x: X,
  fn: (value: ElementOf<X>, index: number) => Storable<D>,
  dtype: D,
): Formula<D, ShapeOf<X>, D>;
export function map(x: ArrayOperand, fn: unknown, dtype?: DType): unknown {
  const node = toArrayNode('map', x);
  const to = dtype === undefined ? node.dtype : requireDType('map', dtype);
  return present('map', mapNode('map', node, requireCallback('map', fn), to));
}
