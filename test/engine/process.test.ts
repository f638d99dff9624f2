// These run the built package in processes of their own.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { availableBackends } from '../../lib/index.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs `program`, a function that takes the package and `require`, and gives what it resolves to. */
function inProcess(program: string, env = {}, packageRoot = root) {
  const script = `Promise.resolve((${program})(require(process.argv[1]), process.argv[1])).then((value) => console.log(JSON.stringify(value)))`;
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['-e', script, join(packageRoot, 'dist/index.js')],
    {
      env: { ...process.env, LANEWISE_BACKEND: '', LANEWISE_THREADS: '', ...env },
      encoding: 'utf8',
      timeout: 120_000,
    },
  );
  return status === 0 ? JSON.parse(stdout) : { status, stderr };
}

/** As `inProcess`, on a copy of dist/ beside links to some folders of the package. */
function inCopy(program: string, linked: string[]) {
  const copy = mkdtempSync(join(tmpdir(), 'lanewise-'));
  try {
    for (const entry of ['dist', 'package.json'])
      cpSync(join(root, entry), join(copy, entry), { recursive: true });
    for (const folder of linked) symlinkSync(join(root, folder), join(copy, folder), 'junction');
    return inProcess(program, {}, copy);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

describe('at load', () => {
  it('LANEWISE_BACKEND and LANEWISE_THREADS choose', () => {
    for (const name of availableBackends()) {
      const native = name !== 'js' && name !== 'wasm';
      const info = inProcess('(lw) => lw.backend()', { LANEWISE_BACKEND: name, LANEWISE_THREADS: '3' });
      expect(info).toMatchObject({ name, native, threads: native ? 3 : 1 });
    }
  });

  it('a value that cannot be had is an error that names the variable', () => {
    expect(inProcess('() => 1', { LANEWISE_BACKEND: 'cuda' }).stderr).toMatch(
      /LanewiseError: LANEWISE_BACKEND: "cuda"/,
    );
    expect(inProcess('() => 1', { LANEWISE_THREADS: 'many' }).stderr).toMatch(
      /LanewiseError: LANEWISE_THREADS: /,
    );
  });

  it('a second copy of the package leaves the programs of the first alone', () => {
    const program = `(copy) => {
      const original = require(${JSON.stringify(join(root, 'dist/index.js'))});
      const x = Float64Array.of(6, 8);
      const kernels = [original.compile((a) => a.add(2)), copy.compile((a) => a.div(2))];
      return [original.add === copy.add, ...[...kernels, ...kernels].map((kernel) => kernel(x).toArray())];
    }`;
    expect(inCopy(program, ['node_modules', 'prebuilds'])).toEqual([false, [8, 10], [3, 4], [8, 10], [3, 4]]);
  });

  it('without prebuilds the js back end runs, and says why', () => {
    expect(
      inCopy('(lw) => [lw.backend(), lw.availableBackends(), lw.mul([1, 2], 3).eval().sum()]', [
        'node_modules',
      ]),
    ).toEqual([
      {
        name: 'js',
        native: false,
        threads: 1,
        fallbackReason: expect.stringMatching(/did not load.*npm run build/),
      },
      ['js'],
      9,
    ]);
  });
});

describe('in a long-lived process', () => {
  it('memory levels off while 10,000 results of 1 MB are dropped in one loop', () => {
    const megabytes = inProcess(`(lw) => {
      const x = lw.span(new Float64Array(131072));
      let peak = 0;
      for (let i = 0; i < 10000; i++) {
        x.add(i).eval();
        if (i % 50 === 0) peak = Math.max(peak, process.memoryUsage.rss());
      }
      return peak / 2 ** 20;
    }`);
    expect(megabytes).toBeLessThan(500);
  });

  it('a detached array is still noticed by optimised code that has seen resizable buffers', () => {
    const outcomes = inProcess(`(lw, path) => {
      const { ddot } = require(path.replace('index.js', 'compat/blas/index.js'));
      const live = [new Float64Array(4), new Float64Array(new ArrayBuffer(32, { maxByteLength: 64 }))];
      const gone = new Float64Array(4);
      const spans = [...live, gone].map((data) => lw.span(data));
      structuredClone(gone.buffer, { transfer: [gone.buffer] });
      return [(k) => spans[k].get(0), (k) => ddot(4, live[0], 1, live[k] ?? gone, 1)].map((read) => {
        for (let i = 0; i < 5e5; i++) read(i & 1);
        try { return String(read(2)); } catch (error) { return error.code; }
      });
    }`);
    expect(outcomes).toEqual(['DETACHED', 'DETACHED']);
  });

  it('four workers share the pool, and ending one in mid-call harms no other', () => {
    const worker = `
      const { parentPort, workerData } = require('node:worker_threads');
      const lw = require(workerData.path);
      const x = new Float64Array(1e6).fill(workerData.id);
      const totals = new Set();
      for (let i = 0; i < 60 || workerData.id === 0; i++) {
        totals.add(lw.cos(lw.mul(x, 0)).mul(x).sum());
        if (i === 0) parentPort.postMessage('started');
      }
      parentPort.postMessage([...totals]);`;
    const program = `async (lw, path) => {
      const { Worker } = require('node:worker_threads');
      const workers = [0, 1, 2, 3].map((id) => new Worker(process.env.WORKER, { eval: true, workerData: { id, path } }));
      workers[0].once('message', () => workers[0].terminate());
      return Promise.all(workers.slice(1).map((w) => new Promise((done) => w.on('message', (m) => m === 'started' || done(m)))));
    }`;
    expect(inProcess(program, { WORKER: worker, LANEWISE_THREADS: '3' })).toEqual([[1e6], [2e6], [3e6]]);
  });
});
