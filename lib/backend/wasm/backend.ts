import { LanewiseError } from '../../core/errors.ts';
import type { Backend, Executable } from '../backend.ts';
import { compiledMultiply } from '../compiled/products.ts';
import type { Bind } from '../compiled/routine-call.ts';
import { type CompiledRoutines, compiledRoutines, compiledSearches } from '../compiled/routines.ts';
import { jsRoutines } from '../js/routines.ts';
import type { Program } from '../program.ts';
import { bandRoutines } from '../structured-product.ts';
import { WasmExecutable } from './executable.ts';
import type { Engine } from './instance.ts';
import { matricesInPanels } from './matrices.ts';
import { inBlocks } from './products.ts';
import { bindRoutine } from './routine-call.ts';
import { searchesInPieces, vectorsInPieces } from './vectors.ts';

/** The back end on the WebAssembly module. */
export function wasmBackend(engine: Engine): Backend {
  const bind: Bind = (name) => bindRoutine(engine, name);
  const prepare = (program: Program): Executable => new WasmExecutable(engine, program);
  const searches = searchesInPieces(compiledSearches(bind));

  const compiled = compiledRoutines(bind);
  const multiplyTriangle = compiledMultiply(bindRoutine(engine, 'multiply', ['update']));
  const staged = withFallback({
    ...compiled,
    multiply: (job) => (job.triangle ? multiplyTriangle(job) : compiled.multiply(job)),
  });
  const kernels = {
    ...staged,
    ...vectorsInPieces(staged, searches, prepare),
    ...matricesInPanels(staged),
    multiply: inBlocks(staged.multiply),
    // Copying rows in and out costs more than exchanging them where they are.
    swapRows: jsRoutines.swapRows,
  };
  const routines = { ...kernels, ...bandRoutines(kernels, kernels.multiply) };
  return { name: 'wasm', native: false, routines, searches, prepare };
}

/** The same routines, each of which hands a call that the module has no room for to its js version. */
function withFallback(routines: CompiledRoutines): CompiledRoutines {
  const guarded = { ...routines };
  for (const [name, routine] of Object.entries(routines)) {
    Reflect.set(guarded, name, (...args: unknown[]): unknown => {
      try {
        return Reflect.apply(routine, undefined, args);
      } catch (error) {
        if (!(error instanceof LanewiseError && error.code === 'LIMIT')) throw error;
        return Reflect.apply(Reflect.get(jsRoutines, name), undefined, args);
      }
    });
  }
  return guarded;
}
