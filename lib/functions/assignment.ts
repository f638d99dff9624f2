import { toNode, toSourceNode } from '../containers/operand.ts';
import type { ArrayOperand, DTypeOf, Fits, Operand } from '../containers/operand-types.ts';
import { exchange } from '../containers/results/exchange.ts';
import type { Promotable, SameRank } from '../containers/results/operand-checks.ts';
import { dtypeForTarget, storeIn, type Target } from '../containers/target.ts';
import { refuseExtra } from '../core/arguments.ts';
import { isBigInt } from '../core/dtype.ts';
import { apply } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import type { OperationName } from '../graph/operations.ts';

/**
 * Stores `source` in `target` in one pass, and returns `target`. It acts as if `source` were evaluated first,
 * whatever overlaps. Values convert as in a TypedArray store.
 * @example assign(samples, mul(samples, 0.5))
 */
export function assign<T extends Target, X extends Operand>(
  target: T,
  source: X & SameRank<T, X> & Fits<T>,
  ...extra: []
): T {
  refuseExtra('assign', source, extra);
  const into = Array.isArray(source) ? dtypeForTarget('assign', target) : undefined;
  storeIn('assign', target, toSourceNode('assign', source, into));
  return target;
}

/** `target += source`, element by element. Returns `target`. */
export function addAssign<T extends Target, X extends Operand>(
  target: T,
  source: X & SameRank<T, X> & Fits<T> & Promotable<[T, X]>,
  ...extra: []
): T {
  refuseExtra('addAssign', source, extra);
  return update('addAssign', 'add', target, source);
}

/** `target -= source`, element by element. Returns `target`. */
export function subAssign<T extends Target, X extends Operand>(
  target: T,
  source: X & SameRank<T, X> & Fits<T> & Promotable<[T, X]>,
  ...extra: []
): T {
  refuseExtra('subAssign', source, extra);
  return update('subAssign', 'sub', target, source);
}

/** `target *= source`, element by element. Returns `target`. */
export function mulAssign<T extends Target, X extends Operand>(
  target: T,
  source: X & SameRank<T, X> & Fits<T> & Promotable<[T, X]>,
  ...extra: []
): T {
  refuseExtra('mulAssign', source, extra);
  return update('mulAssign', 'mul', target, source);
}

/** `target /= source`, element by element. Returns `target`. */
export function divAssign<T extends Target, X extends Operand>(
  target: T,
  source: X & SameRank<T, X> & Fits<T>,
  ...extra: []
): T {
  refuseExtra('divAssign', source, extra);
  return update('divAssign', 'div', target, source);
}

/**
 * Exchanges the elements of two targets of one dtype and shape, and returns the first. Where they overlap, both are
 * read before either is written.
 *
 * Two containers of one family exchange their shapes too: Vectors (without a copy), Matrices, sparse vectors, sparse
 * matrices, or structured matrices of one class. Each keeps its options, and a change of shape acts as a `resize`.
 * @example swap(A.row(0), A.row(1))
 */
export function swap<T extends Target>(a: T, b: NoInfer<T>, ...extra: []): T;
export function swap<T extends Target>(a: T, b: Target & ArrayOperand<DTypeOf<T>> & Fits<T>, ...extra: []): T;
export function swap(a: Target, b: Target, ...extra: []): Target {
  refuseExtra('swap', b, extra);
  exchange(a, b);
  return a;
}

function update<T>(caller: string, name: OperationName, target: T, source: unknown): T {
  const left = toNode(caller, target);
  let right = toNode(caller, source);
  // Plain bigints have no sign of their own. Promotion would take int64 with uint64 through float64.
  if (Array.isArray(source) && name !== 'div' && isBigInt(left.dtype) && isBigInt(right.dtype))
    right = cast(caller, right, left.dtype);
  storeIn(caller, target, apply(name, [left, right], caller));
  return target;
}
