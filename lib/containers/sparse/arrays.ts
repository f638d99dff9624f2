// Between a caller's arrays and sparse storage. Indices are copied in both directions.

import {
  type Compressed,
  copyOfIndices,
  mapIndices,
  newIndices,
  outerSizeOf,
  patternOf,
  requireIndexable,
} from '../../core/compressed.ts';
import {
  type ComplexDType,
  computedAs,
  type DataArrays,
  type DType,
  isComplex,
  realOf,
} from '../../core/dtype.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import type { Shape } from '../../core/shape.ts';
import { dtypeOfArray, isTypedArray } from '../../core/typed-array.ts';
import { cast } from '../../graph/conversion.ts';
import { materialize } from '../../plan/evaluate.ts';
import { type Coordinates, compressTriplets, coordinatesOf } from '../../sparse/triplets.ts';
import { borrow } from '../borrow.ts';
import { listNode, storageOfList } from '../lists.ts';
import { copyOf } from '../making.ts';
import { toVectorNode } from '../operand.ts';
import type { VectorOperand } from '../operand-types.ts';
import { dataOf, Span } from '../span.ts';
import { withOwnValues } from './making.ts';
import type { Settings } from './options.ts';

/** Whole numbers in any form: a plain array, a TypedArray or a vector, of numbers or of bigints. */
export type Indices = VectorOperand<Exclude<DType, 'bool' | ComplexDType>>;

/** The entries of a matrix from a row, a column and a value for each. */
export function entriesOfTriplets(
  caller: string,
  shape: Shape,
  [rowIndices, colIndices, values]: readonly unknown[],
  settings: Settings,
): Compressed {
  requireIndexable(caller, shape);
  const rows = checkedIndices(caller, 'rowIndices', rowIndices, shape.rows, settings.indexBase);
  const cols = checkedIndices(caller, 'colIndices', colIndices, shape.cols, settings.indexBase);
  requireSize(caller, 'colIndices', cols.length, rows.length, 'one for each of rowIndices');
  return entriesAt(caller, shape, { rows, cols }, values, settings);
}

/** The entries of a vector from an index and a value for each. */
export function entriesOfPairs(
  caller: string,
  shape: Shape,
  [indices, values]: readonly unknown[],
  settings: Settings,
): Compressed {
  requireIndexable(caller, shape);
  const cols = checkedIndices(caller, 'indices', indices, shape.cols, settings.indexBase);
  const coordinates = { rows: newIndices(caller, cols.length), cols };
  return entriesAt(caller, shape, coordinates, values, { ...settings, order: 'row-major' });
}

/** The entries of a matrix from the three arrays of CSR or CSC. */
export function entriesOfArrays(
  caller: string,
  shape: Shape,
  [pointers, indices, values]: readonly unknown[],
  settings: Settings,
): Compressed {
  requireIndexable(caller, shape);
  const { order, indexBase } = settings;
  const [axis, length] = order === 'row-major' ? ['row', shape.cols] : ['column', shape.rows];
  const inners = checkedIndices(caller, 'indices', indices, length, indexBase);
  const indptr = checkedIndices(caller, 'indptr', pointers, inners.length + 1, indexBase);
  const outerSize = outerSizeOf(shape, order);
  requireSize(caller, 'indptr', indptr.length, outerSize + 1, `one for each ${axis} and one more`);
  const wrong = indptr.findIndex((start, k) => (k === 0 ? start !== 0 : start < indptr[k - 1]));
  if (wrong >= 0 || indptr[outerSize] !== inners.length) {
    const at = wrong >= 0 ? wrong : outerSize;
    const rule = `indptr must run from ${indexBase} to ${inners.length + indexBase} and never decrease`;
    throw new LanewiseError('ARGUMENT', caller, `${rule}, but indptr[${at}] is ${indptr[at] + indexBase}.`);
  }
  const coordinates = coordinatesOf(caller, patternOf(shape, order, indptr, inners));
  return entriesAt(caller, shape, coordinates, values, settings);
}

/** Copies of the indices and the values of `entries`, whose dtype is `D`. */
export function pairsOf<D extends DType>(
  caller: string,
  entries: Compressed,
  base: number,
): { indices: Int32Array; values: DataArrays[D] } {
  return { indices: indicesFrom(caller, base, entries.indices), values: copyOfValues<D>(caller, entries) };
}

/** A copy of indices that counts from `base`. */
export function indicesFrom(caller: string, base: number, indices: Int32Array): Int32Array {
  return base === 0 ? copyOfIndices(caller, indices) : mapIndices(caller, indices, (index) => index + base);
}

/** A copy of the values of `entries`, whose dtype is `D`. */
export function copyOfValues<D extends DType>(caller: string, entries: Compressed): DataArrays[D] {
  return dataOf<D>(withOwnValues(caller, entries).values);
}

function entriesAt(
  caller: string,
  shape: Shape,
  coordinates: Coordinates,
  values: unknown,
  { dtype, order, shared }: Settings,
): Compressed {
  const count = coordinates.rows.length;
  const { storage } = copyOf(caller, interleavedValues(caller, values, dtype, count) ?? values, dtype);
  requireSize(caller, 'values', storage.cols, count, 'one for each index');
  const entries = compressTriplets(caller, shape, order, coordinates, storage);
  return shared ? withOwnValues(caller, entries, true) : entries;
}

/** A TypedArray with two floats for each of `count` complex values, as those values. */
function interleavedValues(
  caller: string,
  values: unknown,
  dtype: DType | undefined,
  count: number,
): unknown {
  if (dtype === undefined || !isComplex(dtype) || !isTypedArray(values)) return undefined;
  const isInterleaved = dtypeOfArray(values) === realOf(dtype) && values.length === 2 * count;
  return isInterleaved ? new Span(borrow(caller, values, dtype)) : undefined;
}

/** Each index is read once, so what is checked is what is kept, even while another thread writes to the source. */
function checkedIndices(
  caller: string,
  name: string,
  source: unknown,
  extent: number,
  base: number,
): Int32Array {
  const areBigInts = Array.isArray(source) && typeof source[0] === 'bigint';
  const node = areBigInts ? listNode(caller, source, 'float64') : toVectorNode(caller, source);
  if (node.dtype === 'bool' || isComplex(node.dtype))
    throw new LanewiseError('DTYPE', caller, `expected integers in ${name}, but got ${node.dtype}.`);
  // A bigint in a plain array may be too large for any integer dtype.
  const { memory, offset, colStride, cols } = Array.isArray(source)
    ? storageOfList(caller, source, 'float64')
    : materialize(caller, cast(caller, node, computedAs(node.dtype)));
  const indices = newIndices(caller, cols);
  for (let k = 0; k < cols; k++) {
    const given = memory.data[offset + k * colStride];
    const index = Number(given) - base;
    if (!Number.isInteger(Number(given)))
      throw unexpected('ARGUMENT', caller, `an integer for ${name}[${k}]`, given);
    if (index < 0 || index >= extent) {
      const expectation = `${name}[${k}] to be at least ${base} and less than ${extent + base}`;
      throw unexpected('BOUNDS', caller, expectation, given);
    }
    indices[k] = index;
  }
  return indices;
}

function requireSize(caller: string, name: string, length: number, expected: number, reason: string): void {
  if (length === expected) return;
  const detail = `expected ${expected} elements in ${name}, ${reason}, but got ${length}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}
