import { slotsOf } from '../../core/bands.ts';
import { requireSameShape } from '../../core/shape.ts';
import { isStored, type Store } from '../../core/store.ts';
import { layout } from '../../core/strided.ts';
import { requireShown, type Window, wholeWindow } from '../../core/window.ts';
import { cast } from '../../graph/conversion.ts';
import { storedIn } from '../../graph/formulas.ts';
import { arrayNode, type Node } from '../../graph/node.ts';
import { newValues } from '../../sparse/values.ts';
import { requireDenseRoom } from '../dense-room.ts';
import { store } from '../evaluate.ts';
import { readSparsely, toCompressed } from './evaluate.ts';
import { storeStructured } from './structured-assign.ts';

/** Stores `source` in a packed or sparse container, or in what `shown` shows of it, as if it were evaluated first. */
export function storeInto(caller: string, target: Store, shown: Window | undefined, source: Node): void {
  if (source.shape !== undefined) requireSameShape(caller, shown ?? target, source.shape);
  const elements = converted(caller, source, target);
  const write = (formula: Node): void => writeEvaluated(caller, target, shown, formula);
  if (target.kind === 'structured' && shown === undefined) storeStructured(caller, target, elements, write);
  else write(elements);
}

/** `source` as a store into `target` converts it. A packed container may lie over a Uint8ClampedArray. */
function converted(caller: string, source: Node, target: Store): Node {
  const storage = target.kind === 'structured' ? target.read(caller) : undefined;
  if (storage?.kind === 'structured') return storedIn(caller, source, slotsOf(storage));
  return cast(caller, source, target.dtype);
}

function writeEvaluated(caller: string, target: Store, shown: Window | undefined, source: Node): void {
  let elements = source;
  if (source.shape === undefined) {
    const value = newValues(caller, target.dtype, 1);
    store(caller, value, elements);
    elements = arrayNode(layout(value, shown ?? target, 0, 0, 0));
  }
  const storage = readSparsely(caller, elements);
  // A callback in the formula may have resized the target.
  const window = shown ?? wholeWindow(target);
  requireShown(caller, window, target);
  requireSameShape(caller, window, storage);
  if (isStored(storage)) {
    target.write(caller, window, toCompressed(caller, storage));
  } else {
    requireDenseRoom(caller, window, storage.memory.size);
    target.write(caller, window, storage);
  }
}
