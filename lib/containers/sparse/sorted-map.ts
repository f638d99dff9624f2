import type { InspectOptions } from 'node:util';
import { allocating } from '../../backend/allocate.ts';
import {
  requireCount,
  requireFlag,
  requireFunction,
  requireIndex,
  requireOptions,
} from '../../core/arguments.ts';
import { compareByContents } from '../../core/deep-equality.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { isTypedArray } from '../../core/typed-array.ts';

/** A change that would move more entries than this is deferred to the next merge. */
const SHORT_MOVE = 128;

const NO_KEYS = new Float64Array(0);

/** Marks a pending erasure. Any value of a caller's may be stored, undefined too. */
const ERASED = Symbol('erased');

/**
 * A map from numbers, held as two arrays in the order of the keys. It has the members of a `Map`, and finds positions
 * in that order. Changes far from the end are merged in together, when order next matters, so filling it in any order
 * takes O(n log n).
 */
export class SortedMap<V = number> {
  /** @internal */
  private sortedKeys: Float64Array = NO_KEYS;
  /** @internal */
  private sortedValues: V[] = [];
  /** @internal New keys with their values, and erasures of keys that are still in the arrays. */
  private waiting: Map<number, V | typeof ERASED> | undefined;
  /** @internal */
  private count = 0;

  /** An empty map, or one with `entries`. Of equal keys the last counts. */
  constructor(entries: Iterable<readonly [number, V]> = []) {
    if (typeof entries?.[Symbol.iterator] !== 'function' || isTypedArray(entries))
      throw unexpected('ARGUMENT', 'new SortedMap', 'an iterable of [key, value]', entries);
    for (const entry of entries) {
      if (!Array.isArray(entry)) throw unexpected('ARGUMENT', 'new SortedMap', 'a [key, value]', entry);
      this.set(entry[0], entry[1]);
    }
  }

  /** The number of entries. */
  get size(): number {
    return this.count;
  }

  /** How many keys it can hold before it has to move them. */
  get capacity(): number {
    return Math.max(this.sortedKeys.length, this.count);
  }

  /** Raises the capacity to `capacity` keys. */
  reserve(capacity: number): this {
    if (requireCount('reserve', 'capacity', capacity) <= this.sortedKeys.length) return this;
    const keys = newKeys(capacity);
    keys.set(this.sortedKeys);
    this.sortedKeys = keys;
    return this;
  }

  /** Whether `key` has an entry. */
  has(key: number): boolean {
    const position = this.search('has', key);
    return this.waiting?.has(key) ? this.waiting.get(key) !== ERASED : this.isAt(position, key);
  }

  /** The value of `key`, if it has one. */
  get(key: number): V | undefined {
    const position = this.search('get', key);
    if (!this.waiting?.has(key)) return this.isAt(position, key) ? this.sortedValues[position] : undefined;
    const value = this.waiting.get(key);
    return value === ERASED ? undefined : value;
  }

  /** Gives `key` this value, whether it had one or not. */
  set(key: number, value: V): this {
    const position = this.search('set', key);
    const { length } = this.sortedValues;
    if (this.isAt(position, key)) {
      if (this.waiting?.delete(key)) this.count++;
      this.sortedValues[position] = value;
    } else if (this.waiting?.has(key)) {
      this.waiting.set(key, value);
    } else if (length - position > SHORT_MOVE) {
      this.count++;
      this.defer(key, value);
    } else {
      if (length === this.sortedKeys.length) this.reserve(Math.max(4, 2 * length));
      this.sortedKeys.copyWithin(position + 1, position, length);
      // Adding 0 turns -0 into 0, as a Map does.
      this.sortedKeys[position] = key + 0;
      this.sortedValues.splice(position, 0, value);
      this.count++;
    }
    return this;
  }

  /** Adds an entry unless `key` has one, and tells whether it did. */
  insert(key: number, value: V): boolean {
    if (this.has(key)) return false;
    this.set(key, value);
    return true;
  }

  /** Removes the entry of `key`, and tells whether there was one. */
  erase(key: number): boolean {
    if (!this.has(key)) return false;
    this.count--;
    if (this.waiting?.delete(key)) return true;
    const position = this.search('erase', key);
    const { length } = this.sortedValues;
    if (length - position > SHORT_MOVE) {
      this.defer(key, ERASED);
    } else {
      this.sortedKeys.copyWithin(position, position + 1, length);
      this.sortedValues.splice(position, 1);
    }
    return true;
  }

