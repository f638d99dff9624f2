// The nodes through which packed and sparse storage enters a formula.

import type { DType } from '../../core/dtype.ts';
import { isKnown, type Shape } from '../../core/shape.ts';
import type { Store, Stored } from '../../core/store.ts';
import { transposedStored } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import { isTransposingWindow, narrowed, requireShown, type Window, wholeWindow } from '../../core/window.ts';
import { type Node, type StoredRules, type StoredStage, shapeOf, stageNode } from '../../graph/node.ts';
import { entriesIn } from '../../sparse/windows.ts';
import { densify, densifyStructured } from './densify.ts';
import { foldStored } from './folds.ts';
import { formOf } from './form.ts';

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
export function storedNode(
  { name, read, isSettled, isNew }: Omit<StoredStage, 'rules'>,
  dtype: DType,
  shape: Shape,
  operands: readonly Node[],
): Node {
  return stageNode({ name, rules: RULES, read, isSettled, isNew }, dtype, shape, operands);
}

/** A node for storage that has been read already. */
export function snapshotNode(stored: Stored): Node {
  return storedNode({ name: stored.kind, read: () => stored, isSettled: true }, stored.dtype, stored, []);
}

/** A node that reads a container, or what `window` shows of it, when it is evaluated. */
export function storeNode(store: Store, window?: Window): Node {
  return stageNode(new StoreStage(store, window), store.dtype, window ?? store, []);
}

/** A view of the result of a packed or sparse stage, of the given shape. */
export function viewOfStored(
  name: string,
  input: Node,
  shape: Shape,
  view: (storage: Strided) => Strided,
): Node {
  if (input.kind === 'stage' && input.detail instanceof StoreStage) {
    const { store, window } = input.detail;
    return storeNode(store, narrowed(window ?? wholeWindow(store), view));
  }
  const read = ([operand]: readonly Node[]): Stored => {
    const whole = readStage(operand);
    return shown(name, whole, narrowed(wholeWindow(whole), view));
  };
  const known = isKnown(shapeOf(input)) ? narrowed(wholeWindow(shapeOf(input)), view) : shape;
  return input.operands.length === 0
    ? snapshotNode(read([input]))
    : storedNode({ name, read }, input.dtype, known, [input]);
}

/** What a packed or sparse stage without operands holds. */
export function readStage(node: Node): Stored {
  if (node.kind !== 'stage' || node.detail.read === undefined)
    throw new Error('not a packed or sparse stage');
  return node.detail.read([]);
}

/** The stage that reads a container. */
export class StoreStage {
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

/** A transpose keeps its structure, and any other view is sparse. */
function shown(caller: string, whole: Stored, window: Window): Stored {
  return isTransposingWindow(window, whole) ? transposedStored(whole) : entriesIn(caller, whole, window);
}
