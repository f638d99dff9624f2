import {
  type Compressed,
  compressed,
  findEntry,
  newIndices,
  outerSizeOf,
  patternOf,
} from '../../core/compressed.ts';
import type { DType, Value } from '../../core/dtype.ts';
import { positionOf } from '../../core/matrix-views.ts';
import type { Order } from '../../core/shape.ts';
import { isNonDense, type Store } from '../../core/store.ts';
import {
  firstPosition,
  lastPosition,
  layout,
  readElement,
  requireLive,
  type Strided,
  writeElement,
} from '../../core/strided.ts';
import { convertValue } from '../../core/value.ts';
import { firstWritten, isWholeWindow, type Window } from '../../core/window.ts';
import { arrayNode } from '../../graph/node.ts';
import { store } from '../../plan/evaluate.ts';
import { compressDense } from '../../sparse/dense.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { coordinatesOf } from '../../sparse/triplets.ts';
import { coordinatesShown, entriesIn } from '../../sparse/windows.ts';
import { listOfStorage, storageOfList } from '../lists.ts';
import { Edits } from './edits.ts';
import { withOwnValues } from './making.ts';

/** A window of up to this many elements is read by looking each one up. */
const SMALL_WINDOW = 64;

/** Edits are merged once there are this many, and an eighth as many as the merge has to copy. */
const FEWEST_TO_MERGE = 4096;
/** A Map of this many is still quick, and far from the engine's limit. */
const MOST_EDITS = 2 ** 22;

/**
 * Compressed storage, and the insertions and erasures that are pending. A pattern never changes, so each
 * merge makes a new one; deferring it keeps the amortised cost of a change constant.
 */
export class SparseStore implements Store {
  readonly kind = 'compressed';
  readonly rank: 1 | 2;
  readonly dtype: DType;
  readonly order: Order;
  protected base: Compressed;
  protected edits = new Edits(Map);
  protected count: number;
  private readonly zero: Value;

  /** Takes ownership of `entries`. */
  constructor(entries: Compressed) {
    this.rank = entries.rank;
    this.dtype = entries.dtype;
    this.order = entries.order;
    this.base = entries;
    this.count = entries.indices.length;
    this.zero = convertValue('get', 0, entries.dtype);
  }

  get rows(): number {
    return this.base.rows;
  }

  get cols(): number {
    return this.base.cols;
  }

  /** How many entries there are. */
  countEntries(_caller: string): number {
    return this.count;
  }

  read(caller: string): Compressed {
    requireLive(caller, this.base.values);
    if (this.edits.size > 0) this.merge(caller);
    return this.base;
  }

  readWindow(caller: string, window: Window): Compressed | undefined {
    const elements = window.rows * window.cols;
    if (this.isCompressed()) return undefined;
    const outer = this.order === 'row-major' ? window.row : window.col;
    const [first, end] = [firstPosition(outer), lastPosition(outer) + 1];
    if (elements <= Math.max(SMALL_WINDOW, end - first)) return this.lookUp(caller, window);
    if (2 * (end - first) > outerSizeOf(this, this.order)) return undefined;
    requireLive(caller, this.base.values);
    const shifted = layout(outer, outer, outer.offset - first, outer.rowStride, outer.colStride);
    const band = this.edits.appliedTo(caller, this.base, first, end);
    return entriesIn(caller, band, { ...window, [this.order === 'row-major' ? 'row' : 'col']: shifted });
  }

  get(caller: string, i: number, j: number): Value {
    const value = this.find(caller, i, j) ?? this.zero;
    // A complex value is an object, which its reader may change.
    return typeof value === 'object' ? { re: value.re, im: value.im } : value;
  }

  set(caller: string, i: number, j: number, value: unknown): void {
    this.change(caller, i, j, convertValue(caller, value, this.dtype));
  }

  erase(caller: string, i: number, j: number): void {
    this.change(caller, i, j, null);
  }

