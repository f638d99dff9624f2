import { isErrorNamed } from '../../core/builtins.ts';
import { type Compressed, compressed, MAX_INDEX, newIndices, patternOf } from '../../core/compressed.ts';
import { type Value, widthOf } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { matrixShape } from '../../core/shape.ts';
import { writeElement } from '../../core/strided.ts';
import { type Places, sortPlaces } from '../../sparse/triplets.ts';
import { newValues, partsOf } from '../../sparse/values.ts';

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
      if (!isErrorNamed(cause, 'RangeError')) throw cause;
      const detail = 'the Map has reached its maximum size. Use a compressed or a coordinate container.';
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
    const { rank, rows, cols, order, starts: oldStarts, indices: oldIndices } = base;
    const { places, edits } = this.listed(first, end);
    const { pattern, sources } = sortPlaces(caller, matrixShape(end - first, 0), 'row-major', places);
    const count = edits.reduce(
      (sum: number, edit) => sum + (edit === null ? -1 : 1),
      oldStarts[end] - oldStarts[first],
    );
    const [starts, indices] = [newIndices(caller, end - first + 1), newIndices(caller, count)];
    const values = newValues(caller, base.dtype, count);
    const [from, to, width] = [partsOf(base.values), partsOf(values), widthOf(base.dtype)];
    for (let line = 0, old = oldStarts[first], k = 0, next = 0; line < end - first; line++) {
      const oldEnd = oldStarts[first + line + 1];
      for (; ; k++) {
        const bound = k < pattern.starts[line + 1] ? pattern.indices[k] : MAX_INDEX;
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
      starts[line + 1] = next;
    }
    const shape =
      order === 'row-major' ? { rank, rows: end - first, cols } : { rank, rows, cols: end - first };
    return compressed(patternOf(shape, order, starts, indices), values);
  }

  /** The edits of some lines, in no order. Their places have the line, counted from `first`, for a row. */
  private listed(first: number, end: number): { places: Places; edits: Edit[] } {
    const [lines, indices, edits]: [number[], number[], Edit[]] = [[], [], []];
    let current = 0;
    const add = (edit: Edit, index: number): void => {
      lines.push(current - first);
      indices.push(index);
      edits.push(edit);
    };
    if (end - first < this.lines.size) {
      for (current = first; current < end; current++) this.lines.get(current)?.forEach(add);
    } else {
      this.lines.forEach((map, line) => {
        current = line;
        if (line >= first && line < end) map.forEach(add);
      });
    }
    return { places: { rows: new Int32Array(lines), cols: new Int32Array(indices) }, edits };
  }
}
