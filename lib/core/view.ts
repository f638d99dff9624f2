import { block, columnOf, diagonalOf, lineOf, rowOf, transposed } from './matrix-views.ts';
import type { Selection } from './selection.ts';
import { type Strided, select } from './strided.ts';

/** A view of storage that may not exist yet, as plain data. */
export type View =
  | { readonly kind: 'transpose' }
  | { readonly kind: 'select'; readonly selection: Selection }
  | { readonly kind: 'block' | 'line'; readonly rows: Selection; readonly cols: Selection }
  | { readonly kind: 'row' | 'column' | 'diagonal'; readonly index: number };

/** What `view` shows of `storage`. */
export function seenThrough(caller: string, view: View, storage: Strided): Strided {
  switch (view.kind) {
    case 'transpose':
      return transposed(storage);
    case 'select':
      return select(caller, storage, view.selection);
    case 'block':
      return block(caller, storage, view.rows, view.cols);
    case 'line':
      return lineOf(caller, storage, view.rows, view.cols);
    case 'row':
      return rowOf(caller, storage, view.index);
    case 'column':
      return columnOf(caller, storage, view.index);
    case 'diagonal':
      return diagonalOf(caller, storage, view.index);
  }
}
