import { describe, expect, test } from 'vitest';
import * as blas from '../../lib/compat/blas/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends, runs } from '../support/backends.ts';
import { chooser, cloned, firstDifference, spelt, stdlibRoutine } from './blas-cases.ts';

const BOTH = {
  _asum: 'x',
  _axpy: 'alpha x y',
  _copy: 'x y',
  _dot: 'x y',
  _nrm2: 'x',
  _rot: 'x y alpha alpha',
  _rotm: 'x y param',
  _scal: 'alpha x',
  _swap: 'x y',
  i_amax: 'x',
};
const ROUTINES = [
  ...Object.entries(BOTH).flatMap(([name, keys]) => [
    { name: name.replace('_', 'd'), keys, Type: Float64Array },
    { name: name.replace('_', 's'), keys, Type: Float32Array },
  ]),
  { name: 'dsdot', keys: 'x y', Type: Float32Array },
  { name: 'sdsdot', keys: 'alpha x y', Type: Float32Array },
];

function randomArguments({ keys, Type }, pick, hasOffsets, N = pick(-1, 0, 1, 7, 255, 256, 300, 1100)) {
  const isPlain = pick(true, false);
  const offset = pick(0, 0, 5);
  const argumentsFor = (key) => {
    if (key === 'alpha') return [pick(0, 1, -0.5, 2)];
    if (key === 'param') return [Type.of(pick(-2, -1, 0, 1), 2, -3, 0.5, 4)];
    const stride = isPlain ? 1 : pick(1, -1, 2, -3, 0);
    const reach = Math.max(0, N - 1) * Math.abs(stride);
    const data = new Type(reach + 1 + offset).map(() => pick(-3, -2, -1, 0, 1, 2) * pick(1, 1, 1, 1, 3, 5));
    return hasOffsets ? [data, stride, offset + (stride < 0 ? reach : 0)] : [data, stride];
  };
  return [N, ...keys.split(' ').flatMap(argumentsFor)];
}

describeBackends('BLAS level 1', (it) => {
  for (const routine of ROUTINES) {
    const { name, Type } = routine;
    it(`${name} agrees with @stdlib/blas`, () => {
      const pick = chooser(11);
      for (let i = 0; i < runs(40); i++) {
        const args = randomArguments(routine, pick, i % 2 === 1);
        // Rotating one element again and again leaves the range in which arithmetic is exact.
        if (name.includes('rot') && args[0] > 7 && (args[2] === 0 || args[4 + (i % 2)] === 0)) args[0] = 3;
        const [ours, theirs] = [blas[name], stdlibRoutine(name)].map((fn) => {
          const copies = cloned(args);
          const result = (i % 2 ? fn.ndarray : fn)(...copies);
          const value = typeof result === 'number' ? result + 0 : `argument ${copies.indexOf(result)}`;
          return { value, arrays: copies.filter(ArrayBuffer.isView) };
        });
        if (name.endsWith('nrm2')) {
          const ulp = Type === Float32Array ? 2 ** -23 : 2 ** -52;
          expect(Math.abs(ours.value - theirs.value)).toBeLessThanOrEqual(2 * ulp * theirs.value);
        } else {
          expect(ours.value, spelt(name, args)).toBe(theirs.value);
        }
        for (const [k, array] of ours.arrays.entries())
          expect(firstDifference(array, theirs.arrays[k]), spelt(name, args)).toBe(-1);
      }
    });
  }

  it('overlapping vectors behave as in a plain loop', () => {
    for (const name of ['daxpy', 'dcopy', 'dswap']) {
      for (const [first, second] of [
        [0, 1],
        [1, 0],
        [0, 0],
        [0, 1100],
      ]) {
        const [ours, theirs] = [blas[name], stdlibRoutine(name)].map((fn) => {
          const x = Float64Array.from({ length: 2200 }, (_, i) => i % 7);
          return fn.ndarray(1100, ...(name === 'daxpy' ? [1] : []), x, 1, first, x, 1, second);
        });
        expect(firstDifference(ours, theirs)).toBe(-1);
      }
    }
  });

  it('nrm2 neither overflows nor underflows', () => {
    for (const N of [2, 300]) {
      const vector = (Type, scale) => new Type(N).fill(3 * scale, 0, 1).fill(4 * scale, N - 1);
      for (const k of [700, -700]) expect(blas.dnrm2(N, vector(Float64Array, 2 ** k), 1)).toBe(5 * 2 ** k);
      for (const k of [100, -100]) expect(blas.snrm2(N, vector(Float32Array, 2 ** k), 1)).toBe(5 * 2 ** k);
    }
  });

  it('iamax passes over a NaN unless it comes first', () => {
    for (const N of [5, 300]) {
      const x = new Float64Array(N).fill(-9, 3, 5).fill(Number.NaN, 1, 2);
      expect([blas.idamax(N, x, 1), blas.idamax.ndarray(N - 1, x, 1, 1)]).toEqual([3, 0]);
    }
  });

  it('axpy with an alpha of 0 does not read x', () => {
    const y = blas.daxpy(300, 0, new Float64Array(300).fill(Number.NaN), 1, new Float64Array(300), 1);
    expect(y).toEqual(new Float64Array(300));
  });

  it('dsdot and sdsdot multiply and add in float64', () => {
    for (const N of [2, 300]) {
      const x = new Float32Array(N).fill(4097, 0, 1);
      expect(blas.dsdot(N, x, 1, x, 1)).toBe(2 ** 24 + 2 ** 13 + 1);
      expect(blas.sdsdot(N, -(2 ** 24), x, 1, x, 1)).toBe(2 ** 13 + 1);
    }
  });
});

