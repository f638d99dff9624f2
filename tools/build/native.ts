import { cpSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { findProgram, runTool } from './command.ts';
import { cmakeFolder, generatedFolder, root } from './paths.ts';
import { runStep, type Step } from './step.ts';

const sources = ['CMakeLists.txt', 'cmake', 'src', generatedFolder];

/** What an addon is made from. */
export const addonSources: readonly string[] = [
  ...sources,
  'binding',
  'node_modules/node-addon-api/package.json',
];

/** How many compilers run at once. */
export function jobCount(): string {
  return process.env.CMAKE_BUILD_PARALLEL_LEVEL || String(availableParallelism());
}

/** The first tool that a native build needs and this machine lacks. */
export function missingTool(): string | undefined {
  // On Windows cmake-js finds Visual Studio, which is not on the path.
  if (process.platform !== 'win32') {
    const compilers = process.env.CXX ? [process.env.CXX.split(' ')[0]] : ['g++', 'clang++'];
    if (!findProgram(compilers)) return 'C++ compiler';
    if (!findProgram(['ninja', 'make'])) return 'make or ninja';
  }
  return findProgram(['cmake']) ? undefined : 'cmake';
}

/** With LANEWISE_CACHE set, ccache keeps the objects there. Its paths are relative, so other checkouts share them. */
function cacheOptions(): string[] {
  const cache = process.env.LANEWISE_CACHE;
  if (!cache || !findProgram(['ccache'])) return [];
  const settings = [`CCACHE_DIR=${resolve(cache, 'ccache')}`, `CCACHE_BASEDIR=${resolve(root)}`];
  return [`--CDCMAKE_CXX_COMPILER_LAUNCHER=${['env', ...settings, 'ccache'].join(';')}`];
}

function cmakeOptions(arch: string): string[] {
  const toolchain = join(root, 'cmake', `${process.platform}-${arch}.cmake`);
  return [
    ...['--out', cmakeFolder(arch), '--arch', arch, '--log-level', 'error'],
    `--CDLANEWISE_WERROR=${process.env.LANEWISE_WERROR === '1' ? 'ON' : 'OFF'}`,
    ...(arch === process.arch ? [] : [`--CDCMAKE_TOOLCHAIN_FILE=${toolchain}`]),
    ...cacheOptions(),
  ];
}

function cmakeJs(arch: string, args: readonly string[]): Promise<void> {
  return runTool('cmake-js/bin/cmake-js', [...args, ...cmakeOptions(arch)]);
}

/** CMake's cache fixes the folder, the compiler and the generator, so a change in any of them starts afresh. */
export async function configure(arch: string): Promise<void> {
  const step: Step = {
    name: 'configure',
    message: `Configuring the ${arch} build`,
    inputs: [],
    outputs: [],
    settings: [root, process.env.CXX ?? '', findProgram(['ninja']) ?? 'make', ...cmakeOptions(arch)],
    run(): Promise<void> {
      rmSync(cmakeFolder(arch), { recursive: true, force: true });
      return cmakeJs(arch, ['configure']);
    },
  };
  await runStep(step, cmakeFolder(arch));
}

function compile(arch: string, target: string): Promise<void> {
  return cmakeJs(arch, ['build', '--target', target, '--parallel', jobCount()]);
}

/**
 * Has prebuildify strip a copy of the addon, name it and move it into prebuilds/. The move is a rename, so a
 * process that is loading or running the old file is unharmed.
 */
async function publish(arch: string): Promise<void> {
  const staging = join('build', arch, 'staging');
  const addon = join('Release', 'lanewise.node');
  cpSync(join(cmakeFolder(arch), addon), join(staging, 'build', addon));
  const prebuildify = promisify(createRequire(import.meta.url)('prebuildify'));
  await prebuildify({
    name: 'lanewise',
    cwd: staging,
    out: root,
    arch,
    napi: true,
    tagLibc: process.platform === 'linux',
    strip: true,
    stripBin: /^CMAKE_STRIP:FILEPATH=(.+)$/m.exec(readCache(arch))?.[1] ?? 'strip',
    // prebuildify insists on running a compiler driver, and the addon is compiled already.
    nodeGyp: 'echo',
    quiet: true,
  });
}

function readCache(arch: string): string {
  return readFileSync(join(cmakeFolder(arch), 'CMakeCache.txt'), 'utf8');
}

/** Compiles the addon into prebuilds/. */
export function compileAddon(arch: string): Promise<void> {
  const step: Step = {
    name: 'addon',
    message: `Compiling the ${arch} addon`,
    inputs: addonSources,
    outputs: [join('prebuilds', `${process.platform}-${arch}`)],
    async run(): Promise<void> {
      await compile(arch, 'addon');
      await publish(arch);
    },
  };
  return runStep(step, cmakeFolder(arch));
}

/** Compiles each test/native/*.cpp into an executable in CMake's test/ folder. */
export function compileNativeTests(arch: string): Promise<void> {
  const step: Step = {
    name: 'tests',
    message: `Compiling the ${arch} native tests`,
    inputs: [...sources, 'test/native'],
    outputs: [join(cmakeFolder(arch), 'test')],
    run: (): Promise<void> => compile(arch, 'native_tests'),
  };
  return runStep(step, cmakeFolder(arch));
}
