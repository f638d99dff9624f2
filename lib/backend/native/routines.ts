import { DTYPE_NAMES } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Routines } from '../routines.ts';
import type { Addon } from './addon.ts';
import { translate } from './refusal.ts';

/** A frame starts with the target and the routine. Then each operand has a dtype and a layout. */
const HEADER_WORDS = 2;
const OPERAND_WORDS = 6;
const MAX_OPERANDS = 4;

const frame = new Float64Array(HEADER_WORDS + OPERAND_WORDS * MAX_OPERANDS);

/** The routines on the kernels of `addon.targets[target]`. */
export function nativeRoutines(addon: Addon, target: number): Routines {
  const routine =
    (name: keyof Routines) =>
    (...operands: Strided[]): void => {
      frame[0] = target;
      frame[1] = addon.routines.indexOf(name);
      operands.forEach(describeOperand);
      try {
        addon.runRoutine(frame, ...operands.map(({ memory }) => memory.data));
      } catch (error) {
        throw translate(error);
      }
    };
  return { filter: routine('filter'), take: routine('take'), cumsum: routine('cumsum') };
}

function describeOperand({ dtype, offset, rows, cols, rowStride, colStride }: Strided, index: number): void {
  const words = [DTYPE_NAMES.indexOf(dtype), offset, rows, cols, rowStride, colStride];
  frame.set(words, HEADER_WORDS + OPERAND_WORDS * index);
}
