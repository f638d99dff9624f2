// Turns a function that is written for both precisions into a routine with a name.
import { type Floats, Reader } from './reader.ts';

type Narrowed<T, V> = T extends Floats ? V : T;

/** A function on arrays of either precision, as one on arrays of the type `V` alone. */
export type Variant<V, Args extends unknown[], Result> = (
  ...args: { [K in keyof Args]: Narrowed<Args[K], V> }
) => Narrowed<Result, V>;

/** A routine, with the variant that takes offsets. */
export type Routine<V, Plain extends unknown[], WithOffsets extends unknown[], Result> = Variant<
  V,
  Plain,
  Result
> & {
  /** The same with an offset for each array, and two strides in place of an order and a leading dimension. */
  readonly ndarray: Variant<V, WithOffsets, Result>;
};

/** A routine that gives a few numbers in a new array. */
export type Maker<V, Plain extends unknown[], WithTarget extends unknown[]> = Variant<V, Plain, Floats> & {
  /** The same, into `out` with a stride and an offset. */
  readonly assign: Variant<V, WithTarget, Floats>;
};

/** The reader of a routine on Float64Arrays. */
export function double(name: string): Reader<Float64Array> {
  return new Reader<Float64Array>(name, 'float64', Float64Array);
}

/** The reader of a routine on Float32Arrays. */
export function single(name: string): Reader<Float32Array> {
  return new Reader<Float32Array>(name, 'float32', Float32Array);
}

/** Binds both variants of a routine to its reader. */
export function routine<V extends Floats, P extends unknown[], Q extends unknown[], R>(
  on: Reader<V>,
  plain: (on: Reader, ...args: P) => R,
  ndarray: (on: Reader, ...args: Q) => R,
): Routine<V, P, Q, R> {
  return Object.assign(bound(on, plain), { ndarray: bound(on, ndarray) });
}

/** As {@link routine}, for a layout that serves both a product and a solve. */
export function withAction<Action, V extends Floats, P extends unknown[], Q extends unknown[], R>(
  action: Action,
  on: Reader<V>,
  plain: (action: Action, on: Reader, ...args: P) => R,
  ndarray: (action: Action, on: Reader, ...args: Q) => R,
): Routine<V, P, Q, R> {
  return routine(on, plain.bind(undefined, action), ndarray.bind(undefined, action));
}

/** As {@link routine}, for one whose second variant writes into the caller's array. */
export function assigning<V extends Floats, P extends unknown[], Q extends unknown[]>(
  on: Reader<V>,
  plain: (on: Reader, ...args: P) => Floats,
  assign: (on: Reader, ...args: Q) => Floats,
): Maker<V, P, Q> {
  return Object.assign(bound(on, plain), { assign: bound(on, assign) });
}

function bound<V extends Floats, P extends unknown[], R>(
  on: Reader<V>,
  fn: (on: Reader, ...args: P) => R,
): Variant<V, P, R> {
  const named: unknown = Object.defineProperty(fn.bind(undefined, on), 'name', { value: on.caller });
  // The reader refuses arrays of the other precision, and the one that comes back was given or was made by it.
  return named as Variant<V, P, R>;
}
