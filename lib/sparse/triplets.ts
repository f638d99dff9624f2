import {
  type Compressed,
  compressed,
  copyOfIndices,
  newIndices,
  type Pattern,
  patternOf,
} from '../core/compressed.ts';
import { computedAs, widthOf } from '../core/dtype.ts';
import type { Order, Shape } from '../core/shape.ts';
import { partsOf, readElement, type Strided, writeElement } from '../core/strided.ts';
import { type Arrangement, groupByOuterIndex, outerIndicesOf } from './reorder.ts';
import { gathered, newValues } from './values.ts';

/** Inner vectors (the rows of CSR, the columns of CSC) up to this long are sorted by insertion. */
const MAX_INSERTION_SORT = 24;

/** The row and the column of each of some elements, counted from 0 and in range. A vector's rows are all 0. */
export interface Coordinates {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
}

/** Unsorted entries as compressed storage, in new memory. Duplicates add up, in the order given; bools are or-ed. */
export function compressTriplets(
  caller: string,
  shape: Shape,
  order: Order,
  coordinates: Coordinates,
  values: Strided,
): Compressed {
  const { pattern, sources } = sortCoordinates(caller, shape, order, coordinates);
  const sorted = gathered(caller, values, sources);
  const { pattern: distinct, runs } = withoutRepeats(caller, pattern);
  return compressed(distinct, runs === undefined ? sorted : sumsOfRuns(caller, sorted, runs));
}

/** The row and the column of each entry. One of the two is the pattern's own array. */
export function coordinatesOf(caller: string, pattern: Pattern): Coordinates {
  const outers = outerIndicesOf(caller, pattern);
  const { order, indices } = pattern;
  return order === 'row-major' ? { rows: outers, cols: indices } : { rows: indices, cols: outers };
}

/** A stable sort by outer and then inner index. Duplicates remain, next to each other. */
export function sortCoordinates(
  caller: string,
  shape: Shape,
  order: Order,
  { rows, cols }: Coordinates,
): Arrangement {
  const [outers, inners] = order === 'row-major' ? [rows, cols] : [cols, rows];
  const arrangement = groupByOuterIndex(caller, shape, order, outers, inners);
  sortInnerVectors(caller, arrangement.pattern.indptr, arrangement.pattern.indices, arrangement.sources);
  return arrangement;
}

function sortInnerVectors(
  caller: string,
  indptr: Int32Array,
  indices: Int32Array,
  sources: Int32Array,
): void {
  for (let outer = 0; outer < indptr.length - 1; outer++)
    sortInnerVector(caller, indices, sources, indptr[outer], indptr[outer + 1]);
}

/** A sorted pattern without duplicates. If it had any, `runs` says where each run of equal coordinates started. */
export function withoutRepeats(caller: string, sorted: Pattern): { pattern: Pattern; runs?: Int32Array } {
  const { indptr, indices } = sorted;
  const repeats = repeatsIn(caller, sorted);
  if (repeats.length === 0) return { pattern: sorted };
  const count = indices.length - repeats.length;
  const [kept, runs] = [newIndices(caller, count), newIndices(caller, count + 1)];
  keepFirsts(indices, repeats, kept, runs);
  const newIndptr = copyOfIndices(caller, indptr);
  for (let outer = 0, dropped = 0; outer < indptr.length; outer++) {
    while (dropped < repeats.length && repeats[dropped] < indptr[outer]) dropped++;
    newIndptr[outer] -= dropped;
  }
  return { pattern: patternOf(sorted, sorted.order, newIndptr, kept), runs };
}

/** The entries with the coordinates of the one before. A single loop has no row ends to mispredict. */
function repeatsIn(caller: string, { indptr, indices }: Pattern): Int32Array {
  const repeats = newIndices(caller, indices.length);
  let count = 0;
  for (let k = 1, outer = 0; k < indices.length; k++) {
    if (indices[k] !== indices[k - 1]) continue;
    while (indptr[outer] < k) outer++;
    if (indptr[outer] !== k) repeats[count++] = k;
  }
  return repeats.subarray(0, count);
}

function keepFirsts(indices: Int32Array, repeats: Int32Array, kept: Int32Array, runs: Int32Array): void {
  runs[kept.length] = indices.length;
  for (let k = 0, dropped = 0; k < indices.length; k++) {
    if (dropped < repeats.length && repeats[dropped] === k) {
      dropped++;
    } else {
      kept[k - dropped] = indices[k];
      runs[k - dropped] = k;
    }
  }
}

function sortInnerVector(
  caller: string,
  indices: Int32Array,
  sources: Int32Array,
  start: number,
  end: number,
): void {
  let k = start + 1;
  while (k < end && indices[k - 1] <= indices[k]) k++;
  if (k < end && end - start > MAX_INSERTION_SORT) {
    sortLongVector(caller, indices, sources, start, end);
    return;
  }
  for (; k < end; k++) {
    const index = indices[k];
    const source = sources[k];
    let position = k;
    for (; position > start && indices[position - 1] > index; position--) {
      indices[position] = indices[position - 1];
      sources[position] = sources[position - 1];
    }
    indices[position] = index;
    sources[position] = source;
  }
}

/** Each pair becomes one 64-bit key, with the index as its high half, for the engine's own numeric sort. */
function sortLongVector(
  caller: string,
  indices: Int32Array,
  sources: Int32Array,
  start: number,
  end: number,
): void {
  const halves = newIndices(caller, 2 * (end - start));
  for (let k = start; k < end; k++) {
    halves[2 * (k - start)] = sources[k];
    halves[2 * (k - start) + 1] = indices[k];
  }
  new BigUint64Array(halves.buffer).sort();
  for (let k = start; k < end; k++) {
    sources[k] = halves[2 * (k - start)];
    indices[k] = halves[2 * (k - start) + 1];
  }
}

function sumsOfRuns(caller: string, values: Strided, runs: Int32Array): Strided {
  const out = newValues(caller, values.dtype, runs.length - 1);
  const [sums, terms, width] = [partsOf(out), partsOf(values), widthOf(values.dtype)];
  const isEncoded = values.dtype === 'bool' || computedAs(values.dtype) !== values.dtype;
  for (let run = 0; run < runs.length - 1; run++) {
    for (let part = 0; part < width; part++) {
      const at = width * run + part;
      sums[at] = terms[width * runs[run] + part];
      for (let k = runs[run] + 1; k < runs[run + 1]; k++) {
        if (isEncoded)
          writeElement(caller, out, run, Number(readElement(out, run)) + Number(readElement(values, k)));
        else sums[at] += terms[width * k + part];
      }
    }
  }
  return out;
}
