// Routines as a graph holds them: work on whole arrays that cannot be fused, such as `filter` or a user's callback.
import type { Shape } from '../core/shape.ts';
import type { NonDense } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import type { View } from '../core/view.ts';
import type { Node } from './node.ts';

/**
 * Gives the storage for a result, which may hold anything: the target of the assignment under way, or else contiguous
 * memory. So it is called only once nothing more can fail, and every element is then written.
 */
export type Placement = (shape: Shape) => Strided;

/**
 * How a routine takes an operand: in dense memory, in a dense copy that it may overwrite, or as a bound formula
 * that it fuses or only measures.
 */
export type OperandForm = 'dense' | 'copy' | 'formula';

/** What the planner knows of a routine. */
export interface Routine {
  readonly name: string;
  /** The form of each operand. Those past the end of the list are dense. */
  readonly takes?: readonly OperandForm[];
  /** Whether the result is packed or sparse. */
  readonly isNonDense?: boolean;
  /** Whether the result may share an operand's memory, and so has to be copied for a caller. */
  readonly isView?: boolean;
  /** The view that it takes of its one operand, if that is all that it does. */
  readonly view?: View;
  /** A routine without one runs on the thread that built it. */
  recipe?: Recipe;
  /** Whether it can write straight into `target` while it reads `operands`. Without this it never does. */
  canWrite?(target: Strided, operands: readonly Node[]): boolean;
  run(operands: readonly Node[], place: Placement): Strided | NonDense;
  /** As `run`, a little at a time, for a dense routine without a recipe. It may overwrite its operands. */
  slices?(operands: readonly Strided[]): Generator<void, Strided>;
}

/** Data from which another thread makes the same routine, since code cannot be sent to it. */
export interface Recipe {
  readonly maker: string;
  readonly args: readonly unknown[];
}

const makers = new Map<string, (...args: never) => Routine>();

/** `make`, with a recipe on each routine that it makes. Its arguments must survive a structured clone. */
export function serializable<Args extends unknown[]>(
  maker: string,
  make: (...args: Args) => Routine,
): (...args: Args) => Routine {
  const withRecipe = (...args: Args): Routine => {
    const routine = make(...args);
    routine.recipe = { maker, args };
    return routine;
  };
  makers.set(maker, withRecipe);
  return withRecipe;
}

/** The routine that `recipe` describes. */
export function routineFrom({ maker, args }: Recipe): Routine {
  const make = makers.get(maker);
  if (make === undefined) throw new Error(`there is no routine "${maker}"`);
  return Reflect.apply(make, undefined, args);
}
