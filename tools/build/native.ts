// Builds an addon: cmake-js configures and compiles it, and prebuildify puts it in prebuilds/.
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs';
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

/** What differs between one build of the addon and another, whether local or for a release. */
export interface AddonBuild {
  /** Names its folder in build/. */
  readonly name: string;
  readonly platform: NodeJS.Platform;
  readonly arch: string;
  /** The C library in the name of a Linux addon. By default it is this machine's. */
  readonly libc?: 'glibc' | 'musl';
  /** CMake's toolchain file. By default the compiler is this machine's. */
  readonly toolchain?: string;
  /** CMake's generator. By default cmake-js chooses. */
  readonly generator?: string;
  /** CMake's cache variables. */
  readonly variables: Readonly<Record<string, string>>;
  /** Whether the linker leaves symbols for prebuildify to strip. */
  readonly hasSymbols: boolean;
}

/** With LANEWISE_CACHE set, ccache keeps the objects there. Its paths are relative, so other checkouts share them. */
function ccacheVariables(): Record<string, string> {
  const cache = process.env.LANEWISE_CACHE;
  if (!cache || !findProgram(['ccache'])) return {};
  const settings = [`CCACHE_DIR=${resolve(cache, 'ccache')}`, `CCACHE_BASEDIR=${resolve(root)}`];
  return { CMAKE_CXX_COMPILER_LAUNCHER: ['env', ...settings, 'ccache'].join(';') };
}

/** The build for this machine's operating system, with the compiler that it has for `arch`. */
export function localBuild(arch: string): AddonBuild {
  return {
    name: arch,
    platform: process.platform,
    arch,
    toolchain: arch === process.arch ? undefined : join(root, 'cmake', `${process.platform}-${arch}.cmake`),
    variables: { LANEWISE_WERROR: process.env.LANEWISE_WERROR === '1' ? 'ON' : 'OFF', ...ccacheVariables() },
    hasSymbols: true,
  };
}

function cmakeJsOptions({ name, arch, toolchain, generator, variables }: AddonBuild): string[] {
  return [
    ...['--out', cmakeFolder(name), '--arch', arch, '--log-level', 'error'],
    ...(generator ? ['--generator', generator] : []),
    ...(toolchain ? [`--CDCMAKE_TOOLCHAIN_FILE=${toolchain}`] : []),
    ...Object.entries(variables).map(([variable, value]): string => `--CD${variable}=${value}`),
  ];
}

function cmakeJs(build: AddonBuild, args: readonly string[]): Promise<void> {
  return runTool('cmake-js/bin/cmake-js', [...args, ...cmakeJsOptions(build)]);
}

/** CMake's cache fixes the folder, the compiler and the generator, so a change in any of them clears it. */
export async function configure(build: AddonBuild): Promise<void> {
  const { name, toolchain } = build;
  const compiler = toolchain && existsSync(toolchain) ? readFileSync(toolchain, 'utf8') : process.env.CXX;
  const step: Step = {
    name: 'configure',
    message: `Configuring the ${name} build`,
    inputs: [],
    outputs: [],
    settings: [root, compiler ?? '', findProgram(['ninja']) ?? 'make', ...cmakeJsOptions(build)],
    run(): Promise<void> {
      rmSync(cmakeFolder(name), { recursive: true, force: true });
      return cmakeJs(build, ['configure']);
    },
  };
  await runStep(step, cmakeFolder(name));
}

/** Builds one of CMake's targets, after `configure`. */
export function compile(build: AddonBuild, target: 'addon' | 'kernels' | 'native_tests'): Promise<void> {
  return cmakeJs(build, ['build', '--target', target, '--parallel', jobCount()]);
}

/** Where the target `addon` is written. */
export function linkedAddon({ name }: AddonBuild): string {
  return join(cmakeFolder(name), 'Release', 'lanewise.node');
}

/**
 * Has prebuildify strip a copy of the addon, name it and move it into prebuilds/. The move is a rename, so a
 * process that is loading or running the old file is unharmed.
 */
export async function publish(build: AddonBuild): Promise<void> {
  const { name, platform, arch, libc, hasSymbols } = build;
  const staging = join('build', name, 'staging');
  cpSync(linkedAddon(build), join(staging, 'build', 'Release', 'lanewise.node'));
  const cache = readFileSync(join(cmakeFolder(name), 'CMakeCache.txt'), 'utf8');
  const prebuildify = promisify(createRequire(import.meta.url)('prebuildify'));
  await prebuildify({
    name: 'lanewise',
    cwd: staging,
    out: root,
    platform,
    arch,
    libc,
    napi: true,
    tagLibc: platform === 'linux',
    strip: hasSymbols,
    stripBin: /^CMAKE_STRIP:FILEPATH=(.+)$/m.exec(cache)?.[1] ?? 'strip',
    // prebuildify always runs a build program with node-gyp's arguments, and the addon is compiled already.
    nodeGyp: 'echo',
    quiet: true,
  });
}

/** Compiles the addon of a local build into prebuilds/. */
export function compileAddon(build: AddonBuild): Promise<void> {
  const step: Step = {
    name: 'addon',
    message: `Compiling the ${build.name} addon`,
    inputs: addonSources,
    outputs: [join('prebuilds', `${build.platform}-${build.arch}`)],
    async run(): Promise<void> {
      await compile(build, 'addon');
      await publish(build);
    },
  };
  return runStep(step, cmakeFolder(build.name));
}

/** Compiles each test/native/*.cpp into an executable in CMake's test/ folder. */
export function compileNativeTests(build: AddonBuild): Promise<void> {
  const step: Step = {
    name: 'tests',
    message: `Compiling the ${build.name} native tests`,
    inputs: [...sources, 'test/native'],
    outputs: [join(cmakeFolder(build.name), 'test')],
    run: (): Promise<void> => compile(build, 'native_tests'),
  };
  return runStep(step, cmakeFolder(build.name));
}
