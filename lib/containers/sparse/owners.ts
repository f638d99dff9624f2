// What the three kinds of sparse container share: each owns a store, and so may change its shape.

import type { Compressed } from '../../core/compressed.ts';
import type { DType } from '../../core/dtype.ts';
import { notConstructible } from '../../core/errors.ts';
import type { Order, Shape } from '../../core/shape.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { requireLength, requireShape } from '../making.ts';
import { preserves, type Resizing } from '../options.ts';
import { SparseMatrix } from '../stored-matrix.ts';
import { SparseVector } from '../stored-vector.ts';
import { noEntries, resized } from './making.ts';
import type { SparseStore } from './sparse-store.ts';

/** A sparse matrix that is not a view of another. */
export abstract class OwningSparseMatrix<D extends DType> extends SparseMatrix<D> {
  /** @internal */
  protected readonly own: SparseStore;

  /** @internal */
  constructor(store: SparseStore) {
    super(store);
    this.own = store;
  }

  /** Whether the entries are kept by row or by column. */
  get order(): Order {
    return this.own.order;
  }

  override get nnz(): number {
    return this.own.countEntries('nnz');
  }

  /** Changes the shape. Each entry that is within the new shape stays at its indices, unless `preserve` is false. */
  resize(rows: number, cols: number, options?: Resizing): this {
    resize(this.own, requireShape('resize', rows, cols), options);
    return this;
  }

  /** @internal What `swap` does with two of this class. */
  exchange(other: OwningSparseMatrix<DType>): void {
    exchangeEntries(this.own, other.own);
  }
}

/** A sparse vector that is not a view of another. */
export abstract class OwningSparseVector<D extends DType> extends SparseVector<D> {
  /** @internal */
  protected readonly own: SparseStore;

  /** @internal */
  constructor(store: SparseStore) {
    super(store);
    this.own = store;
  }

  override get nnz(): number {
    return this.own.countEntries('nnz');
  }

  /** Changes the length. Each entry that is within the new shape stays at its index, unless `preserve` is false. */
  resize(length: number, options?: Resizing): this {
    resize(this.own, requireLength('resize', length), options);
    return this;
  }

  /** @internal What `swap` does with two of this class. */
  exchange(other: OwningSparseVector<DType>): void {
    exchangeEntries(this.own, other.own);
  }
}

/** The argument of a container's constructor. Plain JavaScript can reach that, though it is not for users. */
export function requireEntries(className: string, entries: Compressed | undefined): Compressed {
  if (entries?.kind === 'compressed') return entries;
  throw notConstructible(className);
}

function resize(store: SparseStore, shape: Shape, options: Resizing | undefined): void {
  const caller = 'resize';
  const entries = preserves(options)
    ? resized(caller, store.read(caller), shape)
    : noEntries(caller, shape, store.order, store.dtype);
  store.replace(caller, entries);
}

function exchangeEntries(a: SparseStore, b: SparseStore): void {
  const caller = 'swap';
  const [forA, forB] = [inOrder(caller, b.read(caller), a.order), inOrder(caller, a.read(caller), b.order)];
  a.replace(caller, forA);
  b.replace(caller, forB);
}
