import { requireIndex } from '../core/arguments.ts';
import type { DType, Value } from '../core/dtype.ts';
import { block, columnOf, diagonalOf, lineOf, rowOf, transposed } from '../core/matrix-views.ts';
import { requireSelection, requireSelections, type Selection } from '../core/selection.ts';
import type { Store } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import type { Window } from '../core/window.ts';
import { formatContainer } from './format.ts';
import { MatrixExpression } from './matrix-expression.ts';
import type { Storable } from './span.ts';
import type { STORAGE, StorageKind } from './storage-mark.ts';
import { StoreView } from './store-view.ts';
import { SparseVector } from './stored-vector.ts';
import { asValue } from './vector-expression.ts';

/** A writable matrix that stores only some of its elements, structured or sparse; or a view of one. */
export class StoredMatrix<D extends DType = DType> extends MatrixExpression<D> {
  /** @hidden */
  declare readonly [STORAGE]: StorageKind;
  /** @internal */
  readonly shown: StoreView;

  /** @internal */
  constructor(store: Store, window?: Window) {
    const shown = new StoreView(new.target.name, store, window);
    super(shown.node());
    this.shown = shown;
  }

  override get(i: number, j: number): Value<D> {
    this.requireElement('get', i, j);
    return asValue<D>(this.shown.get('get', i, j));
  }

  /**
   * Stores `value` in row `i` and column `j`. In a sparse container that makes an entry, even of a zero. A value that
   * a structured one cannot hold there is a `STRUCTURE` error.
   */
  set(i: number, j: number, value: Storable<D>): void {
    this.requireElement('set', i, j);
    this.shown.set('set', i, j, value);
  }

  /** As `set`. */
  insert(i: number, j: number, value: Storable<D>): void {
    this.requireElement('insert', i, j);
    this.shown.set('insert', i, j, value);
  }

  /** Makes element (i, j) zero. A sparse container drops its entry. */
  erase(i: number, j: number): void {
    this.requireElement('erase', i, j);
    this.shown.erase('erase', i, j);
  }

  /** Makes every element zero. The shape stays. */
  clear(): this {
    this.shown.clear();
    return this;
  }

  /** The selected rows and columns, writable and without a copy. */
  override view(rows: Selection, cols: Selection): SparseMatrix<D> {
    const [down, across] = requireSelections('view', rows, cols);
    const window = this.shown.narrow((storage) => block('view', storage, down, across));
    return new SparseMatrix(this.shown.store, window);
  }

  override row(i: number): SparseVector<D> {
    return this.vectorView((storage) => rowOf('row', storage, i));
  }

  override column(j: number): SparseVector<D> {
    return this.vectorView((storage) => columnOf('column', storage, j));
  }

  override diagonal(k = 0): SparseVector<D> {
    return this.vectorView((storage) => diagonalOf('diagonal', storage, k));
  }

  override line(rows: Selection, cols: Selection): SparseVector<D> {
    const [down, across] = [requireSelection('line', rows), requireSelection('line', cols)];
    return this.vectorView((storage) => lineOf('line', storage, down, across));
  }

  /** Iterates over the rows, as writable views. */
  override *[Symbol.iterator](): IterableIterator<SparseVector<D>> {
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  /** The class, the dtype, the shape and the elements near the ends. */
  override toString(): string {
    return formatContainer(this, (i, j) => this.get(i, j));
  }

  private requireElement(caller: string, i: number, j: number): void {
    const { rows, cols } = this.shown.shape;
    requireIndex(caller, i, rows);
    requireIndex(caller, j, cols);
  }

  private vectorView(view: (storage: Strided) => Strided): SparseVector<D> {
    return new SparseVector(this.shown.store, this.shown.narrow(view));
  }
}

/** A writable sparse matrix: a container, or a view of a structured or sparse one. */
export class SparseMatrix<D extends DType = DType> extends StoredMatrix<D> {
  /** @hidden */
  declare readonly [STORAGE]: 'sparse';
}

/** The transpose of `matrix`, writable and without a copy. */
export function transposedView(matrix: StoredMatrix): StoredMatrix {
  const View = matrix instanceof SparseMatrix ? SparseMatrix : StoredMatrix;
  return new View(matrix.shown.store, matrix.shown.narrow(transposed));
}
