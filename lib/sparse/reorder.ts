import {
  type Compressed,
  compressed,
  lineCount,
  newIndices,
  otherOrder,
  type Pattern,
  patternOf,
} from '../core/compressed.ts';
import type { Order } from '../core/shape.ts';
import { gathered } from './values.ts';

/** A pattern, and for each of its entries the position of its value in some other list. */
export interface Arrangement {
  readonly pattern: Pattern;
  readonly sources: Int32Array;
}

/** The same matrix with its entries in `order`. It is `a` itself if they already are. */
export function inOrder(caller: string, a: Compressed, order: Order): Compressed {
  if (a.order === order) return a;
  const { pattern, sources } = turned(caller, a);
  return compressed(pattern, gathered(caller, a.values, sources));
}

/** `pattern` in the other order, by a counting sort. */
export function turned(caller: string, pattern: Pattern): Arrangement {
  const { starts, indices } = pattern;
  const order = otherOrder(pattern.order);
  const newStarts = startsOfGroups(caller, indices, lineCount(pattern, order));
  const next = newStarts.slice();
  const lines = newIndices(caller, indices.length);
  const sources = newIndices(caller, indices.length);
  for (let line = 0; line < starts.length - 1; line++) {
    for (let entry = starts[line]; entry < starts[line + 1]; entry++) {
      const place = next[indices[entry]]++;
      lines[place] = line;
      sources[place] = entry;
    }
  }
  return { pattern: patternOf(pattern, order, newStarts, lines), sources };
}

/** Where each of `count` groups starts once `keys` are sorted, and then their end. */
export function startsOfGroups(caller: string, keys: Int32Array, count: number): Int32Array {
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
