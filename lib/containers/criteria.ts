import { unexpected } from '../core/errors.ts';
import { applier } from '../graph/apply.ts';
import { toBool } from '../graph/conversion.ts';
import { matches, type NaNRule } from '../graph/matching.ts';
import { constantNode, type Node } from '../graph/node.ts';
import { Reduction } from '../graph/reductions.ts';
import { mapNode, requireCallback, scan } from './callbacks.ts';
import { toNode } from './operand.ts';
import type { ElementOf, Fits, Operand } from './operand-types.ts';

/** What picks out elements of `X`: a value that they equal, a mask of their length, or a callback. */
export type Criterion<X> = (Operand & Fits<X>) | ((value: ElementOf<X>, index: number) => unknown);

/** The bools that say which elements of `x` meet `criterion`. Without one, those that are not zero do. */
export function maskOf(caller: string, x: Node, criterion: unknown, rule: NaNRule = 'findsNaN'): Node {
  if (criterion === undefined) return toBool(caller, x);
  if (typeof criterion !== 'function') return matches(caller, x, toNode(caller, criterion), rule);
  const fn = requireCallback(caller, criterion);
  return mapNode(caller, x, (value, index) => Boolean(fn(value, index)), 'bool');
}

/** The index of the first or last element of `x` that meets `criterion`, or -1. A callback stops there. */
export function indexWhere(
  caller: string,
  x: Node,
  from: 'first' | 'last',
  criterion: unknown,
  rule?: NaNRule,
): Node {
  if (typeof criterion === 'function' && !x.symbolic) {
    return constantNode(scan(caller, x, from, requireCallback(caller, criterion)).index);
  }
  return new Reduction(caller).indexOfTrue(from, maskOf(caller, x, criterion, rule));
}

/** Whether all of the bools `mask` are true. */
export function allOf(caller: string, mask: Node): Node {
  const op = applier(caller);
  return op('lt', new Reduction(caller).indexOfTrue('first', op('not', mask)), 0);
}

/** Checks that a search was told what to look for. */
export function requireCriterion<T>(caller: string, criterion: T): T {
  if (criterion !== undefined) return criterion;
  throw unexpected('ARGUMENT', caller, 'a value, a mask or a callback', criterion);
}
