// Finds the functions that records name, so that no list of them is kept by hand.
import { readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { filesUnder } from '../build/step.ts';
import { snakeCase } from '../operations/names.ts';
import type { Routine } from './records.ts';

/** A routine, and where its functions are. */
export interface Implemented extends Routine {
  /** Whether its C++ body is in src/kernels, and so is compiled for each target. */
  readonly isKernel: boolean;
  /** The file of lib/backend/js that has its TypeScript body. */
  readonly jsFile: string;
  /** The file of lib/backend/wasm that has the function named by `split.by`. */
  readonly splitFile?: string;
}

type Finder = (routine: Routine, what: string, definition: RegExp) => string;

/** Finds the bodies of `routines` in the package at `root`. Each must exist once. */
export function withBodies(routines: readonly Routine[], root: string): Implemented[] {
  const cpp = finderIn(root, 'src', '.cpp');
  const [js, wasm] = ['js', 'wasm'].map((name) => finderIn(root, `lib/backend/${name}`, '.ts'));
  const exported = (find: Finder, routine: Routine, name: string): string =>
    find(routine, `export function ${name}`, new RegExp(`^export function ${name}\\(`, 'm'));
  return routines.map((routine): Implemented => {
    const body = `run_${snakeCase(routine.name)}`;
    const by = routine.split?.by;
    return {
      ...routine,
      isKernel: cpp(routine, body, new RegExp(`^\\w[\\w: ]*\\b${body}\\(`, 'm')).startsWith('kernels/'),
      jsFile: exported(js, routine, routine.name),
      splitFile: by && exported(wasm, routine, by),
    };
  });
}

function finderIn(root: string, folder: string, extension: string): Finder {
  const sources = filesUnder(join(root, folder))
    .filter((file) => file.endsWith(extension) && !file.includes('.generated.'))
    .map((file) => [relative(join(root, folder), file).replaceAll(sep, '/'), readFileSync(file, 'utf8')]);
  return ({ name, location }, what, definition) => {
    const files = sources.filter(([, text]) => definition.test(text)).map(([file]) => file);
    if (files.length === 1) return files[0];
    const found = files.length === 0 ? 'there is none' : `it is in ${files.join(' and ')}`;
    return location.fail(
      `${name} needs one \`${what}\` in a ${extension} file under ${folder}, but ${found}`,
    );
  };
}
