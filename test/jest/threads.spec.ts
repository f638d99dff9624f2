import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { afterEach, expect, jest, test } from '@jest/globals';
import {
  backend,
  evalAsync,
  fromMessage,
  LanewiseError,
  Matrix,
  solveAsync,
  span,
  toMessage,
  Vector,
} from 'lanewise';

/** Long enough that an async call goes to a worker. */
const x = Float64Array.from({ length: 300_001 }, (_, i) => i);
const warning = jest.spyOn(process, 'emitWarning');

afterEach(() => {
  jest.useRealTimers();
  expect(warning).not.toHaveBeenCalled();
});

/** As `structuredClone`, which jsdom lacks. */
function clone(message) {
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(message);
  const received = receiveMessageOnPort(port2).message;
  port1.close();
  return received;
}

test('the addon loads in this file too', () => {
  expect(backend()).toMatchObject({ native: true });
});

test('a cloned message gives a container over the same memory', () => {
  const shared = Vector.zeros(2, { shared: true });
  fromMessage(clone(toMessage(shared))).fill(7);
  expect(shared.toArray()).toStrictEqual([7, 7]);
});

test.each(['real', 'fake'])('an async call gives its result under %s timers', async (timers) => {
  if (timers === 'fake') jest.useFakeTimers();
  const result = await evalAsync(span(x).mul(2));
  expect(result).toBeInstanceOf(Vector);
  expect(result.data).toBeInstanceOf(Float64Array);
  expect(result.data.every((value, i) => value === 2 * i)).toBe(true);
  expect(result).toHaveLength(x.length);
});

test('an async call rejects with a LanewiseError, or with the reason of an abort', async () => {
  const singular = solveAsync(Matrix.zeros(300, 300), Vector.zeros(300));
  await expect(singular).rejects.toThrow(LanewiseError);
  await expect(singular).rejects.toMatchObject({ code: 'SINGULAR' });
  const controller = new AbortController();
  const aborted = evalAsync(span(x).exp(), { signal: controller.signal });
  controller.abort('enough');
  await expect(aborted).rejects.toBe('enough');
});
