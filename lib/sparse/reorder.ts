import {
  type Compressed,
  compressed,
  copyOfIndices,
  lineCount,
  newIndices,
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
  const { pattern, sources } = groupIntoLines(caller, a, order, a.indices, linesOfEntries(caller, a));
  return compressed(pattern, gathered(caller, a.values, sources));
}

/** Entries given by line and index, in the order given within each line. It is a counting sort. */
export function groupIntoLines(
  caller: string,
  shape: Shape,
  order: Order,
  lines: Int32Array,
  within: Int32Array,
): Arrangement {
  const starts = startsOfGroups(caller, lines, lineCount(shape, order));
  const [indices, sources] = [newIndices(caller, lines.length), newIndices(caller, lines.length)];
  moveTo(destinations(caller, lines, starts), within, indices, sources);
  return { pattern: patternOf(shape, order, starts, indices), sources };
}

/** Where each of `count` groups starts once `keys` are sorted, and then their end. */
function startsOfGroups(caller: string, keys: Int32Array, count: number): Int32Array {
  const starts = newIndices(caller, count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  return starts;
}

/** The line of each entry. */
export function linesOfEntries(caller: string, { starts, indices }: Pattern): Int32Array {
  const lines = newIndices(caller, indices.length);
  for (let line = 0; line < starts.length - 1; line++) {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) lines[entry] = line;
  }
  return lines;
}

/** Where each entry goes. In one loop with the move, each store's address would wait for a miss in the cache. */
function destinations(caller: string, lines: Int32Array, starts: Int32Array): Int32Array {
  const next = copyOfIndices(caller, starts);
  const places = newIndices(caller, lines.length);
  for (let k = 0; k < lines.length; k++) places[k] = next[lines[k]]++;
  return places;
}

function moveTo(places: Int32Array, within: Int32Array, indices: Int32Array, sources: Int32Array): void {
  for (let k = 0; k < places.length; k++) {
    indices[places[k]] = within[k];
    sources[places[k]] = k;
  }
}
