import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { backend } from '../lib/index.ts';
import { missingTool } from '../tools/build/native.ts';

/** What Linux says that the CPU has, which is a source independent of the addon's own detection. */
function widestByLinux() {
  if (process.arch === 'arm64') return 'neon';
  const flags = new Set(/^flags.*$/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))?.[0].split(/\s+/));
  const has = (...names: string[]) => names.every((name) => flags.has(name));
  if (has('avx512f', 'avx512bw', 'avx512dq', 'avx512vl')) return 'avx512';
  if (has('avx2', 'fma')) return 'avx2';
  return has('sse4_2') ? 'sse' : 'scalar';
}

// An emulator shows the host's /proc/cpuinfo, so an emulated run names the back end that it expects.
const named = process.env.LANEWISE_TEST_EXPECTED_BACKEND;
const isKnown = named || (existsSync('/proc/cpuinfo') && !process.env.LANEWISE_BACKEND && !missingTool());

test.runIf(isKnown)('the addon loads, on the widest instruction set of the CPU', () => {
  expect(backend().fallbackReason).toBeUndefined();
  expect(backend().name).toBe(named ?? widestByLinux());
});
