import type { Strided } from '../core/strided.ts';
import type { Program } from './program.ts';
import type { Routines } from './routines.ts';

/** Every back end's name, in order of preference. */
export const BACKEND_NAMES = ['avx512', 'avx2', 'sse', 'neon', 'scalar', 'wasm', 'js'] as const;

/** The name of a back end. `scalar` is native code without a vector extension. */
export type BackendName = (typeof BACKEND_NAMES)[number];

/** A program made ready for one back end. */
export interface Executable {
  /**
   * Runs the program. The caller has checked that `arrays` are live, agree in shape within each pass, and do not
   * overlap the target in a way that matters. `cells` holds the input cells, and its first cell gets the result.
   */
  run(arrays: readonly Strided[], cells: Float64Array): void;
}

/** What the planner needs from a way of computing. */
export interface Backend {
  readonly name: BackendName;
  readonly native: boolean;
  readonly routines: Routines;
  prepare(program: Program): Executable;
}
