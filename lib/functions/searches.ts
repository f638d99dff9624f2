import { requireCallback, scan } from '../containers/callbacks.ts';
import { type Criterion, indexWhere, maskOf, requireCriterion } from '../containers/criteria.ts';
import { searchDirectly } from '../containers/direct-search.ts';
import { toArrayNode, toNode, toVectorNode } from '../containers/operand.ts';
import type { ArrayOperand, ElementOf } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import { type Along, criterionAndOptions, reduce } from '../containers/reducing.ts';
import type { Reduced, ReducedWith } from '../containers/results/result-types.ts';
import { clampIndex, elementAtIndex, measure, relativeIndex, slice } from '../containers/slices.ts';
import { asElement, elementOf } from '../containers/vector-expression.ts';
import { refuseExtra } from '../core/arguments.ts';
import { DTYPES, isComplex, type RealDType } from '../core/dtype.ts';
import { unexpected } from '../core/errors.ts';
import { applier, unsupportedDType, where } from '../graph/apply.ts';
import type { NaNRule } from '../graph/matching.ts';
import { constantNode, type Node } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';
import { evaluateScalar, materialize, shaped } from '../plan/evaluate.ts';

/** The index of the first element from `fromIndex` on that equals `value`, or -1. NaN equals nothing. */
export function indexOf<X extends ArrayOperand>(
  x: X,
  value: Criterion<X>,
  fromIndex?: number,
): Reduced<X, 'number'> {
  return presentIndex('indexOf', search('indexOf', x, 'first', value, fromIndex, 'strict'));
}

/** The index of the last element up to `fromIndex` that equals `value`, or -1. NaN equals nothing. */
export function lastIndexOf<X extends ArrayOperand>(
  x: X,
  value: Criterion<X>,
  fromIndex?: number,
): Reduced<X, 'number'> {
  return presentIndex('lastIndexOf', search('lastIndexOf', x, 'last', value, fromIndex, 'strict'));
}

/** Whether an element from `fromIndex` on equals `value`. Unlike `indexOf`, it finds NaN. */
export function includes<X extends ArrayOperand>(
  x: X,
  value: Criterion<X>,
  fromIndex?: number,
): Reduced<X, 'bool'> {
  const index = search('includes', x, 'first', value, fromIndex, 'findsNaN');
  const isFound =
    index.kind === 'constant' ? constantNode(index.detail !== -1) : applier('includes')('ge', index, 0);
  return present('includes', isFound);
}

/**
 * The index of the first element that meets `criterion`, or -1. Without one, it is the first that is not zero.
 * @example x.findIndex(x.gt(limit))
 */
export function findIndex<X extends ArrayOperand>(
  x: X,
  criterion?: Criterion<X>,
  ...extra: []
): Reduced<X, 'number'> {
  refuseExtra('findIndex', criterion, extra);
  return presentIndex('findIndex', indexWhere('findIndex', toArrayNode('findIndex', x), 'first', criterion));
}

/** The index of the last element that meets `criterion`, or -1. Without one, it is the last that is not zero. */
export function findLastIndex<X extends ArrayOperand>(
  x: X,
  criterion?: Criterion<X>,
  ...extra: []
): Reduced<X, 'number'> {
  refuseExtra('findLastIndex', criterion, extra);
  const caller = 'findLastIndex';
  return presentIndex(caller, indexWhere(caller, toArrayNode(caller, x), 'last', criterion));
}

/** The first element that meets `criterion`, or undefined. */
export function find<X extends ArrayOperand>(
  x: X,
  criterion: Criterion<X>,
  ...extra: []
): ElementOf<X> | undefined {
  refuseExtra('find', criterion, extra);
  return elementWhere('find', x, 'first', criterion);
}

/** The last element that meets `criterion`, or undefined. */
export function findLast<X extends ArrayOperand>(
  x: X,
  criterion: Criterion<X>,
  ...extra: []
): ElementOf<X> | undefined {
  refuseExtra('findLast', criterion, extra);
  return elementWhere('findLast', x, 'last', criterion);
}

/**
 * How many elements meet `criterion`, in all or along an axis. Without one, how many are not zero.
 * @example x.count(0)
 * @example A.gt(0).count({ axis: 0 })
 */
