// From what a file holds to the container that the caller asked for.

import { newStorage } from '../backend/storage.ts';
import { Matrix } from '../containers/matrix.ts';
import { own } from '../containers/present.ts';
import { CompressedMatrix, CompressedVector } from '../containers/sparse/compressed.ts';
import { isMap } from '../core/builtins.ts';
import { type Compressed, compressed, patternOf, transposedCompressed } from '../core/compressed.ts';
import { type DType, isComplex, isInteger, rangeOf, type Value } from '../core/dtype.ts';
import { formatShape, type Order, vectorShape } from '../core/shape.ts';
import {
  contiguousLayout,
  type Resizable,
  readElement,
  type Strided,
  writeElement,
} from '../core/strided.ts';
import { complexIntoReal } from '../core/value.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';
import { compressDense, scatter } from '../sparse/dense.ts';
import { inOrder } from '../sparse/reorder.ts';
import {
  type Content,
  type Elements,
  type FileContent,
  isElements,
  type ReadContext,
} from './core/read-context.ts';
import type { Loaded, LoadedKinds } from './core/types.ts';

/** The checked options `as`, `dtype`, `order` and `members`. */
export interface Conversion {
  readonly as: keyof LoadedKinds | undefined;
  readonly dtype: DType | undefined;
  readonly order: Order | undefined;
  readonly members?: ReadonlyMap<string, Conversion> | undefined;
}

/** Converts `content` to what `load` returns. */
export function convertContent(context: ReadContext, content: FileContent, conversion: Conversion): Loaded {
  const { as, order } = conversion;
  const refuse = (found: string): Error =>
    context.error('SHAPE', `expected a ${as}, but the file holds ${found}.`);
  if (isRecord(content)) {
    if (as !== undefined && as !== 'record') throw refuse('a record of arrays');
    const convertMember = ([key, member]: [string, Content]): [string, Loaded] => {
      const { as, dtype, order: own } = conversion.members?.get(key) ?? {};
      return [key, convertContent(context.member(key, dtype), member, { as, dtype, order: own ?? order })];
    };
    // Unlike an assignment, this makes a key of `__proto__` an ordinary property. The cast holds since
    // members are dense unless the option `members` converts them, and that has its own result type.
    return Object.fromEntries(Array.from(content, convertMember)) as LoadedKinds['record'];
  }
  if (!isElements(content)) {
    if (as !== undefined && as !== 'scalar') throw refuse('a scalar');
    return scalarAs(context, content);
  }

  const wantsVector = as === 'vector' || as === 'sparse-vector';
  const wantsMatrix = as === 'matrix' || as === 'sparse-matrix';
  const fits = wantsVector ? content.rows === 1 || content.cols === 1 : wantsMatrix && content.rank === 2;
  if (as !== undefined && !fits) throw refuse(formatShape(content));
  const elements = wantsVector ? flattened(context, content) : content;
  const isSparse = as === undefined ? 'indptr' in elements : as.startsWith('sparse');
  const wanted = elements.rank === 1 ? 'row-major' : order;
  return isSparse ? sparseContainer(context, elements, wanted) : denseContainer(context, elements, wanted);
}

function isRecord(content: FileContent): content is Map<string, Content> {
  return isMap(content);
}

function sparseContainer(context: ReadContext, elements: Elements, order: Order | undefined): Loaded {
  const { caller } = context;
  const source = 'indptr' in elements ? elements : compressDense(caller, elements, order ?? 'row-major');
  const entries = inOrder(caller, withDType(context, source), order ?? source.order);
  return entries.rank === 1 ? new CompressedVector(entries) : new CompressedMatrix(entries);
}

function denseContainer(context: ReadContext, elements: Elements, wanted: Order | undefined): Loaded {
  const isColumnMajor = !('indptr' in elements) && elements.rank === 2 && elements.colStride !== 1;
  const order = wanted ?? (isColumnMajor ? 'column-major' : 'row-major');
  let storage: Resizable;
  if ('indptr' in elements) {
    context.requireWithin('maxEntries', elements.rows * elements.cols, 'dense elements');
    const entries = withDType(context, elements);
    storage = newStorage(context.caller, entries.dtype, entries, false, order);
    scatter(storage, entries);
  } else if (
    (context.dtype ?? elements.dtype) === elements.dtype &&
    isColumnMajor === (order === 'column-major')
  ) {
    storage = contiguousLayout(elements.dtype, elements.memory, elements, order);
  } else {
    storage = converted(context, elements, order);
  }
  return storage.rank === 1 ? own(storage) : new Matrix(storage, { order });
}

/** A single row or column as a vector. */
function flattened({ caller }: ReadContext, elements: Elements): Elements {
  const shape = vectorShape(elements.rows * elements.cols);
  if (!('indptr' in elements)) return contiguousLayout(elements.dtype, elements.memory, shape, 'row-major');
  const row = inOrder(caller, elements.rows === 1 ? elements : transposedCompressed(elements), 'row-major');
  return compressed(patternOf(shape, 'row-major', row.indptr, row.indices), row.values);
}

function withDType(context: ReadContext, entries: Compressed): Compressed {
  const isWanted = (context.dtype ?? entries.dtype) === entries.dtype;
  return isWanted ? entries : compressed(entries, converted(context, entries.values, 'row-major'));
}

function scalarAs(context: ReadContext, value: Value): Value {
  if (context.dtype === undefined) return value;
  if (typeof value !== 'object')
    requireRepresentable(context, [typeof value === 'boolean' ? Number(value) : value], context.dtype);
  const scalar = newStorage(context.caller, context.dtype, vectorShape(1));
  writeElement(context.caller, scalar, 0, value);
  return readElement(scalar, 0);
}

/** A copy of `source`, which is contiguous, in the dtype that was asked for. */
function converted(context: ReadContext, source: Strided, order: Order): Resizable {
  const { caller, dtype = source.dtype } = context;
  if (isComplex(source.dtype) && !isComplex(dtype)) throw complexIntoReal(caller, dtype);
  if (dtype !== source.dtype) requireRepresentable(context, source.memory.data, dtype);
  const target = newStorage(caller, dtype, source, false, order);
  store(caller, target, arrayNode(source));
  return target;
}

/** A store would truncate or wrap what an integer dtype cannot hold, and so misread the file. */
function requireRepresentable(context: ReadContext, values: ArrayLike<number | bigint>, dtype: DType): void {
  if (!isInteger(dtype) && dtype !== 'bool') return;
  const [least, limit] = rangeOf(dtype);
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value < least || value >= limit || !(typeof value === 'bigint' || Number.isInteger(value)))
      throw context.error('DTYPE', `${dtype} cannot hold ${value}, which is in the file.`);
  }
}
