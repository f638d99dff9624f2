import { getEventListeners } from 'node:events';
import { setImmediate as turn } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';

const { evalAsync, solveAsync, matmul, Matrix } = lw;
const double = lw.compile((a) => a.mul(2));
const detach = (array) => structuredClone(array.buffer, { transfer: [array.buffer] });
const square = () => matmul(Matrix.zeros(2, 2), Matrix.zeros(2, 2));

describe('an async call', () => {
  it.each([
    ['ARGUMENT', /evalAsync: expected a TypedArray/, () => evalAsync('x')],
    ['SHAPE', /as a function/, () => evalAsync(lw.sum([1]))],
    ['ARGUMENT', /an AbortSignal/, () => evalAsync([1], { signal: null })],
    ['ARGUMENT', /an AbortSignal/, () => evalAsync([1], { signal: new AbortController() })],
    ['ARGUMENT', /options \{ signal \}/, () => evalAsync([1], new AbortController().signal)],
    ['ARGUMENT', /options \{ signal \}/, () => double.async([1], new AbortController().signal)],
    ['ARGUMENT', /got a Promise/, () => double.async([1], Promise.resolve(2))],
    ['ARGUMENT', /no option "timeout"/, () => double.async([1], { timeout: 1 })],
    ['ARGUMENT', /expected 1 operands/, () => double.async()],
    ['ARGUMENT', /cannot be sent/, () => evalAsync(square().row(() => 0))],
    ['BOUNDS', /row: /, () => evalAsync(square().row(2))],
    ['BOUNDS', /take: /, () => evalAsync(lw.take([1], [1]))],
    ['SHAPE', /equal shapes/, () => evalAsync(lw.filter([1, 2], [true, false]).add([1, 2]))],
    ['SHAPE', /a square matrix/, () => solveAsync([[1, 2]], [1])],
    [
      'SINGULAR',
      /^solve: /,
      () =>
        solveAsync(
          [
            [1, 2],
            [2, 4],
          ],
          [1, 1],
        ),
    ],
    ['LIMIT', /at most 2\^36/, () => evalAsync(lw.zeroVector(2 ** 45).add(1))],
  ])('rejects with %s %s', async (code, message, call) => {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(lw.LanewiseError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it('rejects for an argument of a formula that is being compiled', async () => {
    let promise: Promise<unknown>;
    lw.compile((a) => {
      promise = evalAsync(a);
      return a;
    })([1]);
    await expect(promise).rejects.toMatchObject({ code: 'ARGUMENT' });
  });

  it('rejects with what a callback throws', async () => {
    const thrown = { mine: true };
    const failing = () => {
      throw thrown;
    };
    await expect(evalAsync(lw.map([1], failing))).rejects.toBe(thrown);
  });

  it('lets the event loop turn between the calls of a callback', async () => {
    let hasTurned = false;
    const untilTurned = (_, i) => {
      if (i === 0) setImmediate(() => (hasTurned = true));
      if (!hasTurned) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      return Number(hasTurned);
    };
    expect((await evalAsync(lw.map(new Float64Array(100), untilTurned))).get(99)).toBe(1);
  });
});

describe.each(lw.availableBackends())('memory that goes away meanwhile, on %s', (name) => {
  const LENGTH = 2 ** 19;
  const takers = { transferred: detach, shrunk: (array) => array.buffer.resize(64) };

  it.each(Object.entries(takers))('is DETACHED or gives the right result if it is %s', async (_, take) => {
    const outcomes = new Set();
    for (const turns of [0, 1, 2, 3, Infinity]) {
      const x = new Float64Array(new ArrayBuffer(8 * LENGTH, { maxByteLength: 8 * LENGTH })).fill(1);
      const outcome = lw.withBackend(name, () => evalAsync(() => lw.sum(x))).catch(({ code }) => code);
      if (turns === Infinity) await outcome;
      else for (let i = 0; i < turns; i++) await turn();
      take(x);
      outcomes.add(await outcome);
    }
    expect(outcomes).toEqual(new Set(['DETACHED', LENGTH]));
  });

  it('is DETACHED if a callback takes it', async () => {
    const x = new Float64Array(100);
    const formula = lw.map(x, (value, i) => (i === 0 ? detach(x).byteLength : value)).add(x);
    await expect(lw.withBackend(name, () => evalAsync(formula))).rejects.toMatchObject({ code: 'DETACHED' });
  });
});

describe('an abort', () => {
  const reason = new Error('enough');

  it('before the call rejects it with the reason', async () => {
    const signal = AbortSignal.abort(reason);
    for (const call of [
      evalAsync([1], { signal }),
      solveAsync([[1]], [1], { signal }),
      double.async([1], { signal }),
    ]) {
      await expect(call).rejects.toBe(reason);
    }
  });

  it('at any moment takes only its own calls, and costs the pool no worker', async () => {
    for (let turns = 0; turns < 12; turns++) {
      const controller = new AbortController();
      const call = (signal) =>
        double.async(new Float64Array(1000).fill(turns), { signal }).then(
          (v) => v.get(999),
          (error) => error,
        );
      const [doomed, spared] = [[1, 2, 3].map(() => call(controller.signal)), call()];
      for (let i = 0; i < turns; i++) await turn();
      controller.abort(reason);
      for (const outcome of await Promise.all(doomed)) expect([reason, 2 * turns]).toContain(outcome);
      expect(await spared).toBe(2 * turns);
    }
  });

  it('stops a callback', async () => {
    const controller = new AbortController();
    let calls = 0;
    const formula = lw.map(new Float64Array(10_000), () => {
      controller.abort(reason);
      return calls++;
    });
    await expect(evalAsync(formula, { signal: controller.signal })).rejects.toBe(reason);
    await evalAsync([1]);
    expect(calls).toBeLessThan(100);
  });

  it('that never comes has one listener for all calls, and none once they are over', async () => {
    const { signal } = new AbortController();
    const calls = Array.from({ length: 30 }, (_, i) => solveAsync([[i % 2]], [1], { signal }));
    expect(getEventListeners(signal, 'abort')).toHaveLength(1);
    await Promise.allSettled(calls);
    expect(getEventListeners(signal, 'abort')).toHaveLength(0);
  });
});
