// A short run of each fuzzer, with a fixed seed. `npm run fuzz` makes long ones.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { runs } from '../support/backends.ts';
import { addon } from './addon/calls.ts';
import { DTYPES, recordedCalls, WORKLOADS } from './addon/recording.ts';
import { GROUPS } from './groups.ts';

describe.each(Object.entries(GROUPS))('fuzzed %s', async (_, load) => {
  for (const fuzzer of await load()) {
    it(fuzzer.claim, () => {
      const property = fc.asyncProperty(fuzzer.inputs, async (input) => fuzzer.check(input));
      return fc.assert(property, { seed: 9, numRuns: runs(fuzzer.runs) });
    });
  }
});

it.skipIf(addon === undefined)(
  'the calls that are mutated reach every export and routine of the addon',
  () => {
    const calls = Object.keys(WORKLOADS).flatMap((name) => recordedCalls(name, DTYPES[0], 17));
    const functions = Object.keys(addon).filter((name) => typeof addon[name] === 'function');
    // `inDefaultFloatMode` only calls the function that it is given.
    const reached = new Set([
      'load',
      'inDefaultFloatMode',
      ...calls.flatMap(({ name, routine }) => [name, routine]),
    ]);
    expect([...functions, ...addon.routines].filter((name) => !reached.has(name))).toEqual([]);
  },
);