test.each(ROUTINES)('$name refuses each bad argument, and changes nothing', (routine) => {
  for (const N of [4, 300]) {
    const args = randomArguments(routine, (...choices) => choices[0], true, N);
    const before = cloned(args);
    for (const [i, argument] of args.entries()) {
      const refuses = (code, value) =>
        expectError(code, () => blas[routine.name].ndarray(...args.with(i, value)));
      if (typeof argument === 'number') refuses('ARGUMENT', '1');
      else refuses('BOUNDS', argument.subarray(1));
      const isParam = routine.name.endsWith('rotm') && i === args.length - 1;
      if (typeof argument !== 'number' && !isParam) refuses('DTYPE', [...argument]);
    }
    expect(args).toEqual(before);
  }
});

describe.each([
  ['d', Float64Array, 2 ** -49],
  ['s', Float32Array, 2 ** -20],
])('rotations with the prefix %s', (prefix, Type, tolerance) => {
  const expectNear = (actual, expected, scale = Math.abs(expected)) =>
    expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance * scale);

  test('rotg agrees with @stdlib/blas', () => {
    for (const a of [0, 3, -4, 0.3, 1e30]) {
      for (const b of [0, 4, -3, -0.3, 1e29]) {
        const theirs = stdlibRoutine(`${prefix}rotg`)(a, b);
        const ours = blas[`${prefix}rotg`](a, b);
        expect(ours).toBeInstanceOf(Type);
        for (let i = 0; i < 4; i++) expectNear(ours[i], theirs[i]);
      }
    }
    expect(blas[`${prefix}rotg`].assign(0, 2, new Type(8), -2, 7)).toEqual(Type.of(0, 1, 0, 0, 0, 1, 0, 2));
  });

  test('rotmg zeroes the second element and keeps weighted lengths', () => {
    const pick = chooser(5);
    const flags = new Set();
    for (let i = 0; i < 200; i++) {
      const [d1, d2] = [0, 1].map(() => pick(1, 2, 0.25, 2 ** 30, 2 ** -30, 2 ** -55));
      const [x1, y1] = [pick(1, -3, 0.5), pick(2, -1, 7, 0)];
      const out = blas[`${prefix}rotmg`](d1, d2, x1, y1);
      const [x, y] = [Type.of(x1, 5), Type.of(y1, -2)];
      blas[`${prefix}rotm`](2, x, 1, y, 1, out.subarray(3));
      flags.add(out[3]);
      expectNear(x[0], out[2]);
      expectNear(Math.sqrt(out[1]) * y[0], 0, Math.sqrt(out[0]) * Math.abs(x[0]));
      expectNear(out[0] * x[1] ** 2 + out[1] * y[1] ** 2, 25 * d1 + 4 * d2);
      if (y1 !== 0)
        for (const d of out.subarray(0, 2)) expect(Math.abs(Math.log2(d))).toBeLessThanOrEqual(24);
    }
    expect(flags).toEqual(new Set([-2, -1, 0, 1]));
  });

  test('rotmg gives zeros for a negative weight, and ends for an infinite one', () => {
    expect(blas[`${prefix}rotmg`](-1, 1, 1, 1)).toEqual(Type.of(0, 0, 0, -1, 0, 0, 0, 0));
    expect(blas[`${prefix}rotmg`](Infinity, 1, 1, 1)[0]).toBe(Infinity);
  });
});
