// Views of structured and sparse storage.

import { isKnown, type Shape } from '../core/shape.ts';
import type { NonDense } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { seenThrough, type View } from '../core/view.ts';
import { isTransposingWindow, narrowed, requireShown, type Window, wholeWindow } from '../core/window.ts';
import { readWindow } from '../dispatch/read.ts';
import { containerNode, type Node, routineNode, shapeOf, storageNode } from '../graph/node.ts';
import { type Routine, serializable } from '../graph/routine.ts';

/** A view of up to this many elements is read in about a millisecond. */
const QUICK_VIEW = 2 ** 14;

/** A view of the given shape, of a non-dense node that is not element-wise. */
export function viewOfNonDense(name: string, input: Node, shape: Shape, view: View): Node {
  if (input.kind === 'container') {
    const { store, window } = input.detail;
    return containerNode(store, windowOn(name, view, window ?? wholeWindow(store)));
  }
  if (input.kind === 'nonDense') return storageNode(partOf(name, input.detail, view));
  const known = isKnown(shapeOf(input)) ? windowOn(name, view, wholeWindow(shapeOf(input))) : shape;
  return routineNode(windowRoutine(name, view), input.dtype, known, [input]);
}

/** `node`; or, if it is a view whose entries are slow to find, a routine that finds them in the whole container. */
export function withViewApart(caller: string, node: Node): Node {
  if (node.kind !== 'container') return node;
  const { store, window } = node.detail;
  if (window === undefined || window.rows * window.cols <= QUICK_VIEW || isTransposingWindow(window, store))
    return node;
  requireShown(caller, window, store);
  return routineNode(windowRoutine('view', window), node.dtype, window, [containerNode(store)]);
}

const windowRoutine = serializable(
  'window',
  (name: string, part: Window | View): Routine => ({
    name,
    takes: ['formula'],
    isNonDense: true,
    // The operand is not element-wise, so once it is bound it is storage.
    run: ([whole]: readonly Node[]): NonDense => partOf(name, whole.detail as NonDense, part),
  }),
);

function partOf(caller: string, whole: NonDense, part: Window | View): NonDense {
  return readWindow(caller, whole, 'kind' in part ? windowOn(caller, part, wholeWindow(whole)) : part);
}

function windowOn(caller: string, view: View, window: Window): Window {
  return narrowed(window, (storage: Strided): Strided => seenThrough(caller, view, storage));
}
