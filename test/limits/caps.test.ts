// Each test lowers a limit of a running process with Linux's prlimit. Its operands are zeros that are never touched.
import { describe, expect, it } from 'vitest';
import { backend } from '../../lib/index.ts';
import { findProgram } from '../../tools/build/command.ts';
import { inChild } from './child.ts';

async function underCap(limit, scenario, backendName) {
  const lw = require('lanewise');
  const { readFileSync } = require('node:fs');
  const status = (name) =>
    Number(new RegExp(`${name}:\\s*(\\d+)`).exec(readFileSync('/proc/self/status', 'utf8'))[1]);
  const warnings = [];
  process.on('warning', ({ code }) => warnings.push(code));

  const n = 2 ** 26;
  const x = lw.span(new Float32Array(n)).fill(7, 0, 1);
  const column = lw.Matrix.wrap(x.data, n, 1);
  const tall = lw.CompressedMatrix.fromArrays(n, 1, [0, 1], [5], Float32Array.of(2), {
    order: 'column-major',
  });
  const ones = lw.span(new Float64Array(2 ** 21).fill(1));
  const square = lw.Matrix.full(400, 400, 1);
  const scenarios = {
    arrays: [
      () => lw.Vector.zeros(n),
      () => lw.Vector.zeros(n, { shared: true }),
      () => x.add(1).eval(),
      () => x.reverse(),
      () => lw.lstsq(column, x),
      () => lw.CompressedMatrix.from(tall),
    ],
    scratch: [() => lw.assign(x, lw.matmul(tall, Float32Array.of(3))).length],
    threads: [
      () => ones.sin().gt(0).count(),
      () => lw.matmul(square, square).sum(),
      () => status('Threads') - threads,
    ],
    async: [async () => lw.sum(await Promise.all([1, 2, 3].map((k) => lw.evalAsync(() => lw.sum([k, k])))))],
    wasm: [() => lw.withBackend('wasm', () => 1)],
  };

  // The margin is for the engine's own heap, and is far less than any of those arrays.
  const bytes = 1024 * status(limit === 'as' ? 'VmSize' : 'VmData') + 100 * 2 ** 20;
  const cap = `--${limit}=${limit === 'nproc' ? 1 : bytes}`;
  require('node:child_process').execFileSync('prlimit', ['--pid', String(process.pid), cap]);
  // The limit on threads does not bind root.
  if (limit === 'nproc' && process.getuid() === 0) process.setuid(65534);
  const threads = status('Threads');
  lw.setThreads(scenario === 'threads' ? 4 : 1);

  const outcomes = [];
  for (const call of scenarios[scenario]) {
    try {
      outcomes.push(await lw.withBackend(backendName, call));
    } catch (error) {
      outcomes.push(error instanceof lw.LanewiseError ? error.code : String(error));
    }
  }
  await new Promise(setImmediate);
  return { outcomes, warnings, first: x.view(lw.range(0, 9)).sum() };
}

const { name, native } = backend();
const giving = (outcomes: unknown[], warnings: string[] = []) => ({ outcomes, warnings, first: 7 });

describe.runIf(findProgram(['prlimit']))('under a cap', () => {
  it.each(['as', 'data'])('an array past the limit on %s is a LIMIT error that changes nothing', (limit) => {
    expect(inChild(underCap, [limit, 'arrays', name])).toEqual(giving(Array(6).fill('LIMIT')));
  });

  it.each([name, 'js'])("so is a kernel's working memory on %s", (each) => {
    expect(inChild(underCap, ['as', 'scratch', each])).toEqual(giving(['LIMIT']));
  });

  it.runIf(native)('a call whose threads cannot start does their work itself', () => {
    expect(inChild(underCap, ['nproc', 'threads', name])).toEqual(giving([2 ** 21, 400 ** 3, 0]));
  });

  it.each(['as', 'data', 'nproc'])(
    'async calls that %s leaves no worker run on the calling thread',
    (limit) => {
      expect(inChild(underCap, [limit, 'async', name])).toEqual(giving([12], ['LANEWISE_NO_WORKER']));
    },
  );

  it.runIf(native)('WebAssembly that cannot reserve its memory is a BACKEND error', () => {
    expect(inChild(underCap, ['as', 'wasm', name])).toEqual(giving(['BACKEND']));
  });
});
