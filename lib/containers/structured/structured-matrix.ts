import { newBand } from '../../backend/new-band.ts';
import { blockOfBand, clearBand, copyBand, expandBand, slotsOf } from '../../core/bands.ts';
import { type DataArrays, DTYPES, type DType } from '../../core/dtype.ts';
import { LanewiseError, notConstructible } from '../../core/errors.ts';
import { diagonalLength } from '../../core/matrix-views.ts';
import { matrixShape, type Order, type Shape } from '../../core/shape.ts';
import type { StorageFormat } from '../../core/storage-format.ts';
import { nonzeroDiagonals, type Structured } from '../../core/structured.ts';
import { isShared } from '../../core/typed-array.ts';
import { preserves, type Resizing } from '../options.ts';
import { dataOf } from '../span.ts';
import { StoredMatrix } from '../stored-matrix.ts';
import type { Formatted } from './making.ts';
import { StructuredStore } from './store.ts';

/** A writable matrix of which only a triangle or a band is stored: a container, or an adaptor of another matrix. */
export class StructuredMatrix<D extends DType = DType> extends StoredMatrix<D> {
  /** @internal */
  readonly store: StructuredStore;

  /** @internal */
  constructor(matrix: Structured) {
    if (matrix?.kind !== 'structured')
      throw notConstructible(new.target.name, 'functions such as from and zeros');
    const store = new StructuredStore(matrix);
    super(store);
    this.store = store;
  }

  /** How many elements are not structural zeros, with mirror images and a unit diagonal. */
  override get nnz(): number {
    const { rows, cols } = this.store;
    const [low, high] = nonzeroDiagonals(this.store.matrix);
    let count = 0;
    for (let k = Math.max(low, 1 - rows); k <= high && k < cols; k++)
      count += diagonalLength('nnz', rows, cols, k);
    return count;
  }

  /** Makes every stored element zero. A unit diagonal stays. */
  override clear(): this {
    clearBand(this.store.read('clear'));
    return this;
  }
}

/** A structured matrix in a layout of the BLAS. It owns its memory unless it was made by `wrap`. */
export abstract class PackedMatrix<D extends DType = DType> extends StructuredMatrix<D> {
  /** @internal */
  format: StorageFormat;

  /** @internal */
  constructor(packed: Formatted) {
    super(packed?.matrix);
    this.format = packed.format;
  }

  /** Whether `data` holds row after row, or column after column. */
  get order(): Order {
    return this.format.order;
  }

  /** The packed or band array that the BLAS takes, as a TypedArray over the same memory. */
  get data(): DataArrays[D] {
    return dataOf<D>(slotsOf(this.store.matrix));
  }

  /** How many bytes `data` takes. */
  get byteLength(): number {
    return this.store.matrix.memory.size * DTYPES[this.dtype].bytes;
  }

  /** @internal What `swap` does with two of one class. */
  exchange(other: PackedMatrix): void {
    const caller = 'swap';
    const [a, b] = [this.store.read(caller), other.store.read(caller)];
    const areAlike =
      a.rows === b.rows && a.cols === b.cols && a.low === b.low && a.high === b.high && a.rest === b.rest;
    if (!areAlike) for (const matrix of [this, other]) matrix.requireOwnMemory(caller);
    const mine = this.blank(caller, { ...other.format, order: this.order }, b);
    const theirs = other.blank(caller, { ...this.format, order: other.order }, a);
    expandBand(mine.matrix, b);
    expandBand(theirs.matrix, a);
    if (areAlike) {
      copyBand(a, mine.matrix);
      copyBand(b, theirs.matrix);
    } else {
      this.moveTo(mine);
      other.moveTo(theirs);
    }
  }

  /** @internal */
  copy(): this {
    const copy = this.blank('clone', this.format, this.store);
    expandBand(copy.matrix, this.store.read('clone'));
    return Reflect.construct(this.constructor, [copy]);
  }

  /** @internal */
  protected reshape(shape: Shape, options: Resizing | undefined, format: StorageFormat = this.format): this {
    const caller = 'resize';
    const isPreserving = preserves(options);
    this.requireOwnMemory(caller);
    const next = this.blank(caller, format, shape);
    if (isPreserving) {
      const kept = matrixShape(Math.min(shape.rows, this.rows), Math.min(shape.cols, this.cols));
      copyBand(blockOfBand(next.matrix, 0, 0, kept), blockOfBand(this.store.read(caller), 0, 0, kept));
    }
    return this.moveTo(next);
  }

  private blank(caller: string, format: StorageFormat, shape: Shape): Formatted {
    const shared = isShared(this.store.matrix.memory.data.buffer);
    return { format, matrix: newBand(caller, format, shape, this.dtype, shared) };
  }

  private requireOwnMemory(caller: string): void {
    if (this.store.matrix.memory.growable) return;
    const detail = `a wrapped matrix cannot change its shape or structure. Copy it with ${this.constructor.name}.from.`;
    throw new LanewiseError('STRUCTURE', caller, detail);
  }

  /** The old memory is emptied, so that an adaptor of it fails and is never stale. */
  private moveTo({ matrix, format }: Formatted): this {
    this.store.matrix.memory.size = 0;
    this.store.matrix = matrix;
    this.format = format;
    return this;
  }
}
