import type { Call, Operands, Task } from '#harness';
import type { LibraryName, MathJs, MlMatrix, NumpyTs, Simsimd, Tfjs } from '../peers/libraries.ts';
import type { NumpyCode } from '../peers/python.ts';

/** One computation, as each contender would write it. */
export interface Workload<A extends Operands = Operands> extends Task<A> {
  'numpy-ts'?(operands: A, np: NumpyTs): Call;
  'ml-matrix'?(operands: A, ml: MlMatrix): Call;
  'tfjs-wasm'?(operands: A, tf: Tfjs): Call;
  mathjs?(operands: A, math: MathJs): Call;
  simsimd?(operands: A, simsimd: Simsimd): Call;
  gcc?(operands: A): Call;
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
  readonly runner: 'lanewise' | 'loop' | 'numpy' | 'gcc' | LibraryName;
  readonly workload: Workload;
  readonly threads?: number;
  /** The least that this side's time, divided by that of the row's first side, should be. */
  readonly target?: number;
}

/** A side's best time for one call. */
export interface Timing {
  readonly side: Side;
  readonly seconds: number;
}

/** A row of a table. Its first side is the subject, with which the others are compared. */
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
  /** Slow rows that `--seconds 0` leaves out, because a smaller row has the same contenders' code. */
  readonly onlyTimed?: readonly string[];
  /** Whether its rows get four times the usual seconds, as their code or their memory is slow to warm up. */
  readonly isSlowToWarmUp?: boolean;
  /** Whether Python reuses the memory that it frees, so that its times have no page faults. */
  readonly keepsNumpyHeap?: boolean;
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
