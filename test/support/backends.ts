import { describe, it, type TestFunction } from 'vitest';
import { availableBackends, type BackendName, withBackend } from '../../lib/index.ts';

/** Scales the number of random cases: emulated runs ask for fewer. */
export function runs(usual: number): number {
  return Math.max(1, Math.round(usual * Number(process.env.LANEWISE_TEST_EFFORT ?? 1)));
}

/** Declares a synchronous test that runs on one back end. */
export type BackendTest = (behaviour: string, body: TestFunction) => void;

/**
 * Declares a suite once for each available back end.
 * @example describeBackends('sum', (it) => { it('is 0 for nothing', () => ...); });
 */
export function describeBackends(title: string, suite: (it: BackendTest, name: BackendName) => void): void {
  for (const name of availableBackends()) {
    describe(`${title} on ${name}`, () => {
      suite((behaviour, body) => it(behaviour, (context) => withBackend(name, () => body(context))), name);
    });
  }
}
