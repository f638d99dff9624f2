// Calls the addon's exports directly, with mutations of valid arguments.
import assert from 'node:assert';
import { isFloat64Array, isTypedArray } from 'node:util/types';
import fc from 'fast-check';
import { privateAddon } from '../../support/addon.ts';
import { Fences } from '../fence.ts';
import type { Fuzzer } from '../fuzzer.ts';
import { DTYPES, recordedCalls, SIZES, WORKLOADS } from './recording.ts';

export const addon = privateAddon();

/** The sums past 2^40 turn small or negative in 32 bits. A size near 2^32 is left out: that is a valid, long job. */
const NUMBERS = [
  0,
  1,
  2,
  3,
  -1,
  0.5,
  Number.NaN,
  Infinity,
  2 ** 40 + 1,
  2 ** 40 + 2 ** 31,
  -(2 ** 40),
  2 ** 53,
  2 ** 64,
];
const INDICES = [-1, 0, 1, 4, 16, 17, 41, 1000, 2 ** 31 - 1, -(2 ** 31)];

const changes = fc.oneof(
  fc.constantFrom(
    (x) => x + 1,
    (x) => x - 1,
    (x) => 2 * x,
    (x) => -x,
    (x) => x + 4,
    (x) => x >> 1,
  ),
  fc
    .constantFrom(...NUMBERS)
    .map((value) => Object.assign(() => value, { [fc.toStringMethod]: () => `() => ${value}` })),
);

function detached(array) {
  const copy = array.slice();
  structuredClone(copy.buffer, { transfer: [copy.buffer] });
  return copy;
}

/** What may take the place of an array. */
const STAND_INS = [
  (array) => array.subarray(1),
  (array) => array.subarray(0, -1),
  (array) => array.subarray(0, 0),
  (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength).subarray(1),
  (array) => new Int8Array(array.buffer, array.byteOffset, array.byteLength),
  (array) => new DataView(array.buffer),
  (array) => array.buffer,
  (array) => [array],
  (array) => new Proxy(array, {}),
  (array) => Object.create(array),
  (array) => Object.defineProperty(array.subarray(0, 1), 'length', { value: 1e6 }),
  (array) => Object.defineProperty([array, array], 1, { get: () => assert.fail('thrown by a getter') }),
  detached,
  () => new Array(2 ** 32 - 1),
  () => undefined,
  () => 1n,
  () => '1',
];

/** Each changes the arguments in place. `k` picks an argument, and `at` a place in it. */
const MUTATIONS = {
  /** One word of the frame, or a number that is an argument itself. */
  word(args, { k, at, change }) {
    const [words, i] = isTypedArray(args[0]) ? [args[0], at % args[0].length] : [args, k];
    if (typeof words[i] === 'number') words[i] = change(words[i]);
  },
  /** All the words of one value, which keeps the operands' shapes in agreement. */
  everyWord([frame], { at, change }) {
    if (!isFloat64Array(frame)) return;
    const value = frame[at % frame.length];
    for (let i = 3; i < frame.length; i++) if (frame[i] === value) frame[i] = change(value);
  },
  /** Not of the frame, even under an alias: there the largest index would be the size of a valid, long job. */
  element(args, { k, at, index }) {
    const array = args[k];
    if (array !== args[0] && isTypedArray(array) && array.length > 0)
      array[at % array.length] = typeof array[0] === 'bigint' ? BigInt(index) : index;
  },
  alias(args, { k, at }) {
    args[k] = args[at % args.length];
  },
  count(args, { k, at }) {
    if (at % 2 === 0 && args.length > 1) args.splice(k, 1);
    else args.push(...Array(1 + (at % 20)).fill(args[k]));
  },
  standIn(args, { k, standIn }) {
    const isArray = isTypedArray(args[k]) && args[k].length > 0;
    args[k] = standIn(isArray ? args[k] : new Float64Array(1));
  },
};

const mutations = fc.record({
  kind: fc.constantFrom('word', 'word', 'word', 'everyWord', 'element', ...Object.keys(MUTATIONS)),
  isOfProgram: fc.nat(4).map((n) => n === 4),
  k: fc.nat(15),
  at: fc.noBias(fc.nat(9999)),
  change: changes,
  index: fc.constantFrom(...INDICES),
  standIn: fc.constantFrom(...STAND_INS),
});

/** Whether the addon took the call. */
function attempt(name: string, args): boolean {
  try {
    addon[name](...args);
    return true;
  } catch (error) {
    if (error.message !== 'thrown by a getter' && error.code !== 'ARGUMENT' && error.code !== 'LIMIT')
      throw error;
    return false;
  }
}

function check({ workload, dtype, size, call, target, threads, isFenced, mutations }): void {
  const calls = recordedCalls(workload, dtype, size);
  if (calls.length === 0) return;
  const { name, args: recorded, loading } = calls[call % calls.length];
  const fences = new Fences();
  // An array that fills its buffer lets a sanitizer see a stray read too.
  const copy = (arg) =>
    Array.isArray(arg)
      ? arg.map(copy)
      : typeof arg === 'number' || arg === undefined
        ? arg
        : isFenced
          ? fences.around(arg)
          : arg.slice();
  const args = recorded.map(copy);
  const program = loading && [loading[0], target % addon.targets.length, loading[2].slice()];
  if (name === 'runRoutine') args[0].set([target % addon.targets.length, args[0][1], threads]);

  for (const { kind, isOfProgram, k, ...choices } of mutations) {
    if (!program || !isOfProgram) MUTATIONS[kind](args, { ...choices, k: k % args.length });
    else if (kind === 'word' && isTypedArray(program[2])) MUTATIONS.word([program[2]], choices);
    else MUTATIONS[kind](program, { ...choices, k: k % program.length });
  }
  if (program) attempt('load', program);
  const isTaken = attempt(name, args);
  assert(isTaken || mutations.length > 0, `the addon refused a valid call of ${name}`);
  fences.assertIntact();
}

const fuzzer: Fuzzer = {
  claim: 'the addon runs a mutated call within its arrays, or refuses it',
  inputs: fc.record({
    workload: fc.noBias(fc.constantFrom(...Object.keys(WORKLOADS))),
    dtype: fc.constantFrom(...DTYPES),
    size: fc.constantFrom(...SIZES),
    call: fc.nat(999),
    target: fc.nat(3),
    threads: fc.integer({ min: 1, max: 3 }),
    isFenced: fc.boolean(),
    mutations: fc.array(mutations, { maxLength: 4 }),
  }),
  check,
  runs: 4000,
};

export const fuzzers = addon === undefined ? [] : [fuzzer];
