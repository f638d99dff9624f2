import { newStorage } from '../backend/storage.ts';
import { type DType, isBigInt, type TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { requireSameShape, vectorShape } from '../core/shape.ts';
import { requireHeapCapacity } from '../core/sizes.ts';
import { footprintOf } from '../core/store.ts';
import { incomingDType, type Strided, wholeOf } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import type { Node } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { dtypeOfList, listOfStorage } from './lists.ts';
import { MatrixSpan } from './matrix-span.ts';
import { ReadonlySpan, Span } from './span.ts';
import { StoredMatrix } from './stored-matrix.ts';
import { SparseVector } from './stored-vector.ts';

/** Anything that a formula can be stored in. */
export type Target = TypedArray | Span | MatrixSpan | SparseVector | StoredMatrix | number[];

/** Whether `target` is a structured or sparse container, or a view of one. */
export function isNonDenseTarget(target: unknown): target is SparseVector | StoredMatrix {
  return target instanceof StoredMatrix || target instanceof SparseVector;
}

/** The memory behind a dense target that is not a plain array. */
export function storageOfTarget(caller: string, target: unknown): Strided {
  if (target instanceof Span || target instanceof MatrixSpan) return target.node.detail;
  const dtype = dtypeOfArray(target);
  // Only a TypedArray has a dtype.
  if (dtype !== undefined) return wholeOf(caller, target as TypedArray, dtype);
  if (target instanceof ReadonlySpan)
    throw new LanewiseError('ARGUMENT', caller, 'the target is read-only. Copy it with clone().');
  throw unexpected('ARGUMENT', caller, 'a TypedArray, an array, a container or a view as the target', target);
}

/** The dtype in which values keep all that `target` takes of them. A plain array has none of its own. */
export function dtypeForTarget(caller: string, target: unknown): DType | undefined {
  if (Array.isArray(target)) return undefined;
  if (!isNonDenseTarget(target)) return incomingDType(storageOfTarget(caller, target));
  const { store } = target.shown;
  return store.kind === 'structured' ? incomingDType(footprintOf(store.read(caller))) : store.dtype;
}

/** Stores `source` in any kind of target. */
export function storeIn(caller: string, target: unknown, source: Node): void {
  if (isNonDenseTarget(target)) {
    target.shown.assign(caller, source);
    return;
  }
  if (!Array.isArray(target)) {
    store(caller, storageOfTarget(caller, target), source);
    return;
  }
  if (Object.isFrozen(target))
    throw new LanewiseError('ARGUMENT', caller, 'the target is frozen. Pass a copy.');
  if (Array.isArray(target[0])) {
    const detail = 'an array of rows cannot be a target. Copy it with Matrix.from.';
    throw new LanewiseError('ARGUMENT', caller, detail);
  }
  const dtype = dtypeOfPlainTarget(caller, target, source);
  requireHeapCapacity(caller, target.length, dtype);
  const result = newStorage(caller, dtype, vectorShape(target.length));
  store(caller, result, source);
  requireSameShape(caller, result, vectorShape(target.length));
  for (const [i, value] of listOfStorage(caller, result).entries()) target[i] = value;
}

/** A plain array keeps the type of its elements. Bigints of any size are one type, so their range is the source's. */
function dtypeOfPlainTarget(caller: string, target: readonly unknown[], source: Node): DType {
  const own = target[0] === undefined ? 'float64' : dtypeOfList(caller, target, 'int64');
  if (!isBigInt(own)) return own;
  const given = source.kind === 'constant' ? dtypeOfList(caller, [source.detail]) : source.dtype;
  return given === 'uint64' ? given : 'int64';
}
