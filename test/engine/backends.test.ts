import { describe, expect, it } from 'vitest';
import { availableBackends, backend, setThreads, withBackend } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';

describe('withBackend', () => {
  it("gives the function's value, and restores the back end even after a throw", () => {
    const { name } = backend();
    for (const each of availableBackends()) expect(withBackend(each, () => backend().name)).toBe(each);
    expectError('ARGUMENT', () => withBackend('js', () => setThreads(0)));
    expect(backend().name).toBe(name);
  });

  it('refuses a back end that cannot run, and lists those that can', () => {
    expectError(
      'BACKEND',
      () => withBackend(process.arch === 'arm64' ? 'sse' : 'neon', () => 1),
      /cannot run here.*js/,
    );
    expectError('BACKEND', () => withBackend('gpu', () => 1), /is not a back end/);
  });
});

describe('the number of threads', () => {
  it('must be a whole number, 1 or more', () => {
    for (const count of [0, -1, 1.5, Number.NaN, '2', 1e6]) expectError('ARGUMENT', () => setThreads(count));
  });
});
