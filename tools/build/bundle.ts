// Joins the modules of lib/ into a few files, which Node loads in a third of the time.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, posix, relative, sep } from 'node:path';
import type { OutputOptions } from 'rolldown';
import { root } from './paths.ts';

/** What a user can import. */
const ENTRIES = {
  index: 'lib/index.ts',
  'io/index': 'lib/io/index.ts',
  'compat/blas/index': 'lib/compat/blas/index.ts',
  'compat/ml-matrix/index': 'lib/compat/ml-matrix/index.ts',
};

/** What the package runs by itself, always as ES modules. */
const PROGRAMS = {
  worker: 'lib/worker.ts',
  'cli/main': 'lib/cli/commands/main.ts',
  'cli/contender': 'lib/cli/bench/contender.ts',
  'cli/harness/index': 'lib/cli/harness/index.ts',
};

/** The files of one entry of `exports` in package.json. */
interface Export {
  readonly types: string;
  readonly default: string;
}

function isInMainEntry(id: string): boolean {
  const [top, folder] = relative(root, id).split(sep);
  return top === 'lib' && !['cli', 'compat', 'io', 'worker.ts'].includes(folder);
}

/** The entries of one build share their classes. */
async function build(version: string, input: Record<string, string>, output: OutputOptions): Promise<void> {
  const rolldown = await import('rolldown');
  await rolldown.build({
    input,
    platform: 'node',
    external: (id: string): boolean => !id.endsWith('.ts'),
    treeshake: false,
    transform: { define: { LANEWISE_VERSION: JSON.stringify(version) } },
    output: {
      // The declarations have the comments, and here they would only slow the import.
      comments: false,
      // What the main entry loads is one file, and not one for each set of entries that need a part of it.
      codeSplitting: { groups: [{ name: 'shared', test: isInMainEntry }] },
      ...output,
    },
  });
}

/**
 * Writes what `require` gets from a loader that knows neither `module-sync` nor `module`. If the loader can take the
 * ES module it gets that, so that `require` and `import` share their classes. Jest cannot, and gets the CommonJS build.
 */
function writeRequireEntry(folder: string, { types, default: module }: Export): void {
  const stem = posix.relative('dist', module).replace(/\.js$/, '');
  const fallback = posix.relative(dirname(stem), `commonjs/${stem}.cjs`);
  const hasDefault = readFileSync(join(folder, relative('dist', types)), 'utf8').includes(' as default }');
  // This never runs. It declares the default export to tools that only parse the file.
  const annotation = hasDefault ? '0 && (exports.__esModule = exports.default = true);\n' : '';
  const code = `let entry;
try {
  entry = require('./${basename(module)}');
} catch (error) {
  if (error.code !== 'ERR_REQUIRE_ESM' && error.name !== 'SyntaxError') throw error;
  // The path is computed, so that a bundler leaves this second copy out.
  entry = require(\`\${__dirname}/${fallback}\`);
}
module.exports = entry;
${annotation}`;
  writeFileSync(join(folder, `${stem}.cjs`), code);

  const declarations = (hasDefault ? ['*', '{ default }'] : ['*']).map(
    (names: string): string =>
      `// @ts-ignore: with "module": "node16", tsc holds that CommonJS cannot load an ES module.
export ${names} from './${basename(types, '.d.ts')}.js';
`,
  );
  writeFileSync(join(folder, `${stem}.d.cts`), declarations.join(''));
}

/** Writes the package's code into `folder`, which holds its declarations. */
export async function bundle(folder: string): Promise<void> {
  const { version, exports }: { version: string; exports: Record<string, Export | string> } = JSON.parse(
    readFileSync('package.json', 'utf8'),
  );
  await build(
    version,
    { ...ENTRIES, ...PROGRAMS },
    // A plain `require` stays plain, so that a user's bundler can follow it.
    { dir: folder, format: 'esm', chunkFileNames: 'shared-[hash].js', polyfillRequire: false },
  );
  await build(version, ENTRIES, {
    dir: join(folder, 'commonjs'),
    format: 'cjs',
    entryFileNames: '[name].cjs',
    chunkFileNames: 'shared-[hash].cjs',
    exports: 'named',
    esModule: true,
    strict: true,
    // Jest has no `import()` in its default mode.
    dynamicImportInCjs: false,
  });
  for (const files of Object.values(exports)) if (typeof files !== 'string') writeRequireEntry(folder, files);
}
