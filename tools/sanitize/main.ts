// `npm run test:sanitize -- address|thread [--backends A,B] [FILTER...]`. See docs/building.md.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { loadAddon } from '../../lib/backend/native/addon.ts';
import { BuildError } from '../build/command.ts';
import { cmakeFolder } from '../build/paths.ts';
import { buildInstrumented, COMPILERS, instrumentedBackends, type Sanitizer } from './build.ts';
import { findingsIn, withLines } from './reports.ts';
import { runCommand, runInstrumented } from './run.ts';

const CPU = process.arch === 'arm64' ? 'aarch64' : 'x86_64';
const LIBRARIES: Readonly<Record<Sanitizer, string>> = {
  address: `libclang_rt.asan-${CPU}.so`,
  thread: 'libtsan.so',
};

/** The variables under which Node loads the instrumented addon, and writes any finding into `reports`. */
function environmentOf(sanitizer: Sanitizer, reports: string): Record<string, string> {
  const query = [`-print-file-name=${LIBRARIES[sanitizer]}`];
  const shared = `log_path=${join(reports, 'report')} allocator_may_return_null=1`;
  return {
    LD_PRELOAD: execFileSync(COMPILERS[sanitizer], query, { encoding: 'utf8' }).trim(),
    LANEWISE_PREBUILD: resolve('build', sanitizer),
    LANEWISE_TEST_EFFORT: process.env.LANEWISE_TEST_EFFORT ?? '0.2',
    // Node frees little before it exits, and recording a stack at each of its allocations is slow.
    ASAN_OPTIONS: `${shared} detect_leaks=0 malloc_context_size=0 quarantine_size_mb=32`,
    UBSAN_OPTIONS: 'print_stacktrace=1',
    // Which of its reports are findings is decided afterwards.
    TSAN_OPTIONS: `${shared} exitcode=0 symbolize=0 atexit_sleep_ms=0 report_thread_leaks=0`,
  };
}

async function runNativeTests(sanitizer: Sanitizer): Promise<void> {
  for (const file of readdirSync(join('test', 'native')).filter((name): boolean => name.endsWith('.cpp'))) {
    const name = basename(file, '.cpp');
    await runInstrumented(join(cmakeFolder(sanitizer), 'test', name), [], name);
  }
}

/** A finding fails the run even if it was made in a child process whose exit status no test checks. */
async function runSuite(sanitizer: Sanitizer, backends: readonly string[], filters: string[]): Promise<void> {
  const reports = resolve('build', sanitizer, 'reports');
  rmSync(reports, { recursive: true, force: true });
  mkdirSync(reports);
  const widest = loadAddon().addon?.targets[0];
  const environment = environmentOf(sanitizer, reports);
  process.env.LANEWISE_SANITIZED_RUN = JSON.stringify({ sanitizer, backends, widest, environment });
  const vitest = [
    join('node_modules', 'vitest', 'vitest.mjs'),
    'run',
    '--config',
    'test/sanitizers/vitest.config.ts',
  ];
  let findings: string[];
  try {
    await runInstrumented(process.execPath, [...vitest, ...filters], 'vitest');
  } finally {
    findings = readdirSync(reports).flatMap((file): string[] =>
      findingsIn(sanitizer, readFileSync(join(reports, file), 'utf8')),
    );
    const addon = join(cmakeFolder(sanitizer), 'Release', 'lanewise.node');
    for (const finding of findings) console.error(withLines(finding, addon));
  }
  if (findings.length > 0) throw new BuildError(`The sanitizer made ${findings.length} findings.`);
}

await runCommand(async (): Promise<void> => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { backends: { type: 'string' } },
  });
  const [sanitizer = 'address', ...filters] = positionals;
  if (sanitizer !== 'address' && sanitizer !== 'thread')
    throw new BuildError(`There is no sanitizer ${sanitizer}. Choose address or thread.`);
  const backends = instrumentedBackends(sanitizer, values.backends);
  // The native tests check array bounds.
  const hasNativeTests = sanitizer === 'address';
  await buildInstrumented(sanitizer, backends, hasNativeTests ? ['addon', 'native_tests'] : ['addon']);
  if (hasNativeTests && filters.length === 0) await runNativeTests(sanitizer);
  await runSuite(sanitizer, backends, filters);
});
