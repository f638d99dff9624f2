import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bundle } from './bundle.ts';
import { runNode, runTool } from './command.ts';
import { generatedFolder } from './paths.ts';
import { filesUnder, runStep } from './step.ts';

function runGenerator(tool: string): Promise<void> {
  return runNode(tool, ['--import', 'tsx', join(tool, 'main.ts'), '--out', generatedFolder]);
}

/** Writes the primitives' headers, and the C++ and TypeScript that follow from the operations and the routines. */
export async function generate(): Promise<void> {
  const isGenerated = (file: string): boolean => file.endsWith('.generated.ts');
  const tables = ['lib/core', 'lib/graph', 'lib/functions'].flatMap(filesUnder);
  const isOfRoutines = (file: string): boolean => /routine|kernel_bodies/.test(file);
  const outputs = (): string[] => [...filesUnder(generatedFolder), ...filesUnder('lib').filter(isGenerated)];
  await runStep({
    name: 'routines',
    message: 'Generating the routines',
    // The generator looks for each routine's bodies.
    inputs: ['tools/routines', 'src', 'lib/core', 'lib/backend']
      .flatMap(filesUnder)
      .filter((file: string): boolean => !isGenerated(file)),
    get outputs(): string[] {
      return outputs().filter(isOfRoutines);
    },
    run: (): Promise<void> => runGenerator('tools/routines'),
  });
  await runStep({
    name: 'generate',
    message: 'Generating the primitives and the operations',
    inputs: [
      'tools/simd',
      'src/simd',
      'tools/operations',
      ...tables.filter((file: string): boolean => !isGenerated(file)),
    ],
    get outputs(): string[] {
      return outputs().filter((file: string): boolean => !isOfRoutines(file));
    },
    async run(): Promise<void> {
      await runGenerator('tools/simd');
      await runGenerator('tools/operations');
    },
  });
}

/** Emits into a new folder that then replaces the old one, so that no file outlives its source. */
function emit(
  name: string,
  sources: readonly string[],
  folder: string,
  finish?: (staging: string) => Promise<void>,
): Promise<void> {
  const config = `tsconfig.${name}.json`;
  const staging = join('build', `${name}.new`);
  return runStep({
    name,
    message: `Compiling ${sources.join(' and ')}`,
    inputs: [...sources, config, 'tsconfig.json', 'package.json', 'package-lock.json', 'tools/build'],
    outputs: [folder],
    async run(): Promise<void> {
      rmSync(staging, { recursive: true, force: true });
      await runTool('typescript/bin/tsc', ['--project', config, '--outDir', staging]);
      await finish?.(staging);
      rmSync(folder, { recursive: true, force: true });
      renameSync(staging, folder);
    },
  });
}

/** Compiles the package into dist/: tsc writes the declarations, and the bundler the code. */
export function compileLibrary(): Promise<void> {
  return emit('library', ['lib'], 'dist', bundle);
}

/** Compiles the programs that time things: a loader's transform would distort what they measure. */
export function compilePrograms(): Promise<void> {
  return emit(
    'programs',
    [
      'bench',
      'examples/existing-loop',
      'examples/levels',
      'examples/pool',
      'examples/service',
      'examples/systems',
    ],
    join('build', 'programs'),
  );
}
