// The addons of a release. docs/building.md says how one is made.
import { copyFileSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { BuildError, findProgram, runProgram } from '../command.ts';
import { addonSources, jobCount } from '../native.ts';
import { root } from '../paths.ts';
import { isUpToDate, runStep, type Step } from '../step.ts';
import { needsOf, portabilityFaults } from './portability.ts';
import { SYSTEMS, type System } from './systems.ts';
import { findZig } from './zig.ts';

function folderOf(system: System): string {
  return join('build', 'prebuilds', system.name);
}

async function configure(system: System): Promise<void> {
  const variables = {
    CMAKE_BUILD_TYPE: 'Release',
    CMAKE_TOOLCHAIN_FILE: resolve('cmake', 'zig.cmake'),
    CMAKE_JS_INC: resolve('node_modules', 'node-api-headers', 'include'),
    LANEWISE_ZIG: await findZig(),
    LANEWISE_TRIPLE: system.triple,
    LANEWISE_KERNELS_FROM: system.kernelsFrom ? resolve(folderOf(system.kernelsFrom)) : '',
  };
  const definitions = Object.entries(variables).map(([name, value]): string => `-D${name}=${value}`);
  const step: Step = {
    name: 'configure',
    message: `Configuring the ${system.name} prebuild`,
    inputs: [],
    outputs: [],
    settings: [root, readFileSync(variables.CMAKE_TOOLCHAIN_FILE, 'utf8'), ...definitions],
    run(): Promise<void> {
      rmSync(folderOf(system), { recursive: true, force: true });
      return runProgram('cmake', [
        '-G',
        'Ninja',
        '-B',
        folderOf(system),
        '--log-level=ERROR',
        ...definitions,
      ]);
    },
  };
  await runStep(step, folderOf(system));
}

async function compile(system: System, target: 'addon' | 'kernels'): Promise<void> {
  if (system.kernelsFrom) await compile(system.kernelsFrom, 'kernels');
  await configure(system);
  await runProgram('cmake', ['--build', folderOf(system), '--target', target, '--parallel', jobCount()]);
}

/** Moves a copy of the addon into prebuilds/, unless it would fail on some installation of its system. */
function publish(system: System): void {
  const built = join(folderOf(system), 'lanewise.node');
  const addon = readFileSync(built);
  const faults = portabilityFaults(addon, system);
  if (faults.length > 0) throw new BuildError(`The ${system.name} addon ${faults.join(', and ')}.`);
  mkdirSync(dirname(system.file), { recursive: true });
  copyFileSync(built, `${built}.new`);
  renameSync(`${built}.new`, system.file);
  const { libraries, glibcMinor } = needsOf(addon);
  const needs = [...libraries, ...(glibcMinor > 0 ? [`glibc 2.${glibcMinor}`] : [])];
  console.error(`${system.file}: ${(addon.length / 1e6).toFixed(1)} MB; needs ${needs.join(', ')}`);
}

function prebuildStep(system: System): Step {
  return {
    name: `prebuild-${system.name}`,
    message: `Compiling the ${system.name} prebuild`,
    inputs: [...addonSources, 'tools/build/prebuilds'],
    outputs: [system.file],
    async run(): Promise<void> {
      await compile(system, 'addon');
      publish(system);
    },
  };
}

/** The names that `npm run build:prebuilds` takes. */
export const PREBUILD_NAMES: readonly string[] = [...SYSTEMS.map(({ name }): string => name), 'wasm32'];

/** Refuses a name that is not one of PREBUILD_NAMES. */
export function checkPrebuildNames(names: readonly string[]): void {
  const unknown = names.find((name): boolean => !PREBUILD_NAMES.includes(name));
  if (unknown !== undefined) {
    throw new BuildError(`There is no prebuild ${unknown}. Choose from ${PREBUILD_NAMES.join(', ')}.`);
  }
}

/** Compiles the addons of the named systems into prebuilds/. */
export async function compilePrebuilds(names: readonly string[]): Promise<void> {
  for (const system of SYSTEMS.filter(({ name }): boolean => names.includes(name))) {
    const missing = ['cmake', 'ninja'].find((tool): boolean => !findProgram([tool]));
    if (missing) throw new BuildError(`The prebuilds need ${missing}, which was not found.`);
    await runStep(prebuildStep(system));
  }
}

/** Whether this machine's addon in prebuilds/ is a release's, made from the sources as they are. */
export function hasCurrentPrebuild(): boolean {
  const system = SYSTEMS.find(({ name }): boolean => name === `${process.platform}-${process.arch}`);
  return system !== undefined && isUpToDate(prebuildStep(system));
}
