// Each of these takes a process of its own, within which the back ends take turns.
import { describe, expect, it } from 'vitest';
import { inProcess } from '../support/process.ts';

describe('the cases of processes', () => {
  it('Workers: of four at once, one is terminated in mid-call and the others are unharmed', () => {
    const worker = `
      const { parentPort, workerData: { id, path } } = require('node:worker_threads');
      const lw = require(path);
      const names = lw.availableBackends();
      const x = new Float64Array(5e5).fill(id);
      const totals = new Set();
      for (let i = 0; i < 3 * names.length || id === 0; i++) {
        totals.add(lw.withBackend(names[id === 0 ? 0 : i % names.length], () => lw.cos(lw.mul(x, 0)).mul(x).sum()));
        if (i === 0) parentPort.postMessage('started');
      }
      parentPort.postMessage([...totals]);`;
    const program = `async (lw, path) => {
      const { Worker } = require('node:worker_threads');
      const workers = [0, 1, 2, 3].map((id) => new Worker(process.env.WORKER, { eval: true, workerData: { id, path } }));
      workers[0].once('message', () => workers[0].terminate());
      return Promise.all(workers.slice(1).map((w) => new Promise((done) => w.on('message', (m) => m === 'started' || done(m)))));
    }`;
    expect(inProcess(program, { WORKER: worker, LANEWISE_THREADS: '3' })).toEqual([[5e5], [1e6], [1.5e6]]);
  });

  it('Garbage: memory levels off while 10,000 results of 1 MB are dropped in one loop', () => {
    const megabytes = inProcess(`(lw) => {
      const names = lw.availableBackends();
      const x = lw.span(new Float64Array(131072)).fill(1);
      let peak = 0;
      for (let i = 0; i < 10000; i++) {
        lw.withBackend(names[i % names.length], () => x.add(i).eval());
        if (i % 50 === 0) peak = Math.max(peak, process.memoryUsage.rss());
      }
      return peak / 2 ** 20;
    }`);
    expect(megabytes).toBeLessThan(500);
  });
});
