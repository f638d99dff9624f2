import { requireCallback } from '../containers/callbacks.ts';
import { dtypeOfList, listOfStorage, storageOfList } from '../containers/lists.ts';
import { evenlySpaced, fillWith, generate, type Spacing } from '../containers/making.ts';
import { MatrixSpan } from '../containers/matrix-span.ts';
import { toArrayNode } from '../containers/operand.ts';
import type { ArrayOperand, ElementOf, Filler } from '../containers/operand-types.ts';
import { clampIndex, relativeIndex } from '../containers/slices.ts';
import { dataOf } from '../containers/span.ts';
import { StoredMatrix } from '../containers/stored-matrix.ts';
import {
  dtypeForTarget,
  isNonDenseTarget,
  storageOfTarget,
  storeIn,
  type Target,
} from '../containers/target.ts';
import { refuseExtra, requireInteger, requireOptions } from '../core/arguments.ts';
import { computedAs, isBigInt, isComplex, type RealDType } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { range, strided } from '../core/selection.ts';
import { incomingDType, isContiguous, requireLive, type Strided, select } from '../core/strided.ts';
import { isShared } from '../core/typed-array.ts';
import { convertValue } from '../core/value.ts';
import { unsupportedDType } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode, constantNode } from '../graph/node.ts';
import { evaluate, store } from '../plan/evaluate.ts';

/** Stores `value` from `start` up to, but not including, `end`, which count from the end if negative. Returns `target`. */
export function fill<T extends Target>(target: T, value: Filler<T>, start?: number, end?: number): T {
  if (target instanceof MatrixSpan && start === undefined && end === undefined) {
    fillWith('fill', target.node.detail, value);
    return target;
  }
  if (target instanceof StoredMatrix && start === undefined && end === undefined) {
    const dtype = dtypeForTarget('fill', target) ?? target.dtype;
    storeIn('fill', target, constantNode(convertValue('fill', value, dtype), dtype));
    return target;
  }
  const edit = (storage: Strided): void => {
    const { cols } = storage;
    const from = clampIndex(relativeIndex('fill', 'start', start ?? 0, cols), cols);
    const to = clampIndex(relativeIndex('fill', 'end', end ?? cols, cols), cols);
    fillWith('fill', part(storage, from, Math.max(from, to)), value);
  };
  return change('fill', target, edit, value);
}

/** Stores evenly spaced values from `start` to `stop`. Returns `target`. */
export function fillLinspace<T extends Target>(target: T, start: number, stop: number, options?: Spacing): T {
  const caller = 'fillLinspace';
  const { endpoint } = requireOptions(caller, options, ['endpoint']);
  return change(caller, target, (storage) => {
    const valueAt = evenlySpaced(caller, start, stop, storage.cols, endpoint);
    store(caller, storage, arrayNode(generate(caller, storage.cols, valueAt, 'float64').storage));
  });
}

/** Reverses the elements in place. Returns `target`. */
export function reverse<T extends Target>(target: T, ...extra: []): T {
  refuseExtra('reverse', target, extra);
  return change('reverse', target, (storage) => {
    const { cols } = storage;
    store('reverse', storage, arrayNode(select('reverse', storage, strided(cols - 1, -1, cols))));
  });
}

/**
 * Moves the elements `count` positions towards the front, or if it is negative towards the back. Those that leave at
 * one end come in at the other. Returns `target`.
 * @example rotate([1, 2, 3, 4], 1) // [2, 3, 4, 1]
 */
export function rotate<T extends Target>(target: T, count: number, ...extra: []): T {
  refuseExtra('rotate', count, extra);
  requireInteger('rotate', 'count', count);
  return change('rotate', target, (storage) => {
    const { cols } = storage;
    if (cols === 0) return;
    const first = ((count % cols) + cols) % cols;
    const old = evaluate('rotate', arrayNode(storage));
    store('rotate', part(storage, 0, cols - first), arrayNode(part(old, first, cols)));
    store('rotate', part(storage, cols - first, cols), arrayNode(part(old, 0, first)));
  });
}

/**
 * As `rotate`, but the elements that leave are lost, and `value` (or zero) comes in. Returns `target`.
 * @example shiftElements([1, 2, 3, 4], -1) // [0, 1, 2, 3]
 */
export function shiftElements<T extends Target>(target: T, count: number, value?: Filler<T>): T {
  const caller = 'shiftElements';
  requireInteger(caller, 'count', count);
  const edit = (storage: Strided): void => {
    const { cols } = storage;
    const filler = convertValue(caller, value ?? 0, incomingDType(storage));
    const lost = Math.min(Math.abs(count), cols);
    const [front, back] = [part(storage, 0, cols - lost), part(storage, lost, cols)];
    store(caller, count > 0 ? front : back, arrayNode(count > 0 ? back : front));
    fillWith(caller, count > 0 ? part(storage, cols - lost, cols) : part(storage, 0, lost), filler);
  };
  return change(caller, target, edit, value);
}

/**
 * Sorts the elements in place, as a TypedArray's `sort` does: ascending, with -0 before 0 and NaN last; or stably
 * by `compare`, which complex elements need. Returns `target`.
 */
export function sort<T extends Target & ArrayOperand<RealDType>>(target: T): T;
export function sort<T extends Target>(target: T, compare: (a: ElementOf<T>, b: ElementOf<T>) => number): T;
export function sort(target: Target, compare?: unknown): Target {
  const caller = 'sort';
  return change(caller, target, (storage) => {
    if (compare !== undefined) {
      // `compare` may throw, so the target is written only afterwards.
      const order = requireCallback<[unknown, unknown]>(caller, compare);
      const sorted = listOfStorage(caller, storage).sort((a, b) => Number(order(a, b)));
      store(caller, storage, arrayNode(storageOfList(caller, sorted, storage.dtype)));
      return;
    }
    if (isComplex(storage.dtype)) throw unsupportedDType(caller, storage.dtype);
    // The engine would copy shared memory itself, and end the process if it could not.
    const dtype = computedAs(storage.dtype);
    const isInPlace =
      dtype === storage.dtype && isContiguous(storage) && !isShared(storage.memory.data.buffer);
    const sorted = isInPlace ? storage : evaluate(caller, cast(caller, arrayNode(storage), dtype));
    dataOf(sorted).sort();
    if (!isInPlace) store(caller, storage, arrayNode(sorted));
  });
}

/**
 * Runs `edit` on the live storage of any target. That of a plain array or a sparse vector is a copy, which is then stored
 * back. The copy of a plain array of bigints has a dtype that also holds `incoming`.
 */
function change<T>(caller: string, target: T, edit: (storage: Strided) => void, incoming?: unknown): T {
  const isCopied = Array.isArray(target) || isNonDenseTarget(target);
  let storage = isCopied ? copyOfTarget(caller, target) : storageOfTarget(caller, target);
  if (Array.isArray(target) && storage.rank === 1 && isBigInt(storage.dtype) && typeof incoming === 'bigint')
    storage = storageOfList(caller, target, dtypeOfList(caller, [...target, incoming]));
  if (storage.rank !== 1)
    throw new LanewiseError('SHAPE', caller, 'expected a vector. Take a row or a column of a matrix.');
  requireLive(caller, storage);
  edit(storage);
  if (isCopied) storeIn(caller, target, arrayNode(storage));
  return target;
}

function copyOfTarget(caller: string, target: unknown): Strided {
  const node = toArrayNode(caller, target);
  return evaluate(caller, cast(caller, node, dtypeForTarget(caller, target) ?? node.dtype));
}

function part(storage: Strided, start: number, stop: number): Strided {
  return select('view', storage, range(start, stop));
}
