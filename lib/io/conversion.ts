// From what a file holds to the container that the caller asked for.

import { newStorage } from '../backend/storage.ts';
import { Matrix } from '../containers/matrix.ts';
import { own } from '../containers/present.ts';
import { CompressedMatrix, CompressedVector } from '../containers/sparse/compressed.ts';
import { isMap } from '../core/builtins.ts';
import { type Compressed, compressed, patternOf, transposedCompressed } from '../core/compressed.ts';
import { type DType, isComplex, isInteger, rangeOf, type Value } from '../core/dtype.ts';
import { formatShape, type Order, vectorShape } from '../core/shape.ts';
import { packed, type Resizable, readElement, type Strided, writeElement } from '../core/strided.ts';
import { complexIntoReal } from '../core/value.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { compressDense, scatter } from '../sparse/dense.ts';
import { inOrder } from '../sparse/reorder.ts';
import { type Content, type Elements, isElements, type Reading } from './reading.ts';
import type { Loaded, LoadedKinds } from './types.ts';

/** The checked options `as`, `order` and `members`. */
export interface Wishes {
  readonly as: keyof LoadedKinds | undefined;
  readonly order: Order | undefined;
  readonly members?: ReadonlyMap<string, MemberWishes> | undefined;
}

/** The checked options of one member of a record. */
export interface MemberWishes extends Wishes {
  readonly dtype: DType | undefined;
}

/** What `load` returns for `content`. */
export function deliver(reading: Reading, content: Content | Map<string, Content>, wishes: Wishes): Loaded {
  const { as, order } = wishes;
  const refuse = (held: string): Error =>
    reading.error('SHAPE', `expected a ${as}, but the file holds ${held}.`);
  if (isRecord(content)) {
    if (as !== undefined && as !== 'record') throw refuse('a record of arrays');
    // Unlike an assignment, this makes a key of `__proto__` an ordinary property.
    const record = Object.fromEntries(
      Array.from(content, ([key, member]: [string, Content]): [string, Loaded] => {
        const own = wishes.members?.get(key);
        return [
          key,
          deliver(reading.member(key, own?.dtype), member, { as: own?.as, order: own?.order ?? order }),
        ];
      }),
    );
    // The members of a record are .npy files, which are dense unless `members` asks otherwise and types them.
    return record as LoadedKinds['record'];
  }
  if (!isElements(content)) {
    if (as !== undefined && as !== 'scalar') throw refuse('a scalar');
    return scalarAs(reading, content);
  }

  const wantsVector = as === 'vector' || as === 'sparse-vector';
  const wantsMatrix = as === 'matrix' || as === 'sparse-matrix';
  const fits = wantsVector ? content.rows === 1 || content.cols === 1 : wantsMatrix && content.rank === 2;
  if (as !== undefined && !fits) throw refuse(formatShape(content));
  const elements = wantsVector ? flattened(reading, content) : content;
  const isSparse = as === undefined ? 'starts' in elements : as.startsWith('sparse');
  const wanted = elements.rank === 1 ? 'row-major' : order;
  return isSparse ? sparseContainer(reading, elements, wanted) : denseContainer(reading, elements, wanted);
}

function isRecord(content: Content | Map<string, Content>): content is Map<string, Content> {
  return isMap(content);
}

function sparseContainer(reading: Reading, elements: Elements, order: Order | undefined): Loaded {
  const { caller } = reading;
  const held = 'starts' in elements ? elements : compressDense(caller, elements, order ?? 'row-major');
  const entries = inOrder(caller, withDType(reading, held), order ?? held.order);
  return entries.rank === 1 ? new CompressedVector(entries) : new CompressedMatrix(entries);
}

function denseContainer(reading: Reading, elements: Elements, wanted: Order | undefined): Loaded {
  const isColumnMajor = !('starts' in elements) && elements.rank === 2 && elements.colStride !== 1;
  const order = wanted ?? (isColumnMajor ? 'column-major' : 'row-major');
  let storage: Resizable;
  if ('starts' in elements) {
    reading.requireWithin('maxEntries', elements.rows * elements.cols, 'dense elements');
    const entries = withDType(reading, elements);
    storage = newStorage(reading.caller, entries.dtype, entries, false, order);
    scatter(storage, entries);
  } else if (
    (reading.dtype ?? elements.dtype) === elements.dtype &&
    isColumnMajor === (order === 'column-major')
  ) {
    storage = packed(elements.dtype, elements.memory, elements, order);
  } else {
    storage = converted(reading, elements, order);
  }
  return storage.rank === 1 ? own(storage) : new Matrix(storage, { order });
}

/** A single row or column as a vector. */
function flattened({ caller }: Reading, elements: Elements): Elements {
  const shape = vectorShape(elements.rows * elements.cols);
  if (!('starts' in elements)) return packed(elements.dtype, elements.memory, shape, 'row-major');
  const row = inOrder(caller, elements.rows === 1 ? elements : transposedCompressed(elements), 'row-major');
  return compressed(patternOf(shape, 'row-major', row.starts, row.indices), row.values);
}

function withDType(reading: Reading, entries: Compressed): Compressed {
  const isWanted = (reading.dtype ?? entries.dtype) === entries.dtype;
  return isWanted ? entries : compressed(entries, converted(reading, entries.values, 'row-major'));
}

function scalarAs(reading: Reading, value: Value): Value {
  if (reading.dtype === undefined) return value;
  if (typeof value !== 'object')
    requireHeld(reading, [typeof value === 'boolean' ? Number(value) : value], reading.dtype);
  const cell = newStorage(reading.caller, reading.dtype, vectorShape(1));
  writeElement(reading.caller, cell, 0, value);
  return readElement(cell, 0);
}

/** A copy of `source`, which fills its memory, in the dtype that was asked for. */
function converted(reading: Reading, source: Strided, order: Order): Resizable {
  const { caller, dtype = source.dtype } = reading;
  if (isComplex(source.dtype) && !isComplex(dtype)) throw complexIntoReal(caller, dtype);
  if (dtype !== source.dtype) requireHeld(reading, source.memory.data, dtype);
  const target = newStorage(caller, dtype, source, false, order);
  store(caller, target, arrayNode(source));
  return target;
}

/** A store would truncate or wrap what an integer dtype cannot hold, which for a file is a misreading. */
function requireHeld(reading: Reading, values: ArrayLike<number | bigint>, dtype: DType): void {
  if (!isInteger(dtype) && dtype !== 'bool') return;
  const [least, limit] = rangeOf(dtype);
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value < least || value >= limit || !(typeof value === 'bigint' || Number.isInteger(value)))
      throw reading.error('DTYPE', `${dtype} cannot hold ${value}, which is in the file.`);
  }
}
