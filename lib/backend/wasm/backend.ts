import type { Backend } from '../common/backend.ts';
import { WasmExecutable } from './executable.ts';
import type { Engine } from './instance.ts';
import { makeResident } from './resident.ts';
import { wasmRoutines } from './routines.generated.ts';

/** The back end on the WebAssembly module. */
export function wasmBackend(engine: Engine): Backend {
  return {
    name: 'wasm',
    native: false,
    routines: wasmRoutines(engine),
    prepare: (program) => new WasmExecutable(engine, program),
    makeResident: (x) => makeResident(engine, x),
  };
}
