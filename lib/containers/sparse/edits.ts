import { type Compressed, compressed, newIndices, patternOf } from '../../core/compressed.ts';
import type { Value } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { writeElement } from '../../core/strided.ts';
import { newValues, partsOf, widthOf } from '../../sparse/values.ts';

/** An element's new value, or null where an entry is erased. */
export type Edit = Value | null;

/** What a `Map` and a `SortedMap` have in common. */
export interface IndexMap {
  readonly size: number;
  get(index: number): Edit | undefined;
  set(index: number, edit: Edit): unknown;
  delete(index: number): boolean;
  keys(): Iterable<number>;
}

/** A class of maps. */
export type IndexMapClass = new () => IndexMap;

/** What has been written over compressed storage: a map for each line that has changed. */
export class Edits {
  /** How many elements have an edit. */
  size = 0;
  private readonly lines = new Map<number, IndexMap>();
  private readonly LineMap: IndexMapClass;

  constructor(LineMap: IndexMapClass) {
    this.LineMap = LineMap;
  }

  get(line: number, index: number): Edit | undefined {
    return this.lines.get(line)?.get(index);
  }

  set(caller: string, line: number, index: number, edit: Edit): void {
    try {
      let map = this.lines.get(line);
      if (map === undefined) {
        map = new this.LineMap();
        this.lines.set(line, map);
      }
      const before = map.size;
      map.set(index, edit);
      this.size += map.size - before;
    } catch (cause) {
      if (!(cause instanceof RangeError)) throw cause;
      const detail = 'a Map can hold no more entries. Use a compressed or a coordinate container.';
      throw new LanewiseError('LIMIT', caller, detail, { cause });
    }
  }

  delete(line: number, index: number): void {
    const map = this.lines.get(line);
    if (!map?.delete(index)) return;
    this.size--;
    if (map.size === 0) this.lines.delete(line);
  }

  /**
   * The lines of `base` from `first` to below `end` with the edits made, in new memory. An edit of an entry of `base`
   * is always its erasure, since a new value for one is written in place.
   */
  appliedTo(caller: string, base: Compressed, first: number, end: number): Compressed {
    const starts = this.startsAfter(caller, base, first, end);
    const indices = newIndices(caller, starts[end - first]);
    const values = newValues(caller, base.dtype, indices.length);
    const [from, to, width] = [partsOf(base.values), partsOf(values), widthOf(base.dtype)];
    let [old, next] = [base.starts[first], 0];
    const keepBelow = (bound: number, lineEnd: number): void => {
      for (; old < lineEnd && base.indices[old] < bound; old++, next++) {
        indices[next] = base.indices[old];
        for (let part = 0; part < width; part++) to[width * next + part] = from[width * old + part];
      }
    };
    for (let line = first; line < end; line++) {
      const map = this.lines.get(line);
      for (const index of map === undefined ? [] : sortedKeys(map)) {
        keepBelow(index, base.starts[line + 1]);
        const edit = map?.get(index);
        if (edit === null) {
          old++;
        } else {
          indices[next] = index;
          writeElement(caller, values, next++, edit);
        }
      }
      keepBelow(Infinity, base.starts[line + 1]);
    }
    const { rank, rows, cols, order } = base;
    const shape =
      order === 'row-major' ? { rank, rows: end - first, cols } : { rank, rows, cols: end - first };
    return compressed(patternOf(shape, order, starts, indices), values);
  }

  private startsAfter(caller: string, base: Compressed, first: number, end: number): Int32Array {
    const starts = newIndices(caller, end - first + 1);
    for (let line = first; line < end; line++) {
      let count = base.starts[line + 1] - base.starts[line];
      const map = this.lines.get(line);
      if (map !== undefined) for (const index of map.keys()) count += map.get(index) === null ? -1 : 1;
      starts[line - first + 1] = starts[line - first] + count;
    }
    return starts;
  }
}

function sortedKeys(map: IndexMap): Iterable<number> {
  const keys = [...map.keys()];
  return keys.every((key, k) => k === 0 || keys[k - 1] < key) ? keys : new Int32Array(keys).sort();
}
