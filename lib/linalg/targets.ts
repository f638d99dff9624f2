// The arguments that a solver overwrites.
import { isNonDenseTarget, storageOfTarget } from '../containers/target.ts';
import { type DType, floatingOf, isComplex } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { overlaps, repeatsElements } from '../core/overlap.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { complexIntoReal } from '../core/value.ts';
import { readArray } from './operands.ts';

/** The elements of a target that can store results of `dtype`. A plain array or non-dense storage gives a copy. */
export function readTarget(caller: string, target: unknown, dtype: DType): Strided {
  const isList = Array.isArray(target);
  if (isList && Object.isFrozen(target)) throw new LanewiseError('ARGUMENT', caller, 'the target is frozen.');
  const storage =
    isList || isNonDenseTarget(target) ? readArray(caller, target) : storageOfTarget(caller, target);
  requireLive(caller, storage);
  if (isList && storage.rank === 2) {
    throw new LanewiseError(
      'ARGUMENT',
      caller,
      'nested arrays cannot be overwritten. Use Matrix.from first.',
    );
  }
  if (floatingOf(storage.dtype) !== storage.dtype) {
    throw new LanewiseError(
      'DTYPE',
      caller,
      `the result is not whole numbers, so ${storage.dtype} cannot hold it.`,
    );
  }
  if (isComplex(dtype) && !isComplex(storage.dtype)) throw complexIntoReal(caller, storage.dtype);
  return storage;
}

/** Whether a routine can work in a target's own `storage` while it reads `other`, which has the routine's dtype. */
export function isDirectTarget(target: unknown, storage: Strided, other: Strided): boolean {
  return (
    !Array.isArray(target) &&
    !isNonDenseTarget(target) &&
    storage.dtype === other.dtype &&
    !repeatsElements(storage) &&
    !overlaps(storage, other)
  );
}
