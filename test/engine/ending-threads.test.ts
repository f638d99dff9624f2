// A thread can be told to end at any moment. These choose the moment, through the JavaScript that the addon itself
// runs, and do so in processes of their own, since a failure is an abort.
import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { packageFile, requireFromPackage } from '../../lib/core/package-files.ts';
import { privateAddon } from '../support/addon.ts';

const addon = privateAddon();

const WORKER = `
  const { parentPort, workerData: { file, step } } = require('node:worker_threads');
  const load = (exports = {}) => (process.dlopen({ exports }, file), exports);
  const waitForTheEnd = () => { parentPort.postMessage(0); for (;;); };`;

/** For each way to end: what the worker calls at the chosen moment, and what the main thread then does. */
const ENDINGS = {
  'worker.terminate()': ['waitForTheEnd', 'worker.terminate()'],
  'process.exit() in the worker': ['() => process.exit(1)', ''],
  // This runs no JavaScript, so the addon goes on with no exception pending, as when another thread ends this one.
  'an exit that interrupts no JavaScript': ['process.reallyExit.bind(process, 1)', ''],
  'process.exit() in the main thread': ['waitForTheEnd', 'process.exit(0)'],
};

/** Runs `body` in a worker for each of `steps` in turn. The output has the exit code of each. */
function inWorkers(ending: string, body: string, steps: unknown[]) {
  const [end, answer] = ENDINGS[ending];
  const file = requireFromPackage('node-gyp-build').path(packageFile());
  const script = `
    const { Worker } = require('node:worker_threads');
    const [code, file, steps] = JSON.parse(process.argv[1]);
    (async () => {
      for (const step of steps) {
        const worker = new Worker(code, { eval: true, workerData: { file, step } });
        worker.on('message', () => { process.stdout.write('!'); ${answer}; });
        process.stdout.write(String(await new Promise((resolve) => worker.on('exit', resolve))));
      }
    })();`;
  const input = JSON.stringify([`${WORKER}; const end = ${end}; ${body}`, file, steps]);
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, ['-e', script, input], {
    encoding: 'utf8',
    timeout: 120_000,
    killSignal: 'SIGKILL',
  });
  return { status, signal, stdout, stderr };
}

function expectCleanEnds(ending: string, body: string, steps: unknown[]) {
  const clean = (stdout) => ({ status: 0, signal: null, stdout, stderr: '' });
  const [end, answer] = ENDINGS[ending];
  if (answer.startsWith('process.exit')) {
    for (const step of steps) expect(inWorkers(ending, body, [step])).toEqual(clean('!'));
  } else {
    const each = end === 'waitForTheEnd' ? '!1' : '1';
    expect(inWorkers(ending, body, steps)).toEqual(clean(each.repeat(steps.length)));
  }
}

describe.skipIf(addon === undefined).each(Object.keys(ENDINGS))('%s ends a worker cleanly', (ending) => {
  it('while the addon makes its exports', () => {
    const names = Object.keys(addon);
    const body = 'load(Object.defineProperty({}, step, { set: end }))';
    expectCleanEnds(ending, body, [names[0], 'load', names.at(-1)]);
  });

  it('while the addon fills a list of names', () => {
    // Only the list of routines is this long.
    const body = 'Object.defineProperty(Array.prototype, step, { set: end }); load()';
    expectCleanEnds(ending, body, [addon.routines.length - 1]);
  });

  it('while the addon calls JavaScript', () => {
    const calls = [
      'run(new Float64Array(2), Object.defineProperty([], 0, { get: end }))',
      'inDefaultFloatMode(end)',
    ];
    expectCleanEnds(ending, 'eval("load()." + step)', calls);
  });
});

describe.skipIf(addon === undefined)('the addon', () => {
  it('can refuse the arguments of each function in a thread that is ending', () => {
    const functions = Object.keys(addon).filter((name) => typeof addon[name] === 'function');
    const body = 'Reflect.apply(load()[step], null, Object.defineProperty({ length: 1 }, 0, { get: end }))';
    expectCleanEnds('an exit that interrupts no JavaScript', body, functions);
  });

  it('passes on whatever is thrown while it loads', () => {
    const body = `
      try { load({ set targets(_) { throw step; } }); } catch (thrown) { if (thrown === step) end(); }`;
    expectCleanEnds('process.exit() in the worker', body, [null, 'text', { an: 'object' }]);
  });
});
