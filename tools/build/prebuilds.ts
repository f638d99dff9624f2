// The addons of a release: the steps of a local build, with zig as the compiler. See docs/building.md.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { BuildError, findProgram } from './command.ts';
import { type AddonBuild, addonSources, compile, configure, linkedAddon, publish } from './native.ts';
import { cmakeFolder } from './paths.ts';
import { needsOf, portabilityFaults } from './portability.ts';
import { isUpToDate, runStep, type Step } from './step.ts';
import { prebuildFile, SYSTEMS, type System } from './systems.ts';
import { findZig } from './zig.ts';

/** Configures a system's build, and compiles one of its targets. */
async function crossCompile(system: System, target: 'addon' | 'kernels'): Promise<AddonBuild> {
  const { name, platform, arch, libc, triple, kernelsFrom } = system;
  if (kernelsFrom) await crossCompile(kernelsFrom, 'kernels');
  const build: AddonBuild = {
    name,
    platform,
    arch,
    libc,
    toolchain: resolve('cmake', 'zig.cmake'),
    // On Windows cmake-js would choose Visual Studio, which ignores the toolchain's compiler.
    generator: 'Ninja',
    variables: {
      LANEWISE_ZIG: await findZig(),
      LANEWISE_TRIPLE: triple,
      ...(kernelsFrom && { LANEWISE_KERNELS_FROM: resolve(cmakeFolder(kernelsFrom.name)) }),
    },
    hasSymbols: false,
  };
  await configure(build);
  await compile(build, target);
  return build;
}

/** Refuses an addon that would fail on some installation of its system, and otherwise prints what it needs. */
function checkPortability(addon: Buffer, system: System): void {
  const faults = portabilityFaults(addon, system);
  if (faults.length > 0) throw new BuildError(`The ${system.name} addon ${faults.join(', and ')}.`);
  const { libraries, glibcMinor } = needsOf(addon);
  const needs = [...libraries, ...(glibcMinor > 0 ? [`glibc 2.${glibcMinor}`] : [])];
  console.error(`${prebuildFile(system)}: ${(addon.length / 1e6).toFixed(1)} MB; needs ${needs.join(', ')}`);
}

function prebuildStep(system: System): Step {
  return {
    name: `prebuild-${system.name}`,
    message: `Compiling the ${system.name} prebuild`,
    inputs: [...addonSources, 'tools/build'],
    outputs: [prebuildFile(system)],
    async run(): Promise<void> {
      const build = await crossCompile(system, 'addon');
      checkPortability(readFileSync(linkedAddon(build)), system);
      await publish(build);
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
