// How a call of a routine is written down for compiled code.
import { DTYPE_NAMES } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Routines, SearchName } from '../routines.ts';

/** A frame is the target, the routine and the thread count, then the numbers, then each operand's dtype and layout. */
const HEADER_WORDS = 3;
const NUMBER_WORDS = 12;
const OPERAND_WORDS = 6;
const MAX_OPERANDS = 9;

/** The frame of the next call. */
export const routineFrame = new Float64Array(HEADER_WORDS + NUMBER_WORDS + OPERAND_WORDS * MAX_OPERANDS);

const DTYPE_CODES = Object.fromEntries(DTYPE_NAMES.map((name, code) => [name, code]));

/** The scalars and flags of the next call. A routine that takes some sets them all just before it. */
export const routineNumbers = routineFrame.subarray(HEADER_WORDS, HEADER_WORDS + NUMBER_WORDS);

/** Runs a compiled routine on the operands before the first that is missing, and gives its result, or 0. */
export type RoutineCall = (
  a: Strided,
  b?: Strided,
  c?: Strided,
  d?: Strided,
  e?: Strided,
  f?: Strided,
  more?: readonly Strided[],
) => number;

/** The name of a routine in src/routines. */
export type RoutineName = keyof Routines | SearchName;

/** Gives the way into a routine. */
export type Bind = (name: RoutineName) => RoutineCall;

/** Describes an operand in the frame. */
export function putOperand(index: number, operand: Strided): void {
  const at = HEADER_WORDS + NUMBER_WORDS + OPERAND_WORDS * index;
  routineFrame[at] = DTYPE_CODES[operand.dtype];
  routineFrame[at + 1] = operand.offset;
  routineFrame[at + 2] = operand.rows;
  routineFrame[at + 3] = operand.cols;
  routineFrame[at + 4] = operand.rowStride;
  routineFrame[at + 5] = operand.colStride;
}
