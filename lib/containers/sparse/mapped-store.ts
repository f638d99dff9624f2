import type { Compressed } from '../../core/compressed.ts';
import type { Value } from '../../core/dtype.ts';
import { readElement } from '../../core/strided.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { Edits, type IndexMapClass } from './edits.ts';
import { noEntries } from './making.ts';
import { SparseStore } from './sparse-store.ts';

/** Entries in a map for each outer index: they are edits of empty storage, and are never merged into it. */
export class MappedStore extends SparseStore {
  readonly InnerMap: IndexMapClass;
  /** The entries as kernels read them, until the next change. */
  private snapshot: Compressed | undefined;

  constructor(caller: string, entries: Compressed, InnerMap: IndexMapClass) {
    super(entries);
    this.InnerMap = InnerMap;
    this.replace(caller, entries);
  }

  override read(caller: string): Compressed {
    this.snapshot ??= this.edited(caller);
    return this.snapshot;
  }

  override replace(caller: string, entries: Compressed): void {
    const { indptr, indices, values } = entries;
    const edits = new Edits(this.InnerMap);
    for (let outer = 0; outer < indptr.length - 1; outer++) {
      for (let k = indptr[outer]; k < indptr[outer + 1]; k++)
        edits.set(caller, outer, indices[k], readElement(values, k));
    }
    super.replace(caller, noEntries(caller, entries, this.order, this.dtype));
    this.edits = edits;
    this.count = edits.size;
    this.snapshot = undefined;
  }

  protected override isCompressed(): boolean {
    return this.snapshot !== undefined;
  }

  protected override isMergeDue(): boolean {
    return false;
  }

  protected override change(caller: string, i: number, j: number, value: Value | null): void {
    super.change(caller, i, j, value);
    this.snapshot = undefined;
  }

  protected override overwrite(caller: string, entries: Compressed): void {
    this.replace(caller, inOrder(caller, entries, this.order));
  }
}
