import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runStep } from '../../tools/build/step.ts';

let folder: string;
const at = (path: string) => join(folder, path);

/** Builds, and tells whether the step had to run. */
async function build({ settings = ['a'], meanwhile = () => {} } = {}) {
  const run = vi.fn(async () => {
    writeFileSync(at('out'), 'made');
    meanwhile();
  });
  await runStep(
    { name: 'step', message: '', inputs: [at('in')], outputs: [at('out')], settings, run },
    folder,
  );
  return run.mock.calls.length > 0;
}

beforeEach(() => {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  folder = mkdtempSync(join(tmpdir(), 'lanewise-step-'));
  mkdirSync(at('in'));
  writeFileSync(at('in/a'), 'a');
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a step runs once while nothing changes', async () => {
  expect([await build(), await build()]).toEqual([true, false]);
});

test.each([
  ['an input is edited', () => writeFileSync(at('in/a'), 'edited')],
  ['an input is added', () => writeFileSync(at('in/b'), 'b')],
  ['an input is removed', () => rmSync(at('in/a'))],
  ['an output is removed', () => rmSync(at('out'))],
])('a step runs again when %s', async (_, change) => {
  await build();
  change();
  expect(await build()).toBe(true);
});

test('a step runs again with other settings', async () => {
  await build();
  expect(await build({ settings: ['b'] })).toBe(true);
});

test('a step runs again when an input was edited while it ran', async () => {
  await build({ meanwhile: () => writeFileSync(at('in/a'), 'edited') });
  expect(await build()).toBe(true);
});

test('a step runs again after it failed', async () => {
  const fail = () => {
    throw new Error('failed');
  };
  await expect(build({ meanwhile: fail })).rejects.toThrow('failed');
  expect(await build()).toBe(true);
});
