import { join } from 'node:path';
import { withBodies } from './bodies.ts';
import { entries, familyHeader, kernelBodies, limits } from './cpp.ts';
import { fuzzerForms } from './fuzzer-forms.ts';
import { readRoutines } from './records.ts';
import { declarations, jsRoutines, nativeRoutines, wasmRoutines } from './typescript.ts';

/** The text of each file that follows from the records of the package at `root`, by path. C++ goes under `out`. */
export function generatedFiles(root: string, out: string): Map<string, string> {
  const routines = withBodies(readRoutines(join(root, 'src/routines')), root);
  const typescript = (folder: string): string => join(root, 'lib/backend', folder, 'routines.generated.ts');
  const cpp = (name: string): string => join(out, 'lanewise', `${name}.h`);
  const families = [...new Set(routines.map(({ family }) => family))];
  return new Map([
    [typescript('common'), declarations(routines)],
    [typescript('js'), jsRoutines(routines)],
    [typescript('native'), nativeRoutines(routines)],
    [typescript('wasm'), wasmRoutines(routines)],
    [cpp('kernel_bodies'), kernelBodies(routines)],
    [cpp('routine_entries'), entries(routines)],
    [cpp('routine_forms'), fuzzerForms(routines)],
    [cpp('routine_limits'), limits(routines)],
    ...families.map((name): [string, string] => [
      cpp(`routines/${name}`),
      familyHeader(routines.filter(({ family }) => family === name)),
    ]),
  ]);
}
