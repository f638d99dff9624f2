import type { TypedArray } from '../../core/dtype.ts';
import { packageFile, requireFromPackage } from '../../core/package-files.ts';
import type { BackendName, WholeOperand } from '../common/backend.ts';
import type { Failure } from '../common/failure.ts';
import type { ProgramCache } from '../compiled/program-cache.ts';
import { diagnose } from './diagnosis.ts';
import { withLibcKnown } from './loader-variables.ts';

/** What binding/ exports. Each function checks its own arguments, and throws an error with a `code`. */
export interface Addon {
  /** The instruction sets that this CPU and system can run, widest first. */
  readonly targets: readonly BackendName[];
  /** How many programs the addon holds at once. */
  readonly cacheSize: number;
  /** What they are. Lanewise adds this, since its copies in one thread, such as two bundles, share one addon. */
  cache?: ProgramCache;
  /** Checks an encoded program, links it to the kernels of `targets[target]`, and keeps it in `entry`. */
  load(entry: number, target: number, words: Int32Array): void;
  /** Runs the program that `frame` names, on arrays given one by one or as one list. */
  run(frame: Float64Array, ...arrays: TypedArray[] | [TypedArray[]]): void;
  /** The names of the routines, by their codes. */
  readonly routines: readonly string[];
  /** Runs the routine that `frame` names, on the arrays that it describes, and leaves its results in `frame`. */
  runRoutine(frame: Float64Array, ...arrays: (TypedArray | undefined)[]): void;
  /** As `Executable.runWhole`. The header is `entry * MAX_THREADS + threads - 1`. */
  runWhole(header: number, ...operands: WholeOperand[]): number | undefined;
  /** Readies new memory for its first use, and gives the distance in bytes to its first 2 MiB boundary. */
  prepareMemory(memory: TypedArray): number;
  /** Calls `fn` in the default floating-point mode, in which the functions above compute, and gives its value. */
  inDefaultFloatMode<T>(this: void, fn: () => T): T;
}

/** The addon, or why there is none. */
export interface LoadResult {
  readonly addon?: Addon;
  readonly failure?: Failure;
}

let result: LoadResult | undefined;

/** Loads the prebuild for this platform, once. */
export function loadAddon(): LoadResult {
  result ??= attemptLoad();
  return result;
}

function attemptLoad(): LoadResult {
  try {
    const load = withLibcKnown((): ((packageRoot: string) => Addon) => requireFromPackage('node-gyp-build'));
    return { addon: load(packageFile()) };
  } catch (error) {
    return { failure: diagnose(error) };
  }
}
