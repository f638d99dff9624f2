import { requireCallback } from '../containers/callbacks.ts';
import { allOf, type Criterion, indexWhere, maskOf } from '../containers/criteria.ts';
import { searchDirectly } from '../containers/direct-search.ts';
import { toArrayNode, toNode, toVectorNode } from '../containers/operand.ts';
import type { ArrayOperand } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import { type Along, criterionAndOptions, reduce } from '../containers/reducing.ts';
import type { Reduced, ReducedWith } from '../containers/results/result-types.ts';
import { elementAtIndex, type Measured, measure, slice } from '../containers/slices.ts';
import { refuseExtra, requireFlag, requireOptions } from '../core/arguments.ts';
import type { RealDType, Value } from '../core/dtype.ts';
import { unexpected } from '../core/errors.ts';
import { isValue } from '../core/value.ts';
import { applier } from '../graph/apply.ts';
import { close, matches } from '../graph/matching.ts';
import { constantNode, type Node, shapeOf } from '../graph/node.ts';
import { evaluateScalar, shaped } from '../plan/evaluate.ts';

/** How near two elements must be: `|a - b| <= atol + rtol * |b|`. */
export interface Tolerance {
  /** 1e-5 unless stated. */
  readonly rtol?: number;
  /** 1e-8 unless stated. */
  readonly atol?: number;
  /** Whether NaN is close to NaN. */
  readonly equalNaN?: boolean;
}

/**
 * Whether all elements meet `criterion`, in all or along an axis. Without one, whether none is zero.
 * @example x.ge(0).every()
 */
export function every<X extends ArrayOperand>(x: X, options: Along): ReducedWith<X, Along, 'bool', 'bool'>;
export function every<X extends ArrayOperand>(
  x: X,
  criterion: Criterion<X>,
  options: Along,
): ReducedWith<X, Along, 'bool', 'bool'>;
export function every<X extends ArrayOperand>(x: X, criterion?: Criterion<X>): Reduced<X, 'bool'>;
export function every(x: ArrayOperand, second?: unknown, third?: Along): unknown {
  const caller = 'every';
  const [criterion, options] = criterionAndOptions(second, third);
  const op = applier(caller);
  if (options !== undefined) {
    return reduce(caller, x, options, [], (reduction, node) =>
      op('eq', reduction.count(op('not', maskOf(caller, node, criterion))), 0),
    );
  }
  const node = toArrayNode(caller, x);
  if (typeof criterion !== 'function') return present(caller, allOf(caller, maskOf(caller, node, criterion)));
  const fn = requireCallback(caller, criterion);
  const failure = indexWhere(caller, node, 'first', (value: Value, index: number) => !fn(value, index));
  return present(caller, op('lt', failure, 0));
}

/** Whether any element meets `criterion`, in all or along an axis. Without one, whether any is not zero. */
export function some<X extends ArrayOperand>(x: X, options: Along): ReducedWith<X, Along, 'bool', 'bool'>;
export function some<X extends ArrayOperand>(
  x: X,
  criterion: Criterion<X>,
  options: Along,
): ReducedWith<X, Along, 'bool', 'bool'>;
export function some<X extends ArrayOperand>(x: X, criterion?: Criterion<X>): Reduced<X, 'bool'>;
export function some(x: ArrayOperand, second?: unknown, third?: Along): unknown {
  const caller = 'some';
  const [criterion, options] = criterionAndOptions(second, third);
  const op = applier(caller);
  if (options !== undefined) {
    return reduce(caller, x, options, [], (reduction, node) =>
      op('gt', reduction.count(maskOf(caller, node, criterion)), 0),
    );
  }
  return present(caller, op('ge', indexWhere(caller, toArrayNode(caller, x), 'first', criterion), 0));
}

/** Whether all elements equal `value`; without one, whether they equal each other. NaN equals nothing. */
export function allEqual<X extends ArrayOperand>(x: X, value?: Value, ...extra: []): boolean {
  refuseExtra('allEqual', value, extra);
  const caller = 'allEqual';
  const node = shaped(caller, toArrayNode(caller, x));
  const { rows, cols } = shapeOf(node);
  const first = value ?? (rows * cols === 0 ? 0 : elementAtIndex(node, 0));
  const sought = toNode(caller, first);
  if (sought.shape !== undefined)
    throw unexpected('ARGUMENT', caller, 'a scalar', value, 'To compare with an array use equals.');
  return holdsForAll(caller, matches(caller, node, sought, 'strict'));
}

