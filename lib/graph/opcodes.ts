import { OPERATIONS, type OperationName } from './operations.ts';

/** Anything computed element by element. `cast` and `where` stand apart because their operands differ in dtype. */
export type ElementwiseName = OperationName | 'cast' | 'where';

/** The folds that back ends implement. Every public reduction is a formula over these. */
export const REDUCERS = [
  /** Floats in the fixed pairwise order; 64-bit integers with wrapping. */
  'sum',
  /** As `sum`, of the rounded products of two float operands. */
  'dot',
  /** As `sum` for float64, with each rounding error carried along. */
  'compensatedSum',
  'min',
  'max',
  /** The index of the first smallest element, or of the first NaN. */
  'argmin',
  'argmax',
  /** How many bools are true. */
  'count',
  /** The index of the first true bool, or -1. */
  'first',
  'last',
] as const;

/** The name of a fold in {@link REDUCERS}. */
export type ReducerName = (typeof REDUCERS)[number];

/** The name of any instruction. */
export type InstructionName = ElementwiseName | ReducerName;

/** Every instruction, in the order of its opcode. (The cast restores the key type that `Object.keys` drops.) */
export const INSTRUCTIONS: readonly InstructionName[] = [
  ...(Object.keys(OPERATIONS) as OperationName[]),
  'cast',
  'where',
  ...REDUCERS,
];

/** Whether `name` folds its operands to one value. */
export function isReducer(name: InstructionName): name is ReducerName {
  return REDUCERS.some((reducer) => reducer === name);
}

/** Whether the fold has no value for no elements. */
export function needsElements(name: InstructionName): boolean {
  return name === 'min' || name === 'max' || name === 'argmin' || name === 'argmax';
}

/** Whether the fold gives a position, and so depends on the order of the elements. */
export function givesIndex(name: InstructionName): boolean {
  return name === 'argmin' || name === 'argmax' || name === 'first' || name === 'last';
}
