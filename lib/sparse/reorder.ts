import {
  type Compressed,
  compressed,
  copyOfIndices,
  newIndices,
  outerSizeOf,
  type Pattern,
  patternOf,
} from '../core/compressed.ts';
import type { Order, Shape } from '../core/shape.ts';
import { gathered } from './values.ts';

/** A pattern, and for each of its entries the position of its value in some other list. */
export interface Arrangement {
  readonly pattern: Pattern;
  readonly sources: Int32Array;
}

/** The same matrix with its entries in `order`. It is `a` itself if they already are. */
export function inOrder(caller: string, a: Compressed, order: Order): Compressed {
  if (a.order === order) return a;
  const { pattern, sources } = groupByOuterIndex(caller, a, order, a.indices, outerIndicesOf(caller, a));
  return compressed(pattern, gathered(caller, a.values, sources));
}

/** Groups entries by outer index, with a stable counting sort. */
export function groupByOuterIndex(
  caller: string,
  shape: Shape,
  order: Order,
  outers: Int32Array,
  inners: Int32Array,
): Arrangement {
  const indptr = indptrOfGroups(caller, outers, outerSizeOf(shape, order));
  const [indices, sources] = [newIndices(caller, outers.length), newIndices(caller, outers.length)];
  moveTo(destinations(caller, outers, indptr), inners, indices, sources);
  return { pattern: patternOf(shape, order, indptr, indices), sources };
}

/** Where each of `count` groups starts once `keys` are sorted, and then their end. */
function indptrOfGroups(caller: string, keys: Int32Array, count: number): Int32Array {
  const indptr = newIndices(caller, count + 1);
  for (let k = 0; k < keys.length; k++) indptr[keys[k] + 1]++;
  for (let group = 0; group < count; group++) indptr[group + 1] += indptr[group];
  return indptr;
}

/** The outer index of each entry. */
export function outerIndicesOf(caller: string, { indptr, indices }: Pattern): Int32Array {
  const outers = newIndices(caller, indices.length);
  for (let outer = 0; outer < indptr.length - 1; outer++) {
    for (let entry = indptr[outer]; entry < indptr[outer + 1]; entry++) outers[entry] = outer;
  }
  return outers;
}

/** Where each entry goes. In one loop with the move, each store's address would wait for a cache miss. */
function destinations(caller: string, outers: Int32Array, indptr: Int32Array): Int32Array {
  const next = copyOfIndices(caller, indptr);
  const positions = newIndices(caller, outers.length);
  for (let k = 0; k < outers.length; k++) positions[k] = next[outers[k]]++;
  return positions;
}

function moveTo(positions: Int32Array, inners: Int32Array, indices: Int32Array, sources: Int32Array): void {
  for (let k = 0; k < positions.length; k++) {
    indices[positions[k]] = inners[k];
    sources[positions[k]] = k;
  }
}
