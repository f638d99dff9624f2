// Where the parameters of a routine lie in the frame of a call: after the header, six words for each array, and then
// the scalars. The results overwrite the frame from its start.
import { isList, type List, type Parameter, type Routine } from './records.ts';

/** The target, the routine's code and the thread count. */
export const HEADER_WORDS = 3;
/** An array's dtype, offset, rows, columns and two strides. */
export const OPERAND_WORDS = 6;

/** A parameter with the indices of its first array and its first scalar word. */
export interface Placed extends Parameter {
  readonly operand: number;
  readonly scalar: number;
}

/** A list with the index of the scalar word for its length, and the parameters of each item. */
export interface PlacedList extends List {
  readonly scalar: number;
  readonly items: readonly (readonly Placed[])[];
}

/** The layout of a routine's frame. */
export interface Frame {
  readonly parameters: readonly (Placed | PlacedList)[];
  readonly operands: number;
  readonly scalars: number;
  readonly firstScalar: number;
  readonly words: number;
}

/** Lays out the parameters of a routine in their order. */
export function frameOf(routine: Routine): Frame {
  let [operands, scalars] = [0, 0];
  const place = (parameter: Parameter): Placed => {
    const placed = { ...parameter, operand: operands, scalar: scalars };
    operands += parameter.kind.arrays.length;
    scalars += parameter.kind.scalars.length;
    return placed;
  };
  const parameters = routine.parameters.map((each): Placed | PlacedList =>
    isList(each)
      ? { ...each, scalar: scalars++, items: Array.from({ length: each.most }, () => each.of.map(place)) }
      : place(each),
  );
  const firstScalar = HEADER_WORDS + OPERAND_WORDS * operands;
  const words = Math.max(firstScalar + scalars, Object.keys(routine.results).length);
  return { parameters, operands, scalars, firstScalar, words };
}
