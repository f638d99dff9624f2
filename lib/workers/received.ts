// Validates and deserializes the storage in a message from another thread.

import { requireChoice, requireCount, requireInteger } from '../core/arguments.ts';
import { isSharedArrayBuffer } from '../core/builtins.ts';
import {
  type Compressed,
  compressed,
  innerSizeOf,
  outerSizeOf,
  type Pattern,
  patternOf,
  requireIndexable,
} from '../core/compressed.ts';
import { DTYPES, realOf, requireDType } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { ORDERS, type Shape, vectorShape } from '../core/shape.ts';
import { limitedShape } from '../core/sizes.ts';
import { firstPosition, lastPosition, layout, type Memory, type Strided } from '../core/strided.ts';
import { arrayOver } from './sent-storage.ts';

const CALLER = 'fromMessage';

/** An object whose fields may hold anything. */
export type Fields = Readonly<Record<string, unknown>>;

/** Checks that a part of a message is an object. */
export function fieldsOf(part: unknown): Fields {
  if (typeof part === 'object' && part !== null) return { ...part };
  throw unexpected('ARGUMENT', CALLER, 'a message from toMessage', part);
}

/** The memory that a region describes, as elements of `type`. */
export function readMemory(region: unknown, type: unknown): Memory {
  const dtype = requireDType(CALLER, type);
  const { buffer, ...fields } = fieldsOf(region);
  if (!isSharedArrayBuffer(buffer)) throw unexpected('ARGUMENT', CALLER, 'a SharedArrayBuffer', buffer);
  const byteOffset = requireCount(CALLER, 'the offset', fields.byteOffset);
  const size = requireCount(CALLER, 'the size', fields.size);
  const isAligned = byteOffset % DTYPES[realOf(dtype)].bytes === 0;
  if (!isAligned || byteOffset + size * DTYPES[dtype].bytes > buffer.byteLength)
    throw damaged('its elements do not fit its buffer');
  const data = arrayOver({ dtype, buffer, byteOffset, size, isClamped: fields.isClamped === true });
  return { data, size, growable: false };
}

/** The shape of storage of the given rank. */
export function readShape(storage: Fields, rank: 1 | 2): Shape {
  const [rows, cols] = ['rows', 'cols'].map((name) => requireCount(CALLER, name, storage[name]));
  if (rank === 1 && rows !== 1) throw damaged('it has a vector of several rows');
  return rank === 1 ? vectorShape(cols) : limitedShape(CALLER, rows, cols);
}

/** Dense storage, all of whose elements lie in its memory. */
export function readDense(storage: Fields, rank: 1 | 2): Strided {
  const dtype = requireDType(CALLER, storage.dtype);
  const memory = readMemory(storage.memory, dtype);
  const [offset, rowStride, colStride] = ['offset', 'rowStride', 'colStride'].map((name) =>
    requireInteger(CALLER, name, storage[name]),
  );
  const dense = layout({ dtype, memory }, readShape(storage, rank), offset, rowStride, colStride);
  const isInside =
    dense.rows * dense.cols === 0
      ? offset === 0
      : firstPosition(dense) >= 0 && lastPosition(dense) < memory.size;
  if (!isInside) throw damaged('its strides point outside its elements');
  return dense;
}

/** Compressed storage, with every index checked. */
export function readCompressed(storage: Fields, rank: 1 | 2): Compressed {
  const dtype = requireDType(CALLER, storage.dtype);
  const shape = readShape(storage, rank);
  requireIndexable(CALLER, shape);
  const order = requireChoice(CALLER, 'order', storage.order, rank === 1 ? ['row-major'] : ORDERS);
  // Memory of int32 is an Int32Array.
  const [indptr, indices] = [storage.indptr, storage.indices].map(
    (region) => readMemory(region, 'int32').data as Int32Array,
  );
  const pattern = patternOf(shape, order, indptr, indices);
  const memory = readMemory(storage.values, dtype);
  if (memory.size !== indices.length || !isValid(pattern))
    throw damaged('its indices do not match its shape and values');
  return compressed(pattern, layout({ dtype, memory }, vectorShape(memory.size), 0, 0, 1));
}

function isValid(pattern: Pattern): boolean {
  const { indptr, indices } = pattern;
  const [outerSize, innerSize] = [outerSizeOf(pattern, pattern.order), innerSizeOf(pattern)];
  if (indptr.length !== outerSize + 1 || indptr[0] !== 0 || indptr[outerSize] !== indices.length)
    return false;
  for (let outer = 0; outer < outerSize; outer++) {
    const end = indptr[outer + 1];
    if (end < indptr[outer] || end > indices.length) return false;
    for (let entry = indptr[outer], previous = -1; entry < end; previous = indices[entry++]) {
      if (indices[entry] <= previous || indices[entry] >= innerSize) return false;
    }
  }
  return true;
}

function damaged(fault: string): LanewiseError {
  const detail = `the message is damaged: ${fault}. Send what toMessage returns, unchanged.`;
  return new LanewiseError('ARGUMENT', CALLER, detail);
}
