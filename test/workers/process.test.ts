// These run the built package in processes of their own. Work that is to be stopped would take an hour, so a test of
// stopping passes by ending at all.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { availableBackends } from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';

const PRELUDE = `
  const lw = require('lanewise');
  const { Worker, parentPort, workerData } = require('node:worker_threads');
  const { setTimeout: sleep } = require('node:timers/promises');
  const sines = (x) => lw.pipe(x, ...Array(64).fill(lw.sin));
  const endless = {
    sum: () => sines(lw.scalarVector(2 ** 36, 1)).sum(),
    rows: () => sines(lw.scalarMatrix(4, 2 ** 34, 1)).sum({ axis: 1 }).sum(),
    product: () => lw.matmul(lw.scalarMatrix(1024, 2 ** 26, 1), lw.scalarMatrix(2 ** 26, 1024, 2)).sum(),
  };
  const six = (options) => lw.evalAsync(() => lw.sum([1, 2, 3]), options);`;

function node(args: string[], { cwd = root, env = {} } = {}) {
  const { stdout, stderr, status } = spawnSync(process.execPath, args, {
    cwd,
    env: { ...process.env, PRELUDE, LANEWISE_THREADS: '2', ...env },
    encoding: 'utf8',
    timeout: 120_000,
    killSignal: 'SIGKILL',
  });
  return { status, stderr, stdout: stdout.trim() };
}

const script = (body: string) => ['-e', `${PRELUDE}; (async () => { ${body} })()`];
const printing = (stdout: string) => ({ status: 0, stderr: '', stdout });

describe('work under way', () => {
  it.each([...new Set([availableBackends()[0], 'wasm', 'js'])])(
    'is stopped by an abort on %s, and the pool goes on',
    (name) => {
      const body = `
      for (const formula of Object.values(endless)) {
        await six();
        await lw.evalAsync(formula, { signal: AbortSignal.timeout(30) }).catch((error) => console.log(error.name));
      }
      console.log(await six());`;
      expect(node(script(body), { env: { LANEWISE_BACKEND: name } })).toEqual(
        printing(`${'TimeoutError\n'.repeat(3)}6`),
      );
    },
  );

  it('does not hold up process.exit, whose listeners can still compute', () => {
    const body = `
      process.on('exit', () => console.log(lw.scalarVector(1e6, 1).add(1).sum()));
      await Promise.all([six(), six()]);
      lw.evalAsync(endless.product);
      await sleep(30);
      process.exit(3);`;
    expect(node(script(body))).toEqual({ ...printing('2000000'), status: 3 });
  });

  it.each(['endless.product()', 'lw.evalAsync(endless.sum)'])(
    'ends with a worker that is terminated in %s, and harms no other',
    (call) => {
      const body = `
      const start = (code) => new Worker(process.env.PRELUDE + code, { eval: true });
      const first = (worker) => new Promise((resolve) => worker.once('message', resolve));
      const doomed = start('six().then(() => { parentPort.postMessage(0); ${call}; })');
      const other = start('parentPort.once("message", () => parentPort.postMessage(lw.scalarVector(1e6, 1).add(1).sum()))');
      await first(doomed);
      await sleep(30);
      const answer = first(other);
      other.postMessage(0);
      await doomed.terminate();
      console.log(await answer);`;
      expect(node(script(body))).toEqual(printing('2000000'));
    },
  );

  it('is rejected if its worker dies, which is then replaced', () => {
    const body = `
      const workers = [];
      process.on('worker', (worker) => workers.push(worker));
      await six();
      const job = lw.evalAsync(endless.sum).catch((error) => error.code);
      await sleep(10);
      workers[0].terminate();
      console.log(await job, await six());`;
    expect(node(script(body))).toEqual(printing('BACKEND 6'));
  });
});

describe('the pool', () => {
  it('starts with the first job, stays within its bound, and lets the process end', () => {
    const program = `
      import { evalAsync, sum } from 'lanewise';
      let workers = 0;
      process.on('worker', () => workers++);
      await new Promise(setImmediate);
      const before = workers;
      const sums = await Promise.all(Array.from({ length: 20 }, () => evalAsync(() => sum([1, 2]))));
      console.log(before, workers, sum(sums));`;
    expect(node(['--input-type=module', '-e', program])).toEqual(printing('0 2 60'));
  });

  const expectFallback = (result) => {
    expect(result).toMatchObject({ status: 0, stdout: '6 6' });
    expect(result.stderr.match(/LANEWISE_NO_WORKER/g)).toHaveLength(1);
  };
  const twice = script('console.log(await six(), await six())');

  it('computes on the calling thread, with one warning, where workers are forbidden', () => {
    const flag = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    expectFallback(node([flag, '--allow-fs-read=*', ...twice], { env: { LANEWISE_BACKEND: '' } }));
  });

  it("does the same where the worker's file is missing", () => {
    const copy = mkdtempSync(join(tmpdir(), 'lanewise-'));
    try {
      for (const entry of ['dist', 'package.json'])
        cpSync(join(root, entry), join(copy, entry), { recursive: true });
      symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction');
      rmSync(join(copy, 'dist/worker.js'));
      expectFallback(node(twice, { cwd: copy, env: { LANEWISE_BACKEND: '' } }));
    } finally {
      rmSync(copy, { recursive: true });
    }
  });
});
