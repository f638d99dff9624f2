import { refuseExtra, requireIndex } from '../core/arguments.ts';
import type { DType, Value } from '../core/dtype.ts';
import { requireSelection, type Selection } from '../core/selection.ts';
import type { Store } from '../core/store.ts';
import { select } from '../core/strided.ts';
import type { Window } from '../core/window.ts';
import { formatContainer } from './format.ts';
import type { Storable } from './span.ts';
import type { STORAGE } from './storage-mark.ts';
import { StoreView } from './store-view.ts';
import { asValue, VectorExpression } from './vector-expression.ts';

/** A writable sparse vector: a container, a view of one, or a row, column or diagonal of a structured or sparse matrix. */
export class SparseVector<D extends DType = DType> extends VectorExpression<D> {
  /** @hidden */
  declare readonly [STORAGE]: 'sparse';
  /** @internal */
  readonly shown: StoreView;

  /** @internal */
  constructor(store: Store, window?: Window) {
    const shown = new StoreView(new.target.name, store, window);
    super(shown.node());
    this.shown = shown;
  }

  override get(index: number): Value<D> {
    return asValue<D>(this.shown.get('get', 0, requireIndex('get', index, this.length)));
  }

  /** Stores `value` at `index`. In a sparse container that makes an entry, even of a zero. */
  set(index: number, value: Storable<D>, ...extra: []): void {
    refuseExtra('set', value, extra);
    this.shown.set('set', 0, requireIndex('set', index, this.length), value);
  }

  /** As `set`. */
  insert(index: number, value: Storable<D>): void {
    this.shown.set('insert', 0, requireIndex('insert', index, this.length), value);
  }

  /** Makes the element at `index` zero, and drops its entry. The length stays. */
  erase(index: number): void {
    this.shown.erase('erase', 0, requireIndex('erase', index, this.length));
  }

  /** Makes every element zero, and drops the entries. The length stays. */
  clear(): this {
    this.shown.clear();
    return this;
  }

  /** The selected elements, writable and without a copy. */
  override view(selection: Selection): SparseVector<D> {
    const window = this.shown.narrow((storage) =>
      select('view', storage, requireSelection('view', selection)),
    );
    return new SparseVector(this.shown.store, window);
  }

  /** The class, the dtype, the shape and the elements near the ends. */
  override toString(): string {
    return formatContainer(this, (_, i) => this.get(i));
  }
}
