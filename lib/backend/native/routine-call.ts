import type { TypedArray } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import {
  routineFrame as frame,
  putOperand,
  type RoutineCall,
  type RoutineName,
} from '../compiled/routine-call.ts';
import { threadCount } from '../threads.ts';
import type { Addon } from './addon.ts';
import { translate } from './refusal.ts';

/** The way into the routine `name` on the kernels of `addon.targets[target]`. A call allocates nothing. */
export function bindRoutine(addon: Addon, target: number, name: RoutineName): RoutineCall {
  const code = addon.routines.indexOf(name);
  return (a, b, c, d, e, f, more) => {
    frame[0] = target;
    frame[1] = code;
    frame[2] = threadCount();
    // A call that is written out skips the engine's general and slower way into native code.
    try {
      if (!b) addon.runRoutine(frame, put(0, a));
      else if (!c) addon.runRoutine(frame, put(0, a), put(1, b));
      else if (!d) addon.runRoutine(frame, put(0, a), put(1, b), put(2, c));
      else if (!e) addon.runRoutine(frame, put(0, a), put(1, b), put(2, c), put(3, d));
      else if (!f) addon.runRoutine(frame, put(0, a), put(1, b), put(2, c), put(3, d), put(4, e));
      else if (!more)
        addon.runRoutine(frame, put(0, a), put(1, b), put(2, c), put(3, d), put(4, e), put(5, f));
      else addon.runRoutine(frame, ...[a, b, c, d, e, f, ...more].map((operand, i) => put(i, operand)));
    } catch (error) {
      throw translate(error);
    }
    return frame[0];
  };
}

/** Describes an operand in the frame, and gives its memory. */
function put(index: number, operand: Strided): TypedArray {
  putOperand(index, operand);
  return operand.memory.data;
}
