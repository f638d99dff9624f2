// Builds whatever is out of date. docs/building.md describes the steps and the options.
import { mkdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { lock } from 'proper-lockfile';
import { BuildError } from './command.ts';
import { compileAddon, compileNativeTests, configure, localBuild, missingTool } from './native.ts';
import { root } from './paths.ts';
import { checkPrebuildNames, compilePrebuilds, hasCurrentPrebuild, PREBUILD_NAMES } from './prebuilds.ts';
import { compileLibrary, compilePrograms, generate } from './typescript.ts';
import { compileWasm } from './wasm.ts';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    arch: { type: 'string', default: process.arch },
    tests: { type: 'boolean', default: false },
    programs: { type: 'boolean', default: false },
    prebuilds: { type: 'boolean', default: false },
    'keep-prebuild': { type: 'boolean', default: false },
    'no-native': { type: 'boolean', default: false },
    'native-may-fail': { type: 'boolean', default: false },
  },
});

const prebuilds = positionals.length > 0 ? positionals : PREBUILD_NAMES;

const fallbackNotice = 'Without the native addon Lanewise runs on its slower fallback.';

/** Waits for any other build of this tree. The lock of a killed build expires. */
async function acquireLock(): Promise<() => Promise<void>> {
  mkdirSync('build', { recursive: true });
  const retries = { forever: true, retries: 1, minTimeout: 200, maxTimeout: 200 };
  return lock('build', { lockfilePath: 'build/lock', stale: 90_000, update: 5000, retries });
}

async function buildNative(): Promise<void> {
  // npm runs `prepare` before it packs, and the local compiler's addon would need this machine's libraries.
  if (options['keep-prebuild'] && hasCurrentPrebuild()) return;
  const missing = missingTool();
  if (missing) {
    console.error(`No ${missing} was found, so no native code is compiled. ${fallbackNotice}`);
    return;
  }
  try {
    const build = localBuild(options.arch);
    await configure(build);
    await compileAddon(build);
    if (options.tests) await compileNativeTests(build);
  } catch (error) {
    if (!(error instanceof BuildError && options['native-may-fail'])) throw error;
    console.error(`${error.message} ${fallbackNotice}`);
  }
}

async function buildWasm(): Promise<void> {
  try {
    await compileWasm();
  } catch (error) {
    if (!(error instanceof BuildError && options['native-may-fail'])) throw error;
    console.error(`${error.message} Lanewise runs without its WebAssembly back end.`);
  }
}

process.chdir(root);
const release = await acquireLock();
try {
  if (positionals.length > 0 && !options.prebuilds)
    throw new BuildError(`Unexpected argument ${positionals[0]}.`);
  checkPrebuildNames(positionals);
  await generate();
  await compileLibrary();
  if (options.programs) await compilePrograms();
  if (!options['no-native'] && prebuilds.includes('wasm32')) await buildWasm();
  if (options.prebuilds) await compilePrebuilds(prebuilds);
  else if (!options['no-native']) await buildNative();
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
} finally {
  await release();
}
