import type { LibraryName, MathJs, MlMatrix, NumpyTs } from './peers/libraries.ts';

/** The arrays that workloads compute on. */
export type NumericArray =
  Float64Array | Float32Array | Int8Array | Int16Array | Int32Array | BigInt64Array | Uint8Array;

/** A workload's arrays, by the names that its NumPy code uses. */
export type Operands = Readonly<Record<string, NumericArray>>;

/** What a call computes: a scalar, an array, or a container of one. */
export type Outcome =
  | number
  | bigint
  | boolean
  | NumericArray
  | { readonly data: ArrayLike<number | bigint> }
  | { to1DArray(): number[] };

/** The call that is timed. */
export type Call = () => Outcome;

/** An `async` function, which is timed until its promise settles. */
export type AsyncCall = () => Promise<Outcome>;

/** Python, with NumPy as `np` and the operands as arrays. */
export interface NumpyCode {
  /** Runs once, untimed. */
  readonly setup?: string;
  /** The timed statements. The last is an expression that gives the result. */
  readonly timed: string;
  /** What is compared, as an expression in `result`, if not the result itself. It is not timed. */
  readonly compared?: string;
}

/** One computation, as each contender would write it. */
export interface Workload<A extends Operands = Operands> {
  /** Makes the same arrays at every call. When only the values are checked, it may make small ones. */
  operands(isOnlyChecked?: boolean): A;
  lanewise(operands: A): Call | AsyncCall;
  loop?(operands: A): Call;
  'numpy-ts'?(operands: A, np: NumpyTs): Call;
  'ml-matrix'?(operands: A, ml: MlMatrix): Call;
  mathjs?(operands: A, math: MathJs): Call;
  readonly numpy: NumpyCode;
}

/** Infers the operands' types within a workload, and hides them from outside. */
export function workload<A extends Operands>(definition: Workload<A>): Workload {
  return definition;
}

/** A contender at a workload. */
export interface Side {
  /** The heading of its column. */
  readonly label: string;
  readonly runner: 'lanewise' | 'loop' | 'numpy' | LibraryName;
  readonly workload: Workload;
  readonly threads?: number;
  /** The least that this side's time, divided by that of the row's first side, should be. */
  readonly target?: number;
}

/** A line of a table. Its first side is the subject, with which the others are compared. */
export interface Row {
  readonly name: string;
  readonly sides: readonly Side[];
}

/** A table. */
export interface Group {
  readonly name: string;
  readonly title: string;
  readonly rows: readonly Row[];
  /** The back end that the group is about, if it is about one. */
  readonly backend?: string;
  /** Whether its Python code imports SciPy. */
  readonly usesScipy?: boolean;
  /** If present the table ends with geometric means, which have these targets, by column. */
  readonly meanTargets?: Readonly<Record<string, number>>;
}

/** A row that sets Lanewise beside NumPy, and beside the plain loop if the workload has one. */
export function againstPeers(name: string, work: Workload, targets: { numpy?: number; loop?: number }): Row {
  const sides: Side[] = [{ label: 'Lanewise', runner: 'lanewise', workload: work }];
  if (work.loop) sides.push({ label: 'JS loop', runner: 'loop', workload: work, target: targets.loop });
  sides.push({ label: 'NumPy', runner: 'numpy', workload: work, target: targets.numpy });
  return { name, sides };
}
