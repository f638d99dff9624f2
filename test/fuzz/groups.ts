import type { Fuzzer } from './fuzzer.ts';

/** The fuzzers, by what they feed. */
export const GROUPS: Readonly<Record<string, () => Promise<readonly Fuzzer[]>>> = {
  arguments: async () => [
    ...(await import('./addon/calls.ts')).fuzzers,
    ...(await import('./interface/calls.ts')).fuzzers,
  ],
  files: async () => (await import('./files/readers.ts')).fuzzers,
  syntax: async () => (await import('./syntax/translators.ts')).fuzzers,
};
