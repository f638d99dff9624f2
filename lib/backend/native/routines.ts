import { DTYPE_NAMES } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Routines, Searches, SearchName } from '../routines.ts';
import type { Addon } from './addon.ts';
import { translate } from './refusal.ts';

/** A frame starts with the target and the routine. Then each operand has a dtype and a layout. */
const HEADER_WORDS = 2;
const OPERAND_WORDS = 6;
const MAX_OPERANDS = 4;

const frame = new Float64Array(HEADER_WORDS + OPERAND_WORDS * MAX_OPERANDS);

/** The routines on the kernels of `addon.targets[target]`. */
export function nativeRoutines(addon: Addon, target: number): Routines {
  const routine = binder(addon, target);
  return { filter: routine('filter'), take: routine('take'), cumsum: routine('cumsum') };
}

/** The searches on the kernels of `addon.targets[target]`. */
export function nativeSearches(addon: Addon, target: number): Searches {
  const routine = binder(addon, target);
  return {
    firstEqual: routine('firstEqual'),
    lastEqual: routine('lastEqual'),
    countEqual: routine('countEqual'),
    firstDescent: routine('firstDescent'),
    firstNaN: routine('firstNaN'),
    firstNonFinite: routine('firstNonFinite'),
  };
}

function binder(
  addon: Addon,
  target: number,
): (name: keyof Routines | SearchName) => (...operands: Strided[]) => void {
  return (name) =>
    (...operands) => {
      frame[0] = target;
      frame[1] = addon.routines.indexOf(name);
      operands.forEach(describeOperand);
      try {
        addon.runRoutine(frame, ...operands.map(({ memory }) => memory.data));
      } catch (error) {
        throw translate(error);
      }
    };
}

function describeOperand(operand: Strided, index: number): void {
  const at = HEADER_WORDS + OPERAND_WORDS * index;
  frame[at] = DTYPE_NAMES.indexOf(operand.dtype);
  frame[at + 1] = operand.offset;
  frame[at + 2] = operand.rows;
  frame[at + 3] = operand.cols;
  frame[at + 4] = operand.rowStride;
  frame[at + 5] = operand.colStride;
}
