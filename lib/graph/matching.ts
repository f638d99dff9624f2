import { DTYPES, type DType, isComplex, realOf, type Value } from '../core/dtype.ts';
import { isKnown } from '../core/shape.ts';
import { convertValue } from '../core/value.ts';
import { applier, commonShape } from './apply.ts';
import { toBool, toFloating } from './conversion.ts';
import { constantNode, type Node } from './node.ts';

/** Whether NaN equals NaN, as it does for `includes`, or nothing, as for `indexOf`. */
export type NaNRule = 'findsNaN' | 'strict';

/** The bools that say where `x` holds the scalar `sought`, or where the array `sought` is true. */
export function matches(caller: string, x: Node, sought: Node, rule: NaNRule): Node {
  const op = applier(caller);
  if (sought.shape !== undefined) return maskOver(caller, x, sought);
  if (sought.kind !== 'constant') return equal(caller, x, sought, rule);
  const value = heldAs(caller, sought.detail, x.dtype);
  if (value === undefined) return op('and', x, false);
  if (rule === 'findsNaN' && hasNaN(value)) return op('isNaN', x);
  return op('eq', x, constantNode(value, x.dtype));
}

/** `|a - b| <= atol + rtol * |b|`, where an infinity is close only to itself. */
export function close(a: Node, b: Node, rtol: number, atol: number, rule: NaNRule): Node {
  const caller = 'allClose';
  const op = applier(caller);
  const [x, y] = [toFloating(caller, a), toFloating(caller, b)];
  const allowed = op('add', op('mul', op('abs', y), rtol), atol);
  const isNear = op('and', op('le', op('abs', op('sub', x, y)), allowed), op('isFinite', y));
  return op('or', isNear, equal(caller, x, y, rule));
}

function equal(caller: string, a: Node, b: Node, rule: NaNRule): Node {
  const op = applier(caller);
  const same = op('eq', a, b);
  return rule === 'strict' ? same : op('or', same, op('and', op('isNaN', a), op('isNaN', b)));
}

function maskOver(caller: string, x: Node, mask: Node): Node {
  const op = applier(caller);
  commonShape(caller, [x, mask]);
  const areChecked = [x, mask].every(({ shape }) => shape !== undefined && isKnown(shape));
  // Lengths that are not known yet are compared at evaluation, for which x has to be a part of the formula.
  return areChecked ? toBool(caller, mask) : op('and', mask, op('or', x, true));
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
