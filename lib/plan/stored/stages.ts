// The nodes through which packed and sparse storage enters a formula.

import { isKnown, type Shape } from '../../core/shape.ts';
import type { Store, Stored } from '../../core/store.ts';
import { transposedStored } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import { seenThrough, type View } from '../../core/view.ts';
import { isTransposingWindow, narrowed, requireShown, type Window, wholeWindow } from '../../core/window.ts';
import { type Node, type StoredRules, type StoredStage, shapeOf, stageNode } from '../../graph/node.ts';
import { portable } from '../../graph/recipe.ts';
import { entriesIn } from '../../sparse/windows.ts';
import { densify, densifyStructured } from './densify.ts';
import { foldStored } from './folds.ts';
import { formOf } from './form.ts';

/** A view of up to this many elements is read in about a millisecond. */
const QUICK_VIEW = 2 ** 14;

const RULES: StoredRules = {
  snapshot: snapshotNode,
  fold: foldStored,
  densify(caller, formula, target) {
    const stored = formula.kind === 'stage' ? readStage(formula) : undefined;
    if (stored?.kind === 'structured') return densifyStructured(caller, stored, target);
    return densify(caller, formOf(caller, formula), target);
  },
};

/** A stage whose result is packed or sparse. */
export function storedStage({ name, read, isSettled, isNew }: Omit<StoredStage, 'rules'>): StoredStage {
  return { name, rules: RULES, read, isSettled, isNew };
}

/** A node for storage that has been read already. */
export function snapshotNode(stored: Stored): Node {
  return stageNode(
    storedStage({ name: stored.kind, read: () => stored, isSettled: true }),
    stored.dtype,
    stored,
    [],
  );
}

/** A node that reads a container, or what `window` shows of it, when it is evaluated. */
export function storeNode(store: Store, window?: Window): Node {
  return stageNode(new StoreStage(store, window), store.dtype, window ?? store, []);
}

/** A view of the result of a packed or sparse stage, of the given shape. */
export function viewOfStored(name: string, input: Node, shape: Shape, view: View): Node {
  if (input.kind === 'stage' && input.detail instanceof StoreStage) {
    const { store, window } = input.detail;
    return storeNode(store, windowOn(name, view, window ?? wholeWindow(store)));
  }
  const stage = viewStage(name, view);
  const known = isKnown(shapeOf(input)) ? windowOn(name, view, wholeWindow(shapeOf(input))) : shape;
  return input.operands.length === 0
    ? snapshotNode(stage.read([input]))
    : stageNode(stage, input.dtype, known, [input]);
}

const viewStage = portable(
  'stored view',
  (name: string, view: View): StoredStage =>
    storedStage({
      name,
      read([operand]: readonly Node[]): Stored {
        const whole = readStage(operand);
        return shown(name, whole, windowOn(name, view, wholeWindow(whole)));
      },
    }),
);

/** `node`; or, if it is a view whose entries are slow to find, the finding as a stage over the whole container. */
export function withViewApart(caller: string, node: Node): Node {
  if (node.kind !== 'stage' || !(node.detail instanceof StoreStage)) return node;
  const { store, window } = node.detail;
  if (window === undefined || window.rows * window.cols <= QUICK_VIEW || isTransposingWindow(window, store))
    return node;
  requireShown(caller, window, store);
  return stageNode(windowStage(window), node.dtype, window, [storeNode(store)]);
}

const windowStage = portable(
  'window',
  (window: Window): StoredStage =>
    storedStage({
      name: 'view',
      read: ([whole]: readonly Node[]): Stored => shown('view', readStage(whole), window),
    }),
);

/** What a packed or sparse stage without operands holds. */
export function readStage(node: Node): Stored {
  if (node.kind !== 'stage' || node.detail.read === undefined)
    throw new Error('not a packed or sparse stage');
  return node.detail.read([]);
}

/** The stage that reads a container. */
class StoreStage {
  readonly name: string;
  readonly rules = RULES;
  readonly store: Store;
  readonly window: Window | undefined;

  constructor(store: Store, window: Window | undefined) {
    this.name = store.kind;
    this.store = store;
    this.window = window;
  }

  read(): Stored {
    const caller = 'view';
    const { store, window } = this;
    if (window === undefined) return store.read('eval');
    requireShown(caller, window, store);
    return store.readWindow?.(caller, window) ?? shown(caller, store.read(caller), window);
  }
}

function windowOn(caller: string, view: View, window: Window): Window {
  return narrowed(window, (storage: Strided): Strided => seenThrough(caller, view, storage));
}

/** A transpose keeps its structure, and any other view is sparse. */
function shown(caller: string, whole: Stored, window: Window): Stored {
  return isTransposingWindow(window, whole) ? transposedStored(whole) : entriesIn(caller, whole, window);
}
