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
import { readElement, type Strided, writeElement } from '../core/strided.ts';
import { type Arrangement, groupIntoLines, linesOfEntries } from './reorder.ts';
import { gathered, newValues, partsOf } from './values.ts';

/** Lines up to this long are sorted by insertion. */
const SHORT_LINE = 24;

/** The row and the column of each of some elements, counted from 0 and in range. A vector's rows are all 0. */
export interface Places {
  readonly rows: Int32Array;
  readonly cols: Int32Array;
}

/** Unsorted entries as compressed storage, in new memory. Duplicates add up, in the order given; bools are or-ed. */
export function compressTriplets(
  caller: string,
  shape: Shape,
  order: Order,
  places: Places,
  values: Strided,
): Compressed {
  const { pattern, sources } = sortPlaces(caller, shape, order, places);
  const sorted = gathered(caller, values, sources);
  const { pattern: distinct, runs } = withoutRepeats(caller, pattern);
  return compressed(distinct, runs === undefined ? sorted : sumsOfRuns(caller, sorted, runs));
}

/** The row and the column of each entry. One of the two is the pattern's own array. */
export function placesOf(caller: string, pattern: Pattern): Places {
  const lines = linesOfEntries(caller, pattern);
  const { order, indices } = pattern;
  return order === 'row-major' ? { rows: lines, cols: indices } : { rows: indices, cols: lines };
}

/** A stable sort into lines. Repeated places are still there, side by side. */
export function sortPlaces(caller: string, shape: Shape, order: Order, { rows, cols }: Places): Arrangement {
  const [lines, within] = order === 'row-major' ? [rows, cols] : [cols, rows];
  const arrangement = groupIntoLines(caller, shape, order, lines, within);
  sortLines(caller, arrangement.pattern.starts, arrangement.pattern.indices, arrangement.sources);
  return arrangement;
}

function sortLines(caller: string, starts: Int32Array, indices: Int32Array, sources: Int32Array): void {
  for (let line = 0; line < starts.length - 1; line++)
    sortLine(caller, indices, sources, starts[line], starts[line + 1]);
}

/** A sorted pattern with each place once. If any was repeated, `runs` says where each place's entries started. */
export function withoutRepeats(caller: string, sorted: Pattern): { pattern: Pattern; runs?: Int32Array } {
  const { starts, indices } = sorted;
  const repeats = repeatsIn(caller, sorted);
  if (repeats.length === 0) return { pattern: sorted };
  const count = indices.length - repeats.length;
  const [kept, runs] = [newIndices(caller, count), newIndices(caller, count + 1)];
  keepFirsts(indices, repeats, kept, runs);
  const newStarts = copyOfIndices(caller, starts);
  for (let line = 0, dropped = 0; line < starts.length; line++) {
    while (dropped < repeats.length && repeats[dropped] < starts[line]) dropped++;
    newStarts[line] -= dropped;
  }
  return { pattern: patternOf(sorted, sorted.order, newStarts, kept), runs };
}

/** The entries at the same place as the one before. One loop over all has no line ends to mispredict. */
function repeatsIn(caller: string, { starts, indices }: Pattern): Int32Array {
  const repeats = newIndices(caller, indices.length);
  let count = 0;
  for (let k = 1, line = 0; k < indices.length; k++) {
    if (indices[k] !== indices[k - 1]) continue;
    while (starts[line] < k) line++;
    if (starts[line] !== k) repeats[count++] = k;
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

function sortLine(
  caller: string,
  indices: Int32Array,
  sources: Int32Array,
  start: number,
  end: number,
): void {
  let k = start + 1;
  while (k < end && indices[k - 1] <= indices[k]) k++;
  if (k < end && end - start > SHORT_LINE) {
    sortLongLine(caller, indices, sources, start, end);
    return;
  }
  for (; k < end; k++) {
    const index = indices[k];
    const source = sources[k];
    let place = k;
    for (; place > start && indices[place - 1] > index; place--) {
      indices[place] = indices[place - 1];
      sources[place] = sources[place - 1];
    }
    indices[place] = index;
    sources[place] = source;
  }
}

/** Each pair becomes one 64-bit key, with the index as its high half, for the engine's own numeric sort. */
function sortLongLine(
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
