import { DTYPES, type DType, isComplex, realOf, type Value } from '../core/dtype.ts';
import { isKnown } from '../core/shape.ts';
import { convertValue } from '../core/value.ts';
import { commonShape, stepsOf } from './apply.ts';
import { toBool, toFloating } from './conversion.ts';
import { constantNode, type Node } from './node.ts';

/** Whether NaN equals NaN, as it does for `includes`, or nothing, as for `indexOf`. */
export type NaNRule = 'findsNaN' | 'strict';

/** The bools that say where `x` holds the scalar `sought`, or where the array `sought` is true. */
export function matches(caller: string, x: Node, sought: Node, rule: NaNRule): Node {
  const step = stepsOf(caller);
  if (sought.shape !== undefined) return maskOver(caller, x, sought);
  if (sought.kind !== 'constant') return equal(caller, x, sought, rule);
  const value = heldAs(caller, sought.detail, x.dtype);
  if (value === undefined) return step('and', x, false);
  if (rule === 'findsNaN' && hasNaN(value)) return step('isNaN', x);
  return step('eq', x, constantNode(value, x.dtype));
}

/** `|a - b| <= atol + rtol * |b|`, where an infinity is close only to itself. */
export function close(a: Node, b: Node, rtol: number, atol: number, rule: NaNRule): Node {
  const caller = 'allClose';
  const step = stepsOf(caller);
  const [x, y] = [toFloating(caller, a), toFloating(caller, b)];
  const allowed = step('add', step('mul', step('abs', y), rtol), atol);
  const isNear = step('and', step('le', step('abs', step('sub', x, y)), allowed), step('isFinite', y));
  return step('or', isNear, equal(caller, x, y, rule));
}

function equal(caller: string, a: Node, b: Node, rule: NaNRule): Node {
  const step = stepsOf(caller);
  const same = step('eq', a, b);
  return rule === 'strict' ? same : step('or', same, step('and', step('isNaN', a), step('isNaN', b)));
}

function maskOver(caller: string, x: Node, mask: Node): Node {
  const step = stepsOf(caller);
  commonShape(caller, [x, mask]);
  const areChecked = [x, mask].every(({ shape }) => shape !== undefined && isKnown(shape));
  // Lengths that are not known yet are compared at evaluation, for which x has to be a part of the formula.
  return areChecked ? toBool(caller, mask) : step('and', mask, step('or', x, true));
}

/** `value` as an element of `dtype`, or undefined if no element can equal it. Floats round a number first. */
export function heldAs(caller: string, value: Value, dtype: DType): Value | undefined {
  if (typeof value === 'object') {
    if (isComplex(dtype)) return convertValue(caller, value, dtype);
    return value.im === 0 ? heldAs(caller, value.re, dtype) : undefined;
  }
  const part = convertValue(caller, value, realOf(dtype));
  const isRounded = typeof value === 'number' && DTYPES[realOf(dtype)].kind === 'float';
  // Loose equality is exact across numbers, bigints and booleans.
  // biome-ignore lint/suspicious/noDoubleEquals: see above
  const isHeld = isRounded ? Number.isFinite(part) === Number.isFinite(value) : part == value;
  return isHeld ? convertValue(caller, part, dtype) : undefined;
}

function hasNaN(value: Value): boolean {
  return typeof value === 'object' ? Number.isNaN(value.re) || Number.isNaN(value.im) : Number.isNaN(value);
}
