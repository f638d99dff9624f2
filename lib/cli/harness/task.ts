import { isFloat32Array, isFloat64Array } from '../../core/builtins.ts';

/** The arrays that tasks compute on. */
export type NumericArray =
  Float64Array | Float32Array | Int8Array | Int16Array | Int32Array | BigInt64Array | Uint8Array;

/** A task's arrays, by name. */
export type Operands = Readonly<Record<string, NumericArray>>;

/** What a call computes: a scalar, an array, or a container of one. */
export type Outcome =
  | number
  | bigint
  | boolean
  | NumericArray
  | { readonly re: number; readonly im: number }
  | { readonly data: ArrayLike<number | bigint> }
  | { to1DArray(): number[] };

/** The call that is timed. */
export type Call = () => Outcome;

/** An `async` function, which is timed until its promise settles. */
export type AsyncCall = () => Promise<Outcome>;

/** One computation of one size, as Lanewise and a plain loop would write it. */
export interface Task<A extends Operands = Operands> {
  /** Makes the same arrays at every call. When only the values are checked, it may make small ones. */
  operands(isOnlyChecked?: boolean): A;
  lanewise(operands: A): Call | AsyncCall;
  loop?(operands: A): Call;
}

/** The numbers of an outcome, with a complex one as two. */
export function valuesOf(outcome: Outcome): Float64Array {
  if (typeof outcome !== 'object') return Float64Array.of(Number(outcome));
  if ('to1DArray' in outcome) return Float64Array.from(outcome.to1DArray());
  if ('re' in outcome) return Float64Array.of(outcome.re, outcome.im);
  const values: ArrayLike<number | bigint> = 'data' in outcome ? outcome.data : outcome;
  if (isFloat64Array(values)) return values;
  return isFloat32Array(values) ? new Float64Array(values) : Float64Array.from(values, Number);
}
