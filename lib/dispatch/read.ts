// Reading a container or a bound formula in the form that a reader wants, whatever the kinds of its storage.

import { type Compressed, compressed } from '../core/compressed.ts';
import type { Order } from '../core/shape.ts';
import { isNonDense, type NonDense, transposedNonDense } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { isTransposingWindow, requireShown, type Window } from '../core/window.ts';
import { readFused } from '../fusion/evaluate.ts';
import type { Container, Node } from '../graph/node.ts';
import { compressDense } from '../sparse/dense.ts';
import { densify, densifyStructured } from '../sparse/densify.ts';
import { isSparse, type SplitFormula, splitFormula, trySplit, valuesOf } from '../sparse/formula.ts';
import { knownSparse } from '../sparse/known-zeros.ts';
import { inOrder } from '../sparse/reorder.ts';
import { compressStructured, entriesIn } from '../sparse/windows.ts';
import { fuseStructured } from '../structured/formulas.ts';

/** What a container holds now. */
export function readContainer({ store, window }: Container): NonDense {
  const caller = 'view';
  if (window === undefined) return store.read('eval');
  requireShown(caller, window, store);
  return store.readWindow?.(caller, window) ?? readWindow(caller, store.read(caller), window);
}

/** What `window` shows of `whole`. A transpose keeps its structure, and any other view is sparse. */
export function readWindow(caller: string, whole: NonDense, window: Window): NonDense {
  return isTransposingWindow(window, whole) ? transposedNonDense(whole) : entriesIn(caller, whole, window);
}

/** Every element of a formula. Those of a non-dense one go into `target` if that suits, or else into new storage. */
export function asDense(caller: string, formula: Node, target?: Strided): Strided {
  if (!formula.nonDense) return readFused(caller, formula);
  if (formula.kind === 'nonDense' && formula.detail.kind === 'structured')
    return densifyStructured(caller, formula.detail, target);
  return densify(caller, splitFormula(caller, formula), target);
}

/** A formula in structured or sparse storage, or undefined if it has no structural zeros. A leaf is not copied. */
export function asNonDense(caller: string, formula: Node): NonDense | undefined {
  if (formula.kind === 'nonDense') return formula.detail;
  if (!formula.nonDense) return undefined;
  return fuseStructured(caller, formula) ?? entriesOf(caller, splitFormula(caller, formula));
}

/** A formula in the smallest kind of storage that holds it. A leaf is not copied. */
export function asStorage(caller: string, formula: Node): Strided | NonDense {
  return asNonDense(caller, formula) ?? asDense(caller, formula);
}

/** As {@link asStorage}, for a reader that wants entries: to it `identity(n).mul(2)` and the like are sparse too. */
export function asSparseStorage(caller: string, formula: Node): Strided | NonDense {
  if (formula.nonDense) return asStorage(caller, formula);
  return entriesOf(caller, trySplit(caller, formula)) ?? readFused(caller, formula);
}

/** The entries of any storage: in `order`, or else as they come. Their values may be the storage's own. */
export function toCompressed(caller: string, storage: Strided | NonDense, order?: Order): Compressed {
  const wanted = storage.rank === 1 ? 'row-major' : order;
  let entries: Compressed;
  if (isNonDense(storage))
    entries = storage.kind === 'compressed' ? storage : compressStructured(caller, storage);
  else entries = knownSparse(caller, storage) ?? compressDense(caller, storage, wanted ?? 'row-major');
  return inOrder(caller, entries, wanted ?? entries.order);
}

function entriesOf(caller: string, split: SplitFormula | undefined): Compressed | undefined {
  return split && isSparse(split) ? compressed(split.pattern, valuesOf(caller, split)) : undefined;
}
