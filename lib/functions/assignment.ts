import { toNode } from '../containers/operand.ts';
import type { Fits, Operand } from '../containers/operand-types.ts';
import { storeIn, type Target } from '../containers/target.ts';
import { apply } from '../graph/apply.ts';
import type { OperationName } from '../graph/operations.ts';

/**
 * Stores `source` in `target` in one pass, and returns `target`. It acts as if `source` were evaluated first,
 * whatever overlaps. Values convert as in a TypedArray store.
 * @example assign(samples, mul(samples, 0.5))
 */
export function assign<T extends Target, X extends Operand>(target: T, source: X & Fits<T>): T {
  storeIn('assign', target, toNode('assign', source));
  return target;
}

/** `target += source`, element by element. Returns `target`. */
export function addAssign<T extends Target, X extends Operand>(target: T, source: X & Fits<T>): T {
  return update('addAssign', 'add', target, source);
}

/** `target -= source`, element by element. Returns `target`. */
export function subAssign<T extends Target, X extends Operand>(target: T, source: X & Fits<T>): T {
  return update('subAssign', 'sub', target, source);
}

/** `target *= source`, element by element. Returns `target`. */
export function mulAssign<T extends Target, X extends Operand>(target: T, source: X & Fits<T>): T {
  return update('mulAssign', 'mul', target, source);
}

/** `target /= source`, element by element. Returns `target`. */
export function divAssign<T extends Target, X extends Operand>(target: T, source: X & Fits<T>): T {
  return update('divAssign', 'div', target, source);
}

function update<T>(caller: string, name: OperationName, target: T, source: unknown): T {
  storeIn(caller, target, apply(name, [toNode(caller, target), toNode(caller, source)], caller));
  return target;
}
