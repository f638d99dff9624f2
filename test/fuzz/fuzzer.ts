import type fc from 'fast-check';

/** Random inputs of one kind, and what must hold for each. */
export interface Fuzzer<Input = unknown> {
  readonly claim: string;
  readonly inputs: fc.Arbitrary<Input>;
  /** Throws, or rejects, if the claim does not hold. */
  check(input: Input): void | Promise<void>;
  /** How many inputs the test suite tries. */
  readonly runs: number;
}
