// The instrumented builds. Each has a folder of its own, and links the plain build's kernels where it compiles none.
import { rmSync } from 'node:fs';
import { resolve } from 'node:path';
import type { BackendName } from '../../lib/backend/common/backend.ts';
import { loadAddon } from '../../lib/backend/native/addon.ts';
import { BuildError, findProgram, runProgram } from '../build/command.ts';
import { jobCount } from '../build/native.ts';
import { cmakeFolder, root } from '../build/paths.ts';
import { runStep, type Step } from '../build/step.ts';

/** `address` includes UndefinedBehaviorSanitizer. */
export type Sanitizer = 'address' | 'thread';

/** libFuzzer is clang's, and only g++ has a ThreadSanitizer that can be preloaded into Node. */
export const COMPILERS: Readonly<Record<Sanitizer, string>> = { address: 'clang++', thread: 'g++' };

/**
 * The back ends whose kernels are instrumented, from a list with commas. Kernels are written once, so `scalar` shows
 * each access and each lane's arithmetic. For addresses the widest back end adds the tails of vectors.
 */
export function instrumentedBackends(sanitizer: Sanitizer, list: string | undefined): BackendName[] {
  const natives = loadAddon().addon?.targets ?? [];
  if (natives.length === 0) throw new BuildError('The plain addon must load first.');
  const wanted = list?.split(',') ?? (sanitizer === 'address' ? [natives[0]] : []);
  const unknown = wanted.find((name): boolean => !natives.some((native): boolean => native === name));
  if (unknown !== undefined) throw new BuildError(`${unknown} is not one of ${natives.join(', ')}.`);
  return natives.filter((name): boolean => name === 'scalar' || wanted.includes(name));
}

/** Builds CMake's `targets` in `cmakeFolder(sanitizer)`, with the kernels of `backends` instrumented. */
export async function buildInstrumented(
  sanitizer: Sanitizer,
  backends: readonly string[],
  targets: readonly string[],
): Promise<void> {
  const missing = ['cmake', 'ninja', COMPILERS[sanitizer]].find((tool): boolean => !findProgram([tool]));
  if (missing) throw new BuildError(`The ${sanitizer} build needs ${missing}, which was not found.`);
  const folder = cmakeFolder(sanitizer);
  const cmake = (variables: Readonly<Record<string, string>>): Promise<void> => {
    const definitions = Object.entries(variables).map(([name, value]): string => `-D${name}=${value}`);
    return runProgram('cmake', ['-G', 'Ninja', '-B', folder, '--log-level=ERROR', ...definitions]);
  };
  // CMake's cache fixes the folder of the sources.
  const clear: Step = {
    name: 'configure',
    message: `Configuring the ${sanitizer} build`,
    inputs: [],
    outputs: [],
    settings: [root],
    run: async (): Promise<void> => rmSync(folder, { recursive: true, force: true }),
  };
  await runStep(clear, folder);
  await cmake({
    CMAKE_BUILD_TYPE: 'Release',
    CMAKE_CXX_COMPILER: COMPILERS[sanitizer],
    CMAKE_JS_INC: resolve('node_modules', 'node-api-headers', 'include'),
    LANEWISE_SANITIZER: sanitizer,
    LANEWISE_KERNELS_FROM: resolve(cmakeFolder(process.arch)),
    LANEWISE_OWN_KERNELS: backends.join(';'),
  });
  await runProgram('cmake', ['--build', folder, '--parallel', jobCount(), '--target', ...targets]);
}
