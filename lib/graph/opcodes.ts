import { OPERATIONS, type OperationName } from './operations.ts';
import { REDUCERS, type ReducerName } from './reducers.ts';

/** Anything computed element by element. `cast` and `where` stand apart because their operands differ in dtype. */
export type ElementwiseName = OperationName | 'cast' | 'where';

/** The name of any instruction. */
export type InstructionName = ElementwiseName | ReducerName;

/** Every instruction, in the order of its opcode. (The casts restore the key types that `Object.keys` drops.) */
export const INSTRUCTIONS: readonly InstructionName[] = [
  ...(Object.keys(OPERATIONS) as OperationName[]),
  'cast',
  'where',
  ...(Object.keys(REDUCERS) as ReducerName[]),
];