  /** `erase`, by the name that a `Map` has for it. */
  delete(key: number): boolean {
    return this.erase(key);
  }

  /** Removes every entry, and keeps the capacity. */
  clear(): void {
    this.sortedValues = [];
    this.waiting = undefined;
    this.count = 0;
  }

  /** The position of `key` in the order of the keys, or -1. */
  find(key: number): number {
    const position = this.lowerBound(key);
    return this.isAt(position, key) ? position : -1;
  }

  /** The position of the first key that is `key` or more; or `size`. */
  lowerBound(key: number): number {
    this.merge();
    return this.search('lowerBound', key);
  }

  /** The position of the first key that is more than `key`; or `size`. */
  upperBound(key: number): number {
    const position = this.lowerBound(key);
    return this.isAt(position, key) ? position + 1 : position;
  }

  /** The entry at `position` in the order of the keys. */
  at(position: number): [key: number, value: V] {
    this.merge();
    requireIndex('at', position, this.count);
    return [this.sortedKeys[position], this.sortedValues[position]];
  }

  /** Iterates over the entries as they are now, by ascending key unless `reverse` is set. */
  entries(options?: { readonly reverse?: boolean }): IterableIterator<[key: number, value: V]> {
    const { reverse } = requireOptions('entries', options, ['reverse']);
    const isReversed = requireFlag('entries', 'reverse', reverse);
    return (isReversed ? this.listed().reverse() : this.listed()).values();
  }

  /** Iterates over the keys as they are now, ascending. */
  keys(): IterableIterator<number> {
    this.merge();
    return allocating('keys', 'float64', this.count, () => this.sortedKeys.slice(0, this.count)).values();
  }

  /** Iterates over the values as they are now, by ascending key. */
  values(): IterableIterator<V> {
    this.merge();
    return this.sortedValues.slice().values();
  }

  /** Calls `fn` with each entry, by ascending key. */
  forEach(fn: (value: V, key: number, map: this) => void): void {
    requireFunction('forEach', 'fn', fn);
    const entries = this.listed();
    for (let k = 0; k < entries.length; k++) fn(entries[k][1], entries[k][0], this);
  }

  /** As `entries`. */
  [Symbol.iterator](): IterableIterator<[key: number, value: V]> {
    return this.entries();
  }

  /** What `console.log` prints. */
  [Symbol.for('nodejs.util.inspect.custom')](_depth: number, options: InspectOptions): string {
    return `Sorted${process.getBuiltinModule('node:util').inspect(new Map(this), options)}`;
  }

  private listed(): [key: number, value: V][] {
    this.merge();
    return this.sortedValues.map((value, k) => [this.sortedKeys[k], value]);
  }

  private isAt(position: number, key: number): boolean {
    return position < this.sortedValues.length && this.sortedKeys[position] === key;
  }

  /** The lower bound in the arrays alone. */
  private search(caller: string, key: number): number {
    if (typeof key !== 'number' || Number.isNaN(key))
      throw unexpected('ARGUMENT', caller, 'a number other than NaN for key', key);
    let low = 0;
    for (let high = this.sortedValues.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.sortedKeys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private defer(key: number, change: V | typeof ERASED): void {
    this.waiting ??= new Map();
    this.waiting.set(key, change);
    // Merging after a fixed share of the size keeps the cost of each change constant.
    if (4 * this.waiting.size > this.sortedValues.length) this.merge();
  }

  private merge(): void {
    const { waiting, sortedKeys, sortedValues } = this;
    if (waiting === undefined) return;
    const keys = newKeys(this.capacity);
    const values: V[] = [];
    let old = 0;
    const keepUpTo = (end: number): void => {
      for (; old < end; old++) keys[values.push(sortedValues[old]) - 1] = sortedKeys[old];
    };
    for (const [key, change] of [...waiting].sort(([a], [b]) => a - b)) {
      keepUpTo(this.search('merge', key));
      if (change === ERASED) old++;
      else keys[values.push(change) - 1] = key;
    }
    keepUpTo(sortedValues.length);
    this.sortedKeys = keys;
    this.sortedValues = values;
    this.waiting = undefined;
  }
}

compareByContents(SortedMap.prototype, ['sortedKeys', 'sortedValues', 'waiting', 'count'], (map) => [...map]);

function newKeys(capacity: number): Float64Array {
  try {
    return new Float64Array(capacity);
  } catch (cause) {
    throw new LanewiseError('LIMIT', 'reserve', `cannot allocate ${capacity} keys. Reserve fewer.`, {
      cause,
    });
  }
}
