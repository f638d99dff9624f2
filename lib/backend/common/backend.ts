import type { TypedArray } from '../../core/dtype.ts';
import type { Strided } from '../../core/strided.ts';
import type { Program } from './program.ts';
import type { Routines } from './routines.generated.ts';

/** Every back end's name, in order of preference. */
export const BACKEND_NAMES = ['avx512', 'avx2', 'sse', 'neon', 'scalar', 'wasm', 'js'] as const;

/** The name of a back end. `scalar` is native code without a vector extension. */
export type BackendName = (typeof BACKEND_NAMES)[number];

/** An array that is used from end to end, or the value of an input slot. */
export type WholeOperand = TypedArray | number;

/** A program made ready for one back end. */
export interface Executable {
  /**
   * Runs the program. The caller has checked that `arrays` are live, agree in shape within each pass, and do not
   * overlap the target in a way that matters. `slots` holds the input slots, and its first slot gets the result.
   */
  run(arrays: readonly Strided[], slots: Float64Array): void;
  /**
   * A quicker way in, for a program whose slots are all numbers: `operands` are its arrays and then its input slots.
   * Nothing need be checked first. It gives the result, or any number if there is none; or it does nothing and gives
   * undefined, as it must if the arrays are empty, differ in length or overlap in a way that matters.
   */
  runWhole(operands: readonly WholeOperand[]): number | undefined;
}

/** A copy of an array in a back end's own memory. */
export interface Resident {
  /** It can be used like any storage, but its `memory.data` must be read again after each call of the back end. */
  readonly storage: Strided;
  /** Writes its elements to the array that it was made from. */
  copyBack(): void;
  /** Frees it. Neither it nor its storage is used afterwards. */
  release(): void;
}

/** What the planner needs from a way of computing. */
export interface Backend {
  readonly name: BackendName;
  readonly native: boolean;
  readonly routines: Routines;
  prepare(program: Program): Executable;
  /**
   * Only a back end that copies the operands of each routine has this. It copies `x` once, to where routines use it in
   * place, or gives undefined if that memory is full. It suits a matrix that is being factored, or a plan's tables.
   */
  readonly makeResident?: (x: Strided) => Resident | undefined;
}
