import { isErrorNamed } from '../../core/builtins.ts';
import { type Compressed, compressed, MAX_INDEX, newIndices, patternOf } from '../../core/compressed.ts';
import { type Value, widthOf } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { matrixShape } from '../../core/shape.ts';
import { partsOf, writeElement } from '../../core/strided.ts';
import { type Coordinates, sortCoordinates } from '../../sparse/triplets.ts';
import { newValues } from '../../sparse/values.ts';

/** An element's new value, or null where an entry is erased. */
export type Edit = Value | null;

/** What a `Map` and a `SortedMap` have in common. */
export interface IndexMap {
  readonly size: number;
  get(index: number): Edit | undefined;
  set(index: number, edit: Edit): unknown;
  delete(index: number): boolean;
  forEach(fn: (edit: Edit, index: number) => void): void;
}

/** A class of maps. */
export type IndexMapClass = new () => IndexMap;

/** What has been written over compressed storage: a map for each outer index that has changed. */
export class Edits {
  /** How many elements have an edit. */
  size = 0;
  private readonly maps = new Map<number, IndexMap>();

  constructor(private readonly InnerMap: IndexMapClass) {}

  get(outer: number, index: number): Edit | undefined {
    return this.maps.get(outer)?.get(index);
  }

  set(caller: string, outer: number, index: number, edit: Edit): void {
    try {
      let map = this.maps.get(outer);
      if (map === undefined) {
        map = new this.InnerMap();
        this.maps.set(outer, map);
      }
      const before = map.size;
      map.set(index, edit);
      this.size += map.size - before;
    } catch (cause) {
      if (!isErrorNamed(cause, 'RangeError')) throw cause;
      const detail = 'the Map has reached its maximum size. Use a compressed or a coordinate container.';
      throw new LanewiseError('LIMIT', caller, detail, { cause });
    }
  }

  delete(outer: number, index: number): void {
    const map = this.maps.get(outer);
    if (!map?.delete(index)) return;
    this.size--;
    if (map.size === 0) this.maps.delete(outer);
  }

  /**
   * The outer indices of `base` from `first` to below `end` with the edits made, in new memory. An edit of an entry of
   * `base` is always its erasure, since a new value for one is written in place.
   */
  appliedTo(caller: string, base: Compressed, first: number, end: number): Compressed {
    const { rank, rows, cols, order, indptr: oldIndptr, indices: oldIndices } = base;
    const { coordinates, edits } = this.listed(first, end);
    const outers = matrixShape(end - first, 0);
    const { pattern, sources } = sortCoordinates(caller, outers, 'row-major', coordinates);
    const count = edits.reduce(
      (sum: number, edit) => sum + (edit === null ? -1 : 1),
      oldIndptr[end] - oldIndptr[first],
    );
    const [indptr, indices] = [newIndices(caller, end - first + 1), newIndices(caller, count)];
    const values = newValues(caller, base.dtype, count);
    const [from, to, width] = [partsOf(base.values), partsOf(values), widthOf(base.dtype)];
    for (let outer = 0, old = oldIndptr[first], k = 0, next = 0; outer < end - first; outer++) {
      const oldEnd = oldIndptr[first + outer + 1];
      for (; ; k++) {
        const bound = k < pattern.indptr[outer + 1] ? pattern.indices[k] : MAX_INDEX;
        for (; old < oldEnd && oldIndices[old] < bound; old++, next++) {
          indices[next] = oldIndices[old];
          for (let part = 0; part < width; part++) to[width * next + part] = from[width * old + part];
        }
        if (bound === MAX_INDEX) break;
        if (edits[sources[k]] === null) {
          old++;
        } else {
          indices[next] = bound;
          writeElement(caller, values, next++, edits[sources[k]]);
        }
      }
      indptr[outer + 1] = next;
    }
    const shape =
      order === 'row-major' ? { rank, rows: end - first, cols } : { rank, rows, cols: end - first };
    return compressed(patternOf(shape, order, indptr, indices), values);
  }

  /** The edits of some outer indices, in no order. Their `rows` are outer indices, counted from `first`. */
  private listed(first: number, end: number): { coordinates: Coordinates; edits: Edit[] } {
    const [outers, indices, edits]: [number[], number[], Edit[]] = [[], [], []];
    let current = 0;
    const add = (edit: Edit, index: number): void => {
      outers.push(current - first);
      indices.push(index);
      edits.push(edit);
    };
    if (end - first < this.maps.size) {
      for (current = first; current < end; current++) this.maps.get(current)?.forEach(add);
    } else {
      this.maps.forEach((map, outer) => {
        current = outer;
        if (outer >= first && outer < end) map.forEach(add);
      });
    }
    return { coordinates: { rows: new Int32Array(outers), cols: new Int32Array(indices) }, edits };
  }
}