  write(caller: string, window: Window, source: Strided | Compressed): void {
    const entries = isNonDense(source) ? source : compressDense(caller, source, this.orderFor(source));
    if (isWholeWindow(window, this) && entries.rank === this.rank) {
      this.overwrite(caller, entries, entries === source);
      return;
    }
    // Everything is read before the first change, as the source may be this store's own memory.
    const values = listOfStorage(caller, entries.values);
    const { rows, cols } = coordinatesOf(caller, entries);
    const shown = this.readWindow(caller, window) ?? entriesIn(caller, this.read(caller), window);
    const old = coordinatesShown(caller, window, shown);
    for (let k = 0; k < old.rows.length; k++) this.change(caller, old.rows[k], old.cols[k], null);
    const { row, col } = window;
    const [firstRow, firstCol] = firstWritten(window);
    for (let k = 0; k < values.length; k++) {
      const [i, j] = [rows[k], cols[k]];
      if (i >= firstRow && j >= firstCol)
        this.change(caller, positionOf(row, i, j), positionOf(col, i, j), values[k]);
    }
  }

  /** Takes ownership of `entries`, of any shape, which are in the store's order. */
  replace(_caller: string, entries: Compressed): void {
    this.base = entries;
    this.edits = new Edits(Map);
    this.count = entries.indices.length;
  }

  /** Whether `read` has nothing to do. */
  protected isCompressed(): boolean {
    return this.edits.size === 0;
  }

  /** The value of the entry at (i, j), if there is one. */
  protected find(caller: string, i: number, j: number): Value | undefined {
    const edit = this.order === 'row-major' ? this.edits.get(i, j) : this.edits.get(j, i);
    if (edit !== undefined) return edit ?? undefined;
    requireLive(caller, this.base.values);
    const entry = findEntry(this.base, i, j);
    return entry < 0 ? undefined : readElement(this.base.values, entry);
  }

  /** Gives (i, j) a value of the store's dtype, or erases its entry. */
  protected change(caller: string, i: number, j: number, value: Value | null): void {
    const { base, edits } = this;
    requireLive(caller, base.values);
    const outer = this.order === 'row-major' ? i : j;
    const index = this.order === 'row-major' ? j : i;
    const entry = findEntry(base, i, j);
    const before = edits.size;
    if (entry >= 0 && value !== null) writeElement(caller, base.values, entry, value);
    // An edit is needed where the pattern is wrong: to add an entry that it lacks, or to take away one that it has.
    if (entry < 0 === (value === null)) edits.delete(outer, index);
    else edits.set(caller, outer, index, value);
    this.count += entry < 0 ? edits.size - before : before - edits.size;
    if (this.isMergeDue()) this.merge(caller);
  }

  protected isMergeDue(): boolean {
    const { size } = this.edits;
    return (
      size >= FEWEST_TO_MERGE && (8 * size >= this.count + this.base.indptr.length || size >= MOST_EDITS)
    );
  }

  /** All the entries with the edits made, in new memory. */
  protected edited(caller: string): Compressed {
    return this.edits.appliedTo(caller, this.base, 0, outerSizeOf(this, this.order));
  }

  private merge(caller: string): void {
    this.base = this.edited(caller);
    this.edits = new Edits(Map);
  }

  private orderFor({ rank }: Strided): Order {
    return rank === 1 ? 'row-major' : this.order;
  }

  /** Replaces all the entries. Over the same pattern the values stay where they are, so `data` remains in step. */
  protected overwrite(caller: string, entries: Compressed, isBorrowed: boolean): void {
    const ordered = inOrder(caller, entries, this.order);
    const { indptr, indices, values } = this.base;
    if (this.edits.size === 0 && isEqual(ordered.indices, indices) && isEqual(ordered.indptr, indptr)) {
      store(caller, values, arrayNode(ordered.values));
    } else {
      this.replace(caller, isBorrowed && ordered === entries ? withOwnValues(caller, ordered) : ordered);
    }
  }

  private lookUp(caller: string, window: Window): Compressed {
    const indptr = newIndices(caller, window.rows + 1);
    const [indices, values]: [number[], Value[]] = [[], []];
    for (let i = 0; i < window.rows; i++) {
      for (let j = 0; j < window.cols; j++) {
        const value = this.find(caller, positionOf(window.row, i, j), positionOf(window.col, i, j));
        if (value === undefined) continue;
        indices.push(j);
        values.push(value);
      }
      indptr[i + 1] = indices.length;
    }
    const pattern = patternOf(window, 'row-major', indptr, new Int32Array(indices));
    return compressed(pattern, storageOfList(caller, values, this.dtype));
  }
}

function isEqual(a: Int32Array, b: Int32Array): boolean {
  return a === b || (a.length === b.length && a.every((index, k) => index === b[k]));
}
