// Calls the public functions and methods with hostile values.
import assert from 'node:assert';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { threadCount } from '../../../lib/backend/common/threads.ts';
import { DTYPE_NAMES } from '../../../lib/core/dtype.ts';
import * as lw from '../../../lib/index.ts';
import type { Fuzzer } from '../fuzzer.ts';
import { FUNCTIONS, membersOf, VALID_ARGUMENTS } from './callees.ts';
import { MISCHIEF, Scene, Tantrum } from './scene.ts';
import { FORGERIES, JUNK, MATRICES, type Maker, NUMBERS, OPTIONS, OTHERS, VAST, VECTORS } from './values.ts';

const evenly = <T>(choices: readonly T[]) => fc.noBias(fc.constantFrom(...choices));
const weighted = <T>(...parts: [number, fc.Arbitrary<T>][]) =>
  fc.oneof(...parts.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const [vectors, matrices, vast, numbers, others] = [VECTORS, MATRICES, VAST, NUMBERS, OTHERS].map(evenly);
const hostile = evenly([...JUNK, ...FORGERIES]);

const options = fc.record({
  entries: fc.array(
    evenly(Object.keys(OPTIONS)).chain((key) =>
      fc.tuple(fc.constant(key), weighted([4, evenly(OPTIONS[key])], [1, hostile])),
    ),
    { minLength: 1, maxLength: 2, size: 'xsmall' },
  ),
  hasGetter: fc.boolean(),
});
const axis = evenly(OPTIONS.axis).map((make) => ({ entries: [['axis', make]], hasGetter: true }));
const values = weighted(
  [5, vectors],
  [5, matrices],
  [2, vast],
  [6, numbers],
  [5, others],
  [3, options],
  [1, axis],
  [2, hostile],
);
/** A value of Lanewise's, and one of its members. A kernel is also called itself. */
function receiversOf(makers: readonly Maker[]) {
  const usable = makers.flatMap((receiver) => {
    const sample = sampleOf(receiver);
    const isOurs =
      sample?.into || /^(LU|QR|Cholesky|SortedMap)$|Vector|Matrix|Span/.test(sample?.constructor?.name);
    const members = isOurs ? [...membersOf(sample), ...(sample.into ? ['apply'] : [])] : [];
    return isOurs ? [fc.record({ receiver: fc.constant(receiver), member: evenly(members) })] : [];
  });
  return fc.noBias(fc.oneof(...usable));
}

function sampleOf(maker: Maker) {
  try {
    return maker(new Scene(3, 'float64', 'nothing', 0));
  } catch (error) {
    if (error.code !== 'LIMIT') throw error;
  }
}

const latest = (s: Scene) => s.latest;
const commonMembers = evenly([...membersOf(lw.Vector.of(1)), ...membersOf(lw.Matrix.zeros(1, 1))]);
const receivers = weighted(
  [5, receiversOf(VECTORS)],
  [5, receiversOf(MATRICES)],
  [2, receiversOf(VAST)],
  [2, receiversOf(OTHERS)],
  [2, fc.record({ receiver: fc.constant(latest), member: commonMembers })],
);
const few = (most: number) => fc.noBias(fc.array(values, { maxLength: most }));

const steps = fc.oneof(
  fc.record({ callee: evenly(Object.keys(FUNCTIONS)), args: few(3) }),
  fc.record({ method: receivers, args: few(2) }),
  fc.record({ method: receivers, args: few(1) }),
  fc.record({
    callee: evenly(Object.keys(VALID_ARGUMENTS)),
    seed: fc.nat(1e6),
    replacements: fc.array(fc.tuple(fc.noBias(fc.nat(999)), fc.oneof(numbers, values)), { maxLength: 2 }),
  }),
);

function make(scene: Scene, value: Maker | { entries; hasGetter }): unknown {
  if (typeof value === 'function') return value(scene);
  const made = Object.fromEntries(value.entries.map(([key, maker]) => [key, maker(scene)]));
  return value.hasGetter ? scene.withGetter(made, value.entries[0][0]) : made;
}

/** The places in which something can be replaced: the arguments, and within those that are plain objects or short lists. */
function placesIn(holder: object): [object, string][] {
  return Object.entries(holder).flatMap(([key, value]) => {
    const isPlain = value?.constructor === Object || (Array.isArray(value) && value.length <= 2);
    return [[holder, key], ...(isPlain ? placesIn(value) : [])];
  });
}

/** Makes the values of a step, and gives its call. */
function prepare(scene: Scene, step): () => unknown {
  if (step.replacements) {
    const args = VALID_ARGUMENTS[step.callee](scene, step.seed);
    const places = [...placesIn(args), [args, args.length]];
    for (const [at, value] of step.replacements) {
      const [holder, key] = places[at % places.length];
      holder[key] = make(scene, value);
    }
    return () => FUNCTIONS[step.callee](...args);
  }
  const receiver = step.method?.receiver(scene);
  const args = step.args.map((value) => make(scene, value));
  if (step.callee) return () => FUNCTIONS[step.callee](...args);
  const { member } = step.method;
  if (member === 'apply') return () => receiver(...args);
  if (step.method.receiver === latest && !isFormula(receiver)) return () => {};
  return () => (typeof receiver[member] === 'function' ? receiver[member](...args) : receiver[member]);
}

function isFormula(value): boolean {
  return value instanceof lw.VectorExpression || value instanceof lw.MatrixExpression;
}

/** A part of a vast operand may be within the limits, and yet take seconds to go through. */
function isLongJob(value): boolean {
  const { rows, cols } = value?.node?.shape ?? {};
  return Math.max(rows, cols) > 1e4 && rows * cols <= 2 ** 36;
}

/** Lazy results do their work when they are read. */
function consume(result, how: number): void {
  if (typeof result?.next === 'function') for (let i = 0; i < 100 && !result.next().done; i++);
  if (!isFormula(result)) return;
  inspect(result);
  [lw.eval, lw.sum, lw.explain, (x) => x.toArray()][how](result);
}

function bytesOf({ buffers }: Scene): Buffer {
  return Buffer.concat(
    buffers.filter(({ byteLength }) => byteLength > 0).map((buffer) => new Uint8Array(buffer)),
  );
}

/** Runs `action`, which may be refused. */
async function attempt(scene: Scene, action: () => unknown): Promise<boolean> {
  try {
    await action();
    return true;
  } catch (error) {
    const isFair = error instanceof lw.LanewiseError || error instanceof Tantrum;
    if (!isFair && !(scene.isForged && error instanceof Error)) throw error;
    return false;
  }
}

async function check({ backend, n, dtype, mischief, patience, reading, steps }): Promise<void> {
  const scene = new Scene(n, dtype, mischief, patience);
  const [threads, usual] = [threadCount(), lw.backend().name];
  const onBackend = (action) => lw.withBackend(backend, action);
  try {
    for (const step of steps) {
      let call: () => unknown;
      await attempt(scene, () => {
        call = prepare(scene, step);
      });
      if (call === undefined) continue;
      const before = bytesOf(scene);
      scene.hasCalledBack = false;
      const isTaken = await attempt(scene, async () => {
        const result = await onBackend(call);
        scene.latest = isLongJob(result) ? undefined : result;
      });
      if (isTaken) await attempt(scene, () => onBackend(() => consume(scene.latest, reading)));
      else if (!scene.hasCalledBack && !scene.isForged)
        assert(before.equals(bytesOf(scene)), 'a refused call has written to an array');
    }
  } finally {
    lw.setThreads(threads);
  }
  scene.fences.assertIntact();
  assert.equal(lw.backend().name, usual);
  assert.equal(
    onBackend(() => lw.mul(Float64Array.of(1, 2, 3), 2).sum()),
    12,
  );
}

export const fuzzers: Fuzzer[] = [
  {
    claim: 'a public function gives a result or a LanewiseError, and writes nothing that it should not',
    inputs: fc.record({
      backend: fc.constantFrom(...lw.availableBackends(), 'js', 'wasm'),
      n: fc.constantFrom(3, 2, 1, 0, 9, 20),
      dtype: fc.constantFrom('float64', 'float64', 'float64', 'float32', 'complex128', ...DTYPE_NAMES),
      mischief: fc.constantFrom(...Object.keys(MISCHIEF)),
      patience: fc.oneof(fc.nat(4), fc.nat(50)),
      reading: fc.nat(3),
      steps: fc.noBias(fc.array(steps, { minLength: 1, maxLength: 4 })),
    }),
    check,
    runs: 1000,
  },
];
