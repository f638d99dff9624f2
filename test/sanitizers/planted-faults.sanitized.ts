import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { backend } from '../../lib/index.ts';
import { cmakeFolder } from '../../tools/build/paths.ts';
import { findingsIn } from '../../tools/sanitize/reports.ts';

const { sanitizer, backends } = JSON.parse(process.env.LANEWISE_SANITIZED_RUN ?? '');
const folder = resolve(cmakeFolder(sanitizer));

/** The findings in a run of a script, which are kept out of the suite's own. */
function reportOn(script: string) {
  const variable = sanitizer === 'address' ? 'ASAN_OPTIONS' : 'TSAN_OPTIONS';
  const env = { ...process.env, [variable]: `${process.env[variable]} log_path=stderr` };
  const { stderr } = spawnSync(process.execPath, ['-e', script], { env, encoding: 'utf8' });
  return findingsIn(sanitizer, stderr).join('');
}

it('the instrumented addon is the only one loaded', () => {
  expect(backend().native).toBe(true);
  const loaded = readFileSync('/proc/self/maps', 'utf8').match(/\/.*lanewise[^/]*\.node$/gm);
  expect(new Set(loaded)).toEqual(new Set([join(folder, 'Release', 'lanewise.node')]));
});

describe.runIf(sanitizer === 'address')('a planted fault is caught:', () => {
  const planted = `require(${JSON.stringify(join(folder, 'planted_faults.node'))})`;

  it.each(backends)('a read one element past an array, by a kernel of %s', (name) => {
    const report = reportOn(`const lw = require('lanewise');
      lw.withBackend('${name}', () => lw.sum(new Float64Array(${planted}.shortBuffer())))`);
    expect(report).toMatch(/AddressSanitizer: (heap-buffer-overflow|unknown-crash)/);
  });

  it('a write past the scratch memory that was asked for', () => {
    expect(reportOn(`${planted}.overrunWorkspace()`)).toContain('AddressSanitizer: use-after-poison');
  });

  it('an integer that overflows', () => {
    expect(reportOn(`${planted}.overflowInteger(1)`)).toContain('signed integer overflow');
  });
});

it.runIf(sanitizer === 'thread')('a planted fault is caught: two workers write one array', () => {
  const worker = `const { workerData: [x, turn] } = require('node:worker_threads');
    const lw = require('lanewise');
    // They do take turns, but in a way that the sanitizer cannot see.
    for (let mine = Atomics.add(turn, 1, 1); mine < 40; mine += 2) {
      while (Atomics.load(turn, 0) !== mine);
      lw.assign(x, lw.add(x, 1));
      Atomics.add(turn, 0, 1);
    }`;
  const report = reportOn(`const { Worker } = require('node:worker_threads');
    const workerData = [new Float64Array(new SharedArrayBuffer(8000)), new Int32Array(new SharedArrayBuffer(8))];
    for (const _ of [0, 1]) new Worker(${JSON.stringify(worker)}, { eval: true, workerData });`);
  expect(report).toContain('ThreadSanitizer: data race');
});
