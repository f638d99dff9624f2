import type { OperationName } from './operations.ts';

/** What the planner needs to know of a reducer. */
export interface Reducer {
  /** Whether it has no value for no elements. */
  readonly needsElements: boolean;
  /** Whether it gives a position, and so depends on the order of the elements. */
  readonly givesIndex: boolean;
  /** The element-wise operation that combines two partial results, if there is one. */
  readonly combiner: OperationName | undefined;
}

/** The reductions that back ends implement. Every public reduction is a formula over these. */
export const REDUCERS = {
  /** Floats in the fixed pairwise order; 64-bit integers with wrapping. */
  sum: { needsElements: false, givesIndex: false, combiner: 'add' },
  /** As `sum`, of the rounded products of two float operands. */
  dot: { needsElements: false, givesIndex: false, combiner: 'add' },
  /** As `sum` for float64, with each rounding error carried along. */
  compensatedSum: { needsElements: false, givesIndex: false, combiner: undefined },
  min: { needsElements: true, givesIndex: false, combiner: 'minimum' },
  max: { needsElements: true, givesIndex: false, combiner: 'maximum' },
  /** The index of the first smallest element, or of the first NaN. */
  argmin: { needsElements: true, givesIndex: true, combiner: undefined },
  argmax: { needsElements: true, givesIndex: true, combiner: undefined },
  /** How many bools are true. */
  count: { needsElements: false, givesIndex: false, combiner: 'add' },
  /** The index of the first true bool, or -1. */
  first: { needsElements: false, givesIndex: true, combiner: undefined },
  last: { needsElements: false, givesIndex: true, combiner: undefined },
} as const satisfies Record<string, Reducer>;

/** The name of a record in {@link REDUCERS}. */
export type ReducerName = keyof typeof REDUCERS;

/** Whether `name` is that of a reducer. */
export function isReducer(name: string): name is ReducerName {
  return Object.hasOwn(REDUCERS, name);
}
