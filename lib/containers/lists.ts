import { newStorage } from '../backend/storage.ts';
import type { DType, Value } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { defaultDType, type WeakType } from '../core/promotion.ts';
import { type Shape, vectorShape } from '../core/shape.ts';
import { requireElementLimit, requireHeapCapacity, SHORT_LIST } from '../core/sizes.ts';
import { type Resizable, readElement, type Strided, writeElement } from '../core/strided.ts';
import { isTypedArray } from '../core/typed-array.ts';
import { isValue, typeOfValue } from '../core/value.ts';
import { type Node, routineNode } from '../graph/node.ts';
import { BigIntRange, requireHeld } from './inferred-dtype.ts';
import { Operable } from './operable.ts';

const ELEMENTS_PER_SLICE = 1024;

/**
 * The first of bool, int64, uint64, float64 and complex128 that holds every element of a plain array. `into` is the
 * dtype that the elements are being stored as, if that is known. It serves for bigints that no dtype holds.
 */
export function dtypeOfList(caller: string, list: readonly unknown[], into?: DType): DType {
  requireElementLimit(caller, vectorShape(list.length));
  let common: WeakType | 'bool' = list.length === 0 ? 'number' : 'bool';
  const range = new BigIntRange();
  // An iterator would box each number.
  for (let i = 0; i < list.length; i++) {
    const element = list[i];
    if (typeof element === 'number' && common === 'number') continue;
    if (typeof element === 'bigint') range.add(element);
    if (Array.isArray(element)) {
      const detail =
        'expected elements, but got an array. Pass a flat array for a vector, or an array of rows for a matrix.';
      throw new LanewiseError('DTYPE', caller, detail);
    }
    if (!isValue(element))
      throw unexpected(
        'DTYPE',
        caller,
        'elements that are numbers, bigints, booleans or { re, im }',
        element,
      );
    const type = typeOfValue(element);
    if (type === common || type === 'bool') continue;
    if (common !== 'bool' && (type === 'bigint' || common === 'bigint')) {
      const detail =
        'no dtype holds both the bigints and the other elements of an array. Give elements of one type.';
      throw new LanewiseError('DTYPE', caller, detail);
    }
    if (common !== 'complex') common = type;
  }
  return common === 'bigint' ? range.dtype(caller, into) : defaultDType(common);
}

/** A plain array, or the values of an iterable that is not an operand. Anything else gives undefined. */
export function asList(caller: string, values: unknown): readonly unknown[] | undefined {
  if (Array.isArray(values)) return values;
  if (typeof values !== 'object' || values === null) return undefined;
  return isIterable(values) && !isTypedArray(values) && !(values instanceof Operable)
    ? collected(caller, values)
    : undefined;
}

/** An iterable may be infinite. */
function collected(caller: string, values: Iterable<unknown>): unknown[] {
  const list: unknown[] = [];
  for (const value of values)
    if (list.push(value) % SHORT_LIST === 0)
      requireHeapCapacity(caller, list.length, dtypeOfList(caller, [value], 'int64'));
  return list;
}

function isIterable(value: object): value is Iterable<unknown> {
  return Symbol.iterator in value && typeof value[Symbol.iterator] === 'function';
}

/** A copy of a plain array. */
export function storageOfList(caller: string, list: readonly unknown[], dtype: DType): Resizable {
  const storage = newStorage(caller, dtype, vectorShape(list.length));
  for (let i = 0; i < storage.cols; i++) writeElement(caller, storage, i, list[i]);
  return storage;
}

/**
 * A plain array as an operand. Like any other it is read at evaluation, which for this one means a copy.
 * `into` is as for `dtypeOfList`.
 */
export function listNode(caller: string, list: readonly unknown[], into?: DType): Node {
  const dtype = dtypeOfList(caller, list, into);
  const copy = (storage: Strided, start: number, end: number): Strided => {
    const [{ data }, isDouble] = [storage.memory, dtype === 'float64'];
    for (let i = start; i < end; i++) {
      const value = list[i];
      if (isDouble && typeof value === 'number') data[i] = value;
      // The array may have changed since it decided the dtype.
      else writeElement(caller, storage, i, dtype === into ? value : requireHeld(caller, value, dtype));
    }
    return storage;
  };
  const run = (): Strided => copy(newStorage(caller, dtype, vectorShape(list.length)), 0, list.length);
  function* slices(): Generator<void, Strided> {
    const storage = newStorage(caller, dtype, vectorShape(list.length));
    for (let start = 0; start < storage.cols; start += ELEMENTS_PER_SLICE) {
      copy(storage, start, Math.min(start + ELEMENTS_PER_SLICE, storage.cols));
      yield;
    }
    return storage;
  }
  const shape: Shape = {
    rank: 1,
    rows: 1,
    get cols(): number {
      return list.length;
    },
  };
  return routineNode({ name: 'plain array', run, slices }, dtype, shape, []);
}

/** The elements of a live vector as a plain array. */
export function listOfStorage(caller: string, vector: Strided): Value[] {
  requireHeapCapacity(caller, vector.cols, vector.dtype);
  const list: Value[] = [];
  for (let i = 0; i < vector.cols; i++) list.push(readElement(vector, vector.offset + i * vector.colStride));
  return list;
}
