import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compile, compileObject, FLAGS, flagsFor } from './compiler.ts';
import { CONFORMANCE } from './emit/conformance.ts';
import { generate } from './generate.ts';
import type { Library } from './records/library.ts';
import type { Target } from './records/schema.ts';

/** The hand-written part of the conformance program. */
export const HARNESS = fileURLToPath(new URL('../../test/simd/harness', import.meta.url));

/** How to build the conformance program. */
export interface Build {
  readonly library: Library;
  readonly targets: readonly Target[];
  readonly compiler: string;
  /** Holds the generated files, the objects and the program. */
  readonly directory: string;
  /** Given last to the compiler and to the linker. */
  readonly flags?: readonly string[];
  readonly jobs?: number;
}

/** Builds what has changed of the conformance program, and gives its path. */
export async function buildConformance(build: Build): Promise<string> {
  const { library, targets, compiler, directory, flags = [], jobs = 1 } = build;
  generate(library, directory);
  const generated = (name: string): string => join(directory, CONFORMANCE, `${name}.cpp`);
  const units = [
    ...targets
      .map((target) => ({ source: generated(target.name), own: ['-O2', ...flagsFor(target)] }))
      .reverse(),
    { source: generated('expectations'), own: ['-O0'] },
    { source: generated('entries'), own: targets.map(({ name }) => `-DWITH_${name.toUpperCase()}`) },
    ...readdirSync(HARNESS)
      .filter((file) => file.endsWith('.cpp'))
      .map((file) => ({ source: join(HARNESS, file), own: ['-O2'] })),
  ].map((unit) => ({ ...unit, object: join(directory, 'objects', `${basename(unit.source, '.cpp')}.o`) }));

  const common = [...FLAGS, '-fno-exceptions', '-fno-strict-aliasing', '-I', directory, '-I', HARNESS];
  const queue = units.values();
  const work = async (): Promise<void> => {
    for (const { source, own, object } of queue) {
      await compileObject(compiler, [...common, ...own, ...flags], source, object);
    }
  };
  await Promise.all(Array.from({ length: jobs }, work));

  const program = join(directory, 'conformance');
  await compile(compiler, [...units.map(({ object }) => object), ...flags, '-o', program]);
  return program;
}