/** Whether no element is infinite or NaN. */
export function allFinite<X extends ArrayOperand>(x: X, ...extra: []): Reduced<X, 'bool'> {
  refuseExtra('allFinite', x, extra, 'Along an axis, use isFinite().every({ axis }).');
  const caller = 'allFinite';
  const node = toArrayNode(caller, x);
  const found = searchDirectly(caller, 'firstNonFinite', node, 0);
  if (found !== undefined) return present(caller, constantNode(found < 0));
  return present(caller, allOf(caller, applier(caller)('isFinite', node)));
}

/** Whether any element is NaN, or has a part that is. */
export function anyNaN<X extends ArrayOperand>(x: X, ...extra: []): Reduced<X, 'bool'> {
  refuseExtra('anyNaN', x, extra, 'Along an axis, use isNaN().some({ axis }).');
  const caller = 'anyNaN';
  const node = toArrayNode(caller, x);
  const found = searchDirectly(caller, 'firstNaN', node, 0);
  if (found !== undefined) return present(caller, constantNode(found >= 0));
  const op = applier(caller);
  return present(caller, op('ge', indexWhere(caller, op('isNaN', node), 'first', undefined), 0));
}

/** Whether no element is above the next. NaNs may come only at the end, where `sort` puts them. */
export function isSorted<X extends ArrayOperand<RealDType>>(x: X, ...extra: []): boolean {
  refuseExtra('isSorted', x, extra);
  const caller = 'isSorted';
  const whole = measure(caller, toVectorNode(caller, x));
  const end = searchDirectly(caller, 'firstDescent', whole.node, 0) ?? firstDescent(caller, whole);
  return (
    end < 0 || holdsForAll(caller, applier(caller)('isNaN', slice(caller, whole, end + 1, whole.length)))
  );
}

/** Whether `a` and `b` have one shape and equal elements, whatever their dtypes. NaN equals nothing. */
export function equals<A extends ArrayOperand>(a: A, b: ArrayOperand, ...extra: []): boolean {
  refuseExtra('equals', b, extra);
  const [x, y] = [a, b].map((operand) => shaped('equals', toArrayNode('equals', operand)));
  return haveOneShape(x, y) && holdsForAll('equals', applier('equals')('eq', x, y));
}

/** Whether `a` and `b` have one shape, and each element of `a` is near that of `b`, which may be a scalar. */
export function allClose<A extends ArrayOperand>(
  a: A,
  b: ArrayOperand | Value,
  tolerance?: Tolerance,
): boolean {
  const caller = 'allClose';
  const {
    rtol = 1e-5,
    atol = 1e-8,
    equalNaN,
  } = requireOptions(caller, tolerance, ['rtol', 'atol', 'equalNaN']);
  for (const [name, bound] of Object.entries({ rtol, atol })) {
    if (typeof bound !== 'number' || !(bound >= 0)) {
      throw unexpected('ARGUMENT', caller, `a non-negative number for ${name}`, bound);
    }
  }
  const rule = requireFlag(caller, 'equalNaN', equalNaN) ? 'findsNaN' : 'strict';
  const x = shaped(caller, toArrayNode(caller, a));
  const y = isValue(b) ? toNode(caller, b) : shaped(caller, toArrayNode(caller, b));
  return haveOneShape(x, y) && holdsForAll(caller, close(x, y, rtol, atol, rule));
}

function haveOneShape({ shape: a }: Node, { shape: b = a }: Node): boolean {
  return a?.rank === b?.rank && a?.rows === b?.rows && a?.cols === b?.cols;
}

/** The index of the first element that is not at or below the next, or -1. */
function firstDescent(caller: string, x: Measured): number {
  const op = applier(caller);
  const rises = op(
    'le',
    slice(caller, x, 0, x.length - 1),
    slice(caller, x, Math.min(1, x.length), x.length),
  );
  return Number(evaluateScalar(caller, indexWhere(caller, op('not', rises), 'first', undefined)));
}

function holdsForAll(caller: string, mask: Node): boolean {
  return evaluateScalar(caller, allOf(caller, mask)) === true;
}
