// The product of two sparse matrices by Gustavson's algorithm (1978), as CSparse's cs_multiply. The comments describe
// CSR. CSC is the same with the factors exchanged, since it is CSR of the transpose.
import { allocate } from '../backend/allocate.ts';
import { currentBackend } from '../backend/registry.ts';
import {
  type Compressed,
  compressed,
  copyOfIndices,
  countingIndices,
  firstAtOrAfter,
  innerSizeOf,
  MAX_INDEX,
  mapIndices,
  newIndices,
  outerSizeOf,
  type Pattern,
  patternOf,
} from '../core/compressed.ts';
import { LanewiseError } from '../core/errors.ts';
import { matrixShape, type Order, type Shape } from '../core/shape.ts';
import { inOrder } from './reorder.ts';
import { gathered, newValues } from './values.ts';

/** Renumbering an entry costs as much as clearing this many slots of the routines' dense accumulator. */
const SLOTS_PER_RENUMBERING = 64;
/** A longer accumulator takes too much memory to be mostly empty. */
const LONG_ACCUMULATOR = 2 ** 24;
const SLOTS_PER_ENTRY_IF_LONG = 8;

/**
 * `left * right` in new memory, for matrices of one float or complex dtype whose shapes fit. The result has their
 * order, or either if they differ. A sum that cancels stays an entry.
 */
export function multiplySparse(caller: string, left: Compressed, right: Compressed): Compressed {
  const order =
    costIn(left.order, left, right) <= costIn(right.order, left, right) ? left.order : right.order;
  const factors = order === 'row-major' ? [left, right] : [right, left];
  const [a, b] = factors.map((factor) => inOrder(caller, factor, order));
  if (mayBeTooLarge(a, b)) requireFewEntries(caller, leastEntries(a, b));

  const length = innerSizeOf(b);
  const enough = length / (length > LONG_ACCUMULATOR ? SLOTS_PER_ENTRY_IF_LONG : SLOTS_PER_RENUMBERING);
  const multiplications = countMultiplications(a, b, enough);
  if (Math.min(multiplications, b.indices.length) >= enough) return gustavson(caller, a, b);
  if (multiplications >= b.indices.length) return gustavsonRenumbered(caller, a, b);
  return gustavsonRenumbered(caller, ...withSelectedRows(caller, a, b, multiplications));
}

/** The entries and index pointers that reordering both factors takes, plus the index pointers of the result. */
function costIn(order: Order, a: Pattern, b: Pattern): number {
  const reordering = (factor: Pattern): number =>
    factor.order === order ? 0 : factor.indices.length + outerSizeOf(factor, order);
  return reordering(a) + reordering(b) + (order === 'row-major' ? a.rows : b.cols);
}

/** It stops at `enough` or more. */
function countMultiplications({ indices }: Pattern, { indptr }: Pattern, enough: number): number {
  let count = 0;
  for (let p = 0; p < indices.length && count < enough; p++)
    count += indptr[indices[p] + 1] - indptr[indices[p]];
  return count;
}

/** False for nearly every product, at less cost than {@link leastEntries}. */
function mayBeTooLarge(a: Pattern, b: Pattern): boolean {
  if ((a.indptr.length - 1) * innerSizeOf(b) <= MAX_INDEX) return false;
  const { indptr } = b;
  const safeCount = MAX_INDEX / a.indices.length;
  for (let outer = 1; outer < indptr.length; outer++)
    if (indptr[outer] - indptr[outer - 1] > safeCount) return true;
  return false;
}

/** Each row of the product has at least the entries of the longest row of `b` that goes into it. */
function leastEntries({ indptr, indices }: Pattern, { indptr: bIndptr }: Pattern): number {
  let count = 0;
  for (let outer = 1, p = 0; outer < indptr.length; outer++) {
    let longest = 0;
    for (; p < indptr[outer]; p++) longest = Math.max(longest, bIndptr[indices[p] + 1] - bIndptr[indices[p]]);
    count += longest;
  }
  return count;
}

function requireFewEntries(caller: string, count: number): void {
  if (count <= MAX_INDEX) return;
  const detail = `the product has at least ${count} entries, but sparse storage holds up to ${MAX_INDEX}. Multiply in blocks.`;
  throw new LanewiseError('LIMIT', caller, detail);
}

function gustavson(caller: string, a: Compressed, b: Compressed): Compressed {
  const { routines } = currentBackend();
  const indptr = newIndices(caller, a.indptr.length);
  const count = routines.countSparseProduct(indptr, a, b);
  requireFewEntries(caller, count);
  const values = newValues(caller, b.dtype, count);
  // Memory from `allocate` takes far fewer page faults, and is of the dtype that is asked for.
  const indices = allocate(caller, 'int32', count) as Int32Array;
  const product = compressed(patternWith(b.order, innerSizeOf(b), indptr, indices), values);
  routines.fillSparseProduct(product, a, b);
  return product;
}

/** As {@link gustavson}, with an accumulator that leaves out the empty columns of `b`. */
function gustavsonRenumbered(caller: string, a: Compressed, b: Compressed): Compressed {
  const { order, indptr, indices, values } = b;
  const columns = copyOfIndices(caller, indices).sort();
  const ranks = mapIndices(caller, indices, (index) => firstAtOrAfter(columns, 0, columns.length, index));
  const short = gustavson(caller, a, compressed(patternWith(order, columns.length, indptr, ranks), values));
  for (let k = 0; k < short.indices.length; k++) short.indices[k] = columns[short.indices[k]];
  return compressed(patternWith(order, innerSizeOf(b), short.indptr, short.indices), short.values);
}

/** Factors with the same product, in which each entry of `a` has its own copy of a row of `b`. Those have `count` entries. */
function withSelectedRows(
  caller: string,
  a: Compressed,
  b: Compressed,
  count: number,
): [a: Compressed, b: Compressed] {
  const { order, indices: chosen } = a;
  const indptr = newIndices(caller, chosen.length + 1);
  const sources = newIndices(caller, count);
  for (let p = 0, next = 0; p < chosen.length; p++) {
    for (let k = b.indptr[chosen[p]]; k < b.indptr[chosen[p] + 1]; k++) sources[next++] = k;
    indptr[p + 1] = next;
  }
  const ownRows = countingIndices(caller, chosen.length);
  const columns = mapIndices(caller, sources, (k) => b.indices[k]);
  return [
    compressed(patternWith(order, chosen.length, a.indptr, ownRows), a.values),
    compressed(patternWith(order, innerSizeOf(b), indptr, columns), gathered(caller, b.values, sources)),
  ];
}

function patternWith(order: Order, length: number, indptr: Int32Array, indices: Int32Array): Pattern {
  const outerSize = indptr.length - 1;
  const shape: Shape =
    order === 'row-major' ? matrixShape(outerSize, length) : matrixShape(length, outerSize);
  return patternOf(shape, order, indptr, indices);
}
