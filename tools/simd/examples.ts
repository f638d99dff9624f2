import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { runCommand } from './command.ts';
import { compile, DEFAULT_COMPILER, FLAGS } from './compiler.ts';
import { generate } from './generate.ts';
import { readLibrary } from './records/library.ts';

const EXAMPLES = fileURLToPath(new URL('../../examples/simd', import.meta.url));

// Builds and runs the C++ examples for this CPU. An argument is the size of the benchmark's array in megabytes.
await runCommand(async (): Promise<void> => {
  const { values, positionals } = parseArgs({
    options: { out: { type: 'string', default: 'build/simd-examples' } },
    allowPositionals: true,
  });
  const directory = resolve(values.out);
  generate(readLibrary(), directory);
  // By default the compiler would vectorise the scalar style.
  const flags = [
    ...FLAGS,
    '-O2',
    '-march=native',
    '-fno-tree-vectorize',
    '-fno-tree-slp-vectorize',
    '-I',
    directory,
  ];
  for (const name of ['first', 'aggregate']) {
    const program = join(directory, name);
    await compile(DEFAULT_COMPILER, [...flags, join(EXAMPLES, `${name}.cpp`), '-o', program]);
    const { status } = spawnSync(program, positionals, { stdio: 'inherit' });
    if (status !== 0) process.exitCode = 1;
  }
});
