// What lanewise/blas refuses and accepts, beside @stdlib/blas.
import assert from 'node:assert/strict';
import { expect, test } from 'vitest';
import * as blas from '../../lib/compat/blas/index.ts';
import { LanewiseError } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { chooser, cloned, randomCall, SIGNATURES, spelt, stdlibRoutine } from './blas-cases.ts';

const NAMES = Object.keys(SIGNATURES).flatMap((kind) => [`d${kind}`, `s${kind}`]);

function thrownBy(routine, args) {
  try {
    routine(...cloned(args));
  } catch (error) {
    return error;
  }
}

/** The calls that differ from `args` in one flag or number. */
function spoiled(args, numbers) {
  const flags = ['foo', '', 'N', 5, null, undefined];
  return args.flatMap((argument, i) =>
    ArrayBuffer.isView(argument)
      ? []
      : (typeof argument === 'string' ? flags : numbers).map((value) => args.with(i, value)),
  );
}

test.each(NAMES.filter(stdlibRoutine))('%s throws the class that @stdlib/blas throws', (name) => {
  const pick = chooser(5);
  const seen = new Set();
  for (const hasOffsets of [false, true]) {
    const [ours, theirs] = [blas[name], stdlibRoutine(name)].map((fn) => (hasOffsets ? fn.ndarray : fn));
    const { args } = randomCall(name, hasOffsets, pick, [3, 4], { trans: 'transpose', transB: 'transpose' });
    const once = spoiled(args, [-1, 0, 1, -2.5, '-1', null]);
    // Of two faults, a flag's decides the class.
    const twice = spoiled(args, [])
      .filter((call) => call.includes('foo'))
      .flatMap((call) => spoiled(call, [-1, 0]).filter((both) => !both.includes(undefined)));
    for (const call of [...once, ...twice]) {
      const expected = thrownBy(theirs, call);
      const error = expected && thrownBy(ours, call);
      // It refuses a stride of 0 in a matrix that is only read, which here repeats a row or a column.
      if (!expected || (!error && hasOffsets && /sy|tr/.test(name) && !/syr/.test(name) && call.includes(0)))
        continue;
      assert(error instanceof expected.constructor && error instanceof LanewiseError, spelt(name, call));
      assert.equal(error.code, 'ARGUMENT', spelt(name, call));
      seen.add(expected.name);
    }
  }
  // It also throws a plain Error, where it cannot put null into its message.
  expect([...seen]).toEqual(expect.arrayContaining(['RangeError', 'TypeError']));
});

test.each(NAMES)('%s throws a TypeError for a flag or a type, and a RangeError for a length', (name) => {
  const { args } = randomCall(name, false, chooser(9), [3, 4]);
  for (const [i, argument] of args.entries()) {
    const calling = (value) => () => blas[name](...args.with(i, value));
    if (typeof argument === 'string') expect(calling('foo')).toThrow(TypeError);
    if (!ArrayBuffer.isView(argument)) continue;
    expect(calling(new Int8Array(argument.length))).toThrow(TypeError);
    expect(calling(argument.subarray(0, 0))).toThrow(RangeError);
  }
});

test('only the errors of the BLAS are of two classes', () => {
  class Narrower extends LanewiseError {}
  const error = thrownBy(blas.dscal, [0.5, 1, new Float64Array(1), 1]);
  expect(
    [RangeError, LanewiseError, Error, TypeError, Narrower].map((type) => error instanceof type),
  ).toEqual([true, true, true, false, false]);
  expect(String(error)).toBe('LanewiseError: dscal: expected an integer for N, but got 0.5.');
  for (const other of [new RangeError('x'), null, 1]) expect(other instanceof LanewiseError).toBe(false);
  expect(new Narrower('SHAPE', 'f', 'x')).toBeInstanceOf(LanewiseError);
});

describeBackends('rotm', (it) => {
  for (const [name, Type] of [
    ['drotm', Float64Array],
    ['srotm', Float32Array],
  ]) {
    it(`${name} takes any array of numbers as its param`, () => {
      for (const N of [3, 2000]) {
        const [x, y] = [7, 5].map((period) => Type.from({ length: N }, (_, i) => i % period));
        for (const flag of [-2, -1, 0, 1]) {
          const list = [flag, 2, -3, 5, 4];
          const expected = [x.slice(), y.slice()];
          stdlibRoutine(name)(N, expected[0], 1, expected[1], 1, list);
          for (const param of [
            list,
            Float32Array.from(list),
            Float64Array.from(list),
            Int8Array.from(list),
          ]) {
            const [u, v, p, q] = cloned([x, y, x, y]);
            blas[name](N, u, 1, v, 1, param);
            blas[name].ndarray(N, p, 1, 0, q, 1, 0, param);
            assert.deepEqual([u, v, p, q], [...expected, ...expected]);
          }
        }
      }
    });

    it(`${name} refuses a param that is not five numbers`, () => {
      const rotating = (param) => () => blas[name](1, Type.of(1), 1, Type.of(2), 1, param);
      expectError('BOUNDS', rotating([-1, 1, 2, 3]), /param\[4\], but its length is 4/);
      expectError('ARGUMENT', rotating([-1, 1, '2', 3, 4]), /a number for param\[2\]/);
      expectError('DTYPE', rotating(undefined), /param/);
    });
  }
});
