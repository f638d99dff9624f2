import type { Compressed } from '../../core/compressed.ts';
import type { Value } from '../../core/dtype.ts';
import { readElement } from '../../core/strided.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { Edits, type IndexMapClass } from './edits.ts';
import { noEntries } from './making.ts';
import { SparseStore } from './sparse-store.ts';

/** Entries that live in a map for each line: they are edits of empty storage, and are never merged into it. */
export class MappedStore extends SparseStore {
  readonly LineMap: IndexMapClass;
  /** The entries as kernels read them, until the next change. */
  private snapshot: Compressed | undefined;

  constructor(caller: string, entries: Compressed, LineMap: IndexMapClass) {
    super(entries);
    this.LineMap = LineMap;
    this.replace(caller, entries);
  }

  override read(caller: string): Compressed {
    this.snapshot ??= this.edited(caller);
    return this.snapshot;
  }

  override replace(caller: string, entries: Compressed): void {
    const { starts, indices, values } = entries;
    const edits = new Edits(this.LineMap);
    for (let line = 0; line < starts.length - 1; line++) {
      for (let k = starts[line]; k < starts[line + 1]; k++)
        edits.set(caller, line, indices[k], readElement(values, k));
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
