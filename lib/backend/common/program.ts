import type { DType } from '../../core/dtype.ts';
import type { InstructionName } from '../../graph/opcodes.ts';

/** Where a value lives: in a tile-sized register, in one of the caller's arrays, or in a scalar slot. */
export const SPACES = ['register', 'array', 'slot'] as const;

/** An operand or a destination. */
export interface Location {
  readonly space: (typeof SPACES)[number];
  readonly index: number;
  readonly dtype: DType;
}

/** `destination = name(...sources)` for every element. A reducer writes a slot; or else an array whose
 * column stride is 0, and then it reduces each row by itself. */
export interface Instruction {
  readonly name: InstructionName;
  readonly destination: Location;
  readonly sources: readonly Location[];
}

/**
 * One sweep over arrays of equal shape, a tile at a time. A pass without arrays computes on slots, once.
 * No register outlives its pass.
 */
export interface Pass {
  /** The pass has the arrays from `firstArray` to below `firstArray + arrayCount`, and no other pass has them. */
  readonly firstArray: number;
  readonly arrayCount: number;
  readonly instructions: readonly Instruction[];
}

/** A whole formula, free of addresses, lengths and scalar values. Every back end runs these. */
export interface Program {
  /** The dtype of each array. Only the last instruction writes an array, and that array is the last. */
  readonly arrays: readonly DType[];
  /** The dtype of each slot. The caller fills the first `inputSlots`. */
  readonly slots: readonly DType[];
  readonly inputSlots: number;
  /** The slot that holds the formula's value, or -1 if the formula writes an array. */
  readonly resultSlot: number;
  readonly registers: number;
  readonly passes: readonly Pass[];
}
