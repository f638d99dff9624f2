import { DTYPE_NAMES, type TypedArray } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Routines, SearchName } from '../routines.ts';
import { threadCount } from '../threads.ts';
import type { Addon } from './addon.ts';
import { translate } from './refusal.ts';

/** A frame is the target, the routine and the thread count, then the numbers, then each operand's dtype and layout. */
const HEADER_WORDS = 3;
const NUMBER_WORDS = 12;
const OPERAND_WORDS = 6;
const MAX_OPERANDS = 9;

const frame = new Float64Array(HEADER_WORDS + NUMBER_WORDS + OPERAND_WORDS * MAX_OPERANDS);

const DTYPE_CODES = Object.fromEntries(DTYPE_NAMES.map((name, code) => [name, code]));

/** The scalars and flags of the next call. A routine that takes some sets them all just before it. */
export const routineNumbers = frame.subarray(HEADER_WORDS, HEADER_WORDS + NUMBER_WORDS);

/** Runs a native routine on the operands before the first that is missing, and gives its result, or 0. */
export type RoutineCall = (
  a: Strided,
  b?: Strided,
  c?: Strided,
  d?: Strided,
  e?: Strided,
  f?: Strided,
  more?: readonly Strided[],
) => number;

/** The way into the routine `name` on the kernels of `addon.targets[target]`. A call allocates nothing. */
export function bindRoutine(addon: Addon, target: number, name: keyof Routines | SearchName): RoutineCall {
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
  const at = HEADER_WORDS + NUMBER_WORDS + OPERAND_WORDS * index;
  frame[at] = DTYPE_CODES[operand.dtype];
  frame[at + 1] = operand.offset;
  frame[at + 2] = operand.rows;
  frame[at + 3] = operand.cols;
  frame[at + 4] = operand.rowStride;
  frame[at + 5] = operand.colStride;
  return operand.memory.data;
}
