import { readFileSync, renameSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { runNode, runTool } from './command.ts';
import { generatedFolder, root } from './paths.ts';
import { filesUnder, runStep } from './step.ts';

function runGenerator(tool: string): Promise<void> {
  return runNode(tool, ['--import', 'tsx', join(tool, 'main.ts'), '--out', generatedFolder]);
}

/** Writes the primitives' headers, and the C++ and TypeScript that follow from the table of operations. */
export async function generate(): Promise<void> {
  const isGenerated = (file: string): boolean => file.endsWith('.generated.ts');
  const tables = ['lib/core', 'lib/graph', 'lib/functions'].flatMap(filesUnder);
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
      return [generatedFolder, ...filesUnder('lib').filter(isGenerated)];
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

function isInMainEntry(id: string): boolean {
  const [top, folder] = relative(root, id).split(sep);
  return top === 'lib' && !['cli', 'compat', 'io', 'worker.ts'].includes(folder);
}

/** Joins the modules into a few files, which Node loads in a third of the time. The entries share their classes. */
async function bundle(folder: string): Promise<void> {
  const { build } = await import('rolldown');
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  await build({
    input: {
      index: 'lib/index.ts',
      worker: 'lib/worker.ts',
      'cli/main': 'lib/cli/main.ts',
      'cli/contender': 'lib/cli/bench/contender.ts',
      'cli/harness/index': 'lib/cli/harness/index.ts',
      'io/index': 'lib/io/index.ts',
      'compat/blas/index': 'lib/compat/blas/index.ts',
      'compat/ml-matrix/index': 'lib/compat/ml-matrix/index.ts',
    },
    platform: 'node',
    external: (id: string): boolean => !id.endsWith('.ts'),
    treeshake: false,
    transform: { define: { LANEWISE_VERSION: JSON.stringify(version) } },
    // A plain `require` stays plain, so that a user's bundler can follow it.
    output: {
      dir: folder,
      format: 'esm',
      chunkFileNames: 'shared-[hash].js',
      polyfillRequire: false,
      // The declarations have the comments, and here they would only slow the import.
      comments: false,
      // What the main entry loads is one file, and not one for each set of entries that need a part of it.
      codeSplitting: { groups: [{ name: 'shared', test: isInMainEntry }] },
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