export function count<X extends ArrayOperand>(
  x: X,
  options: Along,
): ReducedWith<X, Along, 'float64', 'number'>;
export function count<X extends ArrayOperand>(
  x: X,
  criterion: Criterion<X>,
  options: Along,
): ReducedWith<X, Along, 'float64', 'number'>;
export function count<X extends ArrayOperand>(x: X, criterion?: Criterion<X>): Reduced<X, 'number'>;
export function count(x: ArrayOperand, second?: unknown, third?: Along): unknown {
  const caller = 'count';
  const [criterion, options] = criterionAndOptions(second, third);
  if (options !== undefined)
    return reduce(caller, x, options, [], (reduction, node) =>
      reduction.count(maskOf(caller, node, criterion)),
    );
  const node = toArrayNode(caller, x);
  const counted = searchDirectly(caller, 'countEqual', node, criterion);
  if (counted !== undefined) return present(caller, constantNode(counted));
  return presentIndex(caller, new Reduction(caller).count(maskOf(caller, node, criterion)));
}

/** In sorted elements, the index of the first that is not below `value`; or the length. NaN sorts last. */
export function lowerBound<X extends ArrayOperand<RealDType>>(
  x: X,
  value: number | bigint | boolean,
  ...extra: []
): number {
  refuseExtra('lowerBound', value, extra);
  return bisect('lowerBound', x, value, sortsBefore);
}

/** In sorted elements, the index of the first that is above `value`; or the length. NaN sorts last. */
export function upperBound<X extends ArrayOperand<RealDType>>(
  x: X,
  value: number | bigint | boolean,
  ...extra: []
): number {
  refuseExtra('upperBound', value, extra);
  return bisect('upperBound', x, value, (element, bound) => !sortsBefore(bound, element));
}

function presentIndex<R>(caller: string, index: Node): R {
  return present(caller, index.kind === 'constant' ? index : new Reduction(caller).asValue(index));
}

function search(
  caller: string,
  x: unknown,
  from: 'first' | 'last',
  value: unknown,
  fromIndex: unknown,
  rule: NaNRule,
): Node {
  requireCriterion(caller, value);
  const node = toArrayNode(caller, x);
  if (fromIndex === undefined) {
    const found = searchDirectly(caller, from === 'first' ? 'firstEqual' : 'lastEqual', node, value);
    return found === undefined ? indexWhere(caller, node, from, value, rule) : constantNode(found);
  }
  const mask = measure(caller, maskOf(caller, node, value, rule));
  const { length } = mask;
  const edge = relativeIndex(caller, 'fromIndex', fromIndex, length);
  const start = from === 'first' ? clampIndex(edge, length) : 0;
  const stop = from === 'first' ? length : clampIndex(edge + 1, length);
  const index = new Reduction(caller).indexOfTrue(from, slice(caller, mask, start, stop));
  const op = applier(caller);
  return where(caller, op('lt', index, 0), index, op('add', index, start));
}

function elementWhere<X>(
  caller: string,
  x: X,
  from: 'first' | 'last',
  criterion: unknown,
): ElementOf<X> | undefined {
  const operand = toArrayNode(caller, x);
  const node = !operand.fusible ? shaped(caller, operand) : operand;
  if (typeof criterion === 'function') {
    const { value } = scan(caller, node, from, requireCallback(caller, criterion));
    return value === undefined ? value : asElement<X>(value);
  }
  const index = Number(
    evaluateScalar(caller, indexWhere(caller, node, from, requireCriterion(caller, criterion))),
  );
  return index < 0 ? undefined : asElement<X>(elementAtIndex(node, index));
}

type Ordered = number | bigint | boolean;

function sortsBefore(a: Ordered, b: Ordered): boolean {
  return a < b || (Number.isNaN(b) && !Number.isNaN(a));
}

/** The number of leading elements for which `isBefore` holds. */
function bisect(
  caller: string,
  x: unknown,
  value: Ordered,
  isBefore: (element: Ordered, bound: Ordered) => boolean,
): number {
  const sought = toNode(caller, value);
  if (sought.kind !== 'constant' || isComplex(sought.dtype)) {
    throw unexpected('ARGUMENT', caller, 'a number, a bigint or a boolean', value);
  }
  const storage = materialize(caller, toVectorNode(caller, x));
  if (isComplex(storage.dtype)) throw unsupportedDType(caller, storage.dtype);
  const { kind, round } = DTYPES[storage.dtype];
  const bound = kind === 'float' && typeof value === 'number' ? round(value) : value;
  let [low, high] = [0, storage.cols];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (isBefore(elementOf<RealDType>(caller, storage, middle), bound)) low = middle + 1;
    else high = middle;
  }
  return low;
}
