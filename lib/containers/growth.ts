import { newStorage } from '../backend/storage.ts';
import { type TypedArray, widthOf } from '../core/dtype.ts';
import { vectorShape } from '../core/shape.ts';
import {
  type Parts,
  partsOf,
  type Resizable,
  requireLive,
  type Strided,
  writeElement,
} from '../core/strided.ts';
import { isShared } from '../core/typed-array.ts';
import { convertValue } from '../core/value.ts';
import { requireMaxLength } from './making.ts';
import type { ContainerOptions } from './options.ts';

const LEAST_GROWN_CAPACITY = 8;

/**
 * The memory of a Vector, and every change to its extent. The descriptor and its `Memory` are changed in place,
 * which is how expressions and views follow. Each method validates before it changes anything.
 */
export class Growth {
  readonly storage: Resizable;
  readonly maxLength: number | undefined;
  private readonly shared: boolean;
  /** How many entries of the TypedArray make an element. */
  private readonly width: number;

  constructor(storage: Resizable, { maxLength, shared = false }: ContainerOptions) {
    this.storage = storage;
    this.maxLength = maxLength;
    this.shared = shared;
    this.width = widthOf(storage.dtype);
  }

  /** It is never above `maxLength`, so whatever fits is allowed. */
  get capacity(): number {
    return this.storage.memory.data.length / this.width;
  }

  setLength(length: number): void {
    this.storage.cols = length;
    this.storage.memory.size = length;
  }

  /** Moves the elements to memory for exactly `capacity`. */
  reallocate(caller: string, capacity: number): void {
    requireMaxLength(caller, capacity, this.maxLength);
    this.storage.memory.data = this.copyOf(caller, this.storage, capacity);
  }

  /** Opens a gap of `count` elements at `index`, which the caller must write. */
  open(caller: string, index: number, count: number): void {
    const { storage, width, capacity } = this;
    const { cols } = storage;
    requireLive(caller, storage);
    if (cols + count > capacity) {
      // Doubling keeps the cost of all the moves in proportion to the final length.
      const doubled = Math.min(
        Math.max(2 * capacity, LEAST_GROWN_CAPACITY),
        this.maxLength ?? Number.MAX_SAFE_INTEGER,
      );
      this.reallocate(caller, Math.max(cols + count, doubled));
    }
    if (index < cols) storage.memory.data.copyWithin(width * (index + count), width * index, width * cols);
    this.setLength(cols + count);
  }

  /** Adds `values` at the end, and gives the new length. */
  push(caller: string, values: readonly unknown[]): number {
    const { storage } = this;
    const converted = values.map((value) => convertValue(caller, value, storage.dtype));
    const start = storage.cols;
    this.open(caller, start, converted.length);
    for (let i = 0; i < converted.length; i++) writeElement(caller, storage, start + i, converted[i]);
    return storage.cols;
  }

  /** Takes out `count` elements at `index`. */
  close(caller: string, index: number, count: number): void {
    const { storage, width } = this;
    requireLive(caller, storage);
    storage.memory.data.copyWithin(width * index, width * (index + count), width * storage.cols);
    this.setLength(storage.cols - count);
  }

  /** Overwrites elements from `index` on with those of `source`, which is contiguous and of the same dtype. */
  write(index: number, source: Strided): void {
    partsOf(this.storage).set(this.entriesOf(source), this.width * index);
  }

  /** Exchanges elements with `other`. Each keeps its own options. */
  swap(caller: string, other: Growth): void {
    const [mine, theirs] = [this.adopt(caller, other), other.adopt(caller, this)];
    const { cols } = this.storage;
    this.storage.memory.data = mine;
    this.setLength(other.storage.cols);
    other.storage.memory.data = theirs;
    other.setLength(cols);
  }

  /** The memory of `other` if it suits these options, or else a copy that does. */
  private adopt(caller: string, { storage, capacity }: Growth): TypedArray {
    requireLive(caller, storage);
    requireMaxLength(caller, storage.cols, this.maxLength);
    const { data } = storage.memory;
    const suits = isShared(data.buffer) === this.shared && capacity <= (this.maxLength ?? capacity);
    return suits ? data : this.copyOf(caller, storage, storage.cols);
  }

  private copyOf(caller: string, source: Strided, capacity: number): TypedArray {
    requireLive(caller, source);
    const copy = newStorage(caller, source.dtype, vectorShape(capacity), this.shared);
    partsOf(copy).set(this.entriesOf(source));
    return copy.memory.data;
  }

  private entriesOf(source: Strided): Parts {
    return partsOf(source).subarray(this.width * source.offset, this.width * (source.offset + source.cols));
  }
}
