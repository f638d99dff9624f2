import { type Compressed, newIndices } from '../../core/compressed.ts';
import { type DType, type Value, widthOf } from '../../core/dtype.ts';
import { partsOf, readElement, requireLive, type Strided, writeElement } from '../../core/strided.ts';
import { convertValue } from '../../core/value.ts';
import type { Window } from '../../core/window.ts';
import { type Coordinates, compressTriplets, coordinatesOf } from '../../sparse/triplets.ts';
import { newValues } from '../../sparse/values.ts';
import { SparseStore } from './sparse-store.ts';

/** Unsorted entries, with spare capacity. */
interface Triplets extends Coordinates {
  readonly values: Strided;
}

/** Sorted entries, and a list of unsorted ones that are added to them when anything is next read or written. */
export class CoordinateStore extends SparseStore {
  private list: Triplets | undefined;
  private listed = 0;

  /** Adds `value` to element (i, j), without looking for it. */
  append(caller: string, i: number, j: number, value: unknown): void {
    const { listed } = this;
    if (this.list === undefined || listed === this.list.rows.length) {
      const larger = newTriplets(caller, this.dtype, Math.max(4, 2 * listed));
      if (this.list !== undefined) copyTriplets(larger, 0, this.list, listed);
      this.list = larger;
    }
    writeElement(caller, this.list.values, listed, value);
    this.list.rows[listed] = i;
    this.list.cols[listed] = j;
    this.listed++;
  }

  override countEntries(caller: string): number {
    this.sumUp(caller);
    return super.countEntries(caller);
  }

  override read(caller: string): Compressed {
    this.sumUp(caller);
    return super.read(caller);
  }

  override readWindow(caller: string, window: Window): Compressed | undefined {
    this.sumUp(caller);
    return super.readWindow(caller, window);
  }

  override replace(caller: string, entries: Compressed): void {
    super.replace(caller, entries);
    this.list = undefined;
    this.listed = 0;
  }

  protected override find(caller: string, i: number, j: number): Value | undefined {
    this.sumUp(caller);
    return super.find(caller, i, j);
  }

  protected override change(caller: string, i: number, j: number, value: Value | null): void {
    this.sumUp(caller);
    super.change(caller, i, j, value);
  }

  protected override overwrite(caller: string, entries: Compressed, isBorrowed: boolean): void {
    super.overwrite(caller, entries, isBorrowed);
    this.listed = 0;
  }

  /** A short list is looked up entry by entry, and a long one is sorted. Both add in the order of arrival. */
  private sumUp(caller: string): void {
    const { list, listed, dtype } = this;
    if (list === undefined || listed === 0) return;
    requireLive(caller, this.base.values);
    if (listed < 64 || 16 * listed < this.count + this.base.indptr.length) {
      this.listed = 0;
      for (let k = 0; k < listed; k++) {
        const [i, j, term] = [list.rows[k], list.cols[k], readElement(list.values, k)];
        const old = super.find(caller, i, j);
        super.change(caller, i, j, old === undefined ? term : convertValue(caller, plus(old, term), dtype));
      }
      return;
    }
    const sorted = super.read(caller);
    const all = newTriplets(caller, dtype, this.count + listed);
    copyTriplets(all, 0, { ...coordinatesOf(caller, sorted), values: sorted.values }, this.count);
    copyTriplets(all, this.count, list, listed);
    this.replace(caller, compressTriplets(caller, this, this.order, all, all.values));
  }
}

function newTriplets(caller: string, dtype: DType, count: number): Triplets {
  return {
    rows: newIndices(caller, count),
    cols: newIndices(caller, count),
    values: newValues(caller, dtype, count),
  };
}

function copyTriplets(target: Triplets, at: number, { rows, cols, values }: Triplets, count: number): void {
  const width = widthOf(values.dtype);
  target.rows.set(rows.subarray(0, count), at);
  target.cols.set(cols.subarray(0, count), at);
  partsOf(target.values).set(partsOf(values).subarray(0, width * count), width * at);
}

/** The sum of two values of one dtype. That of bools is a count, which converts to their `or`. */
function plus(a: Value, b: Value): Value {
  if (typeof a === 'object' && typeof b === 'object') return { re: a.re + b.re, im: a.im + b.im };
  return typeof a === 'bigint' && typeof b === 'bigint' ? a + b : Number(a) + Number(b);
}
