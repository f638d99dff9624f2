import { expect, it as test } from 'vitest';
import { FixedVector, span, Vector, withBackend } from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { ALL_DTYPES, element, sample } from './samples.ts';

const contents = (x) => [x.dtype, x.toArray()];

for (const Class of [Vector, FixedVector]) {
  describeBackends(`making a ${Class.name}`, (it) => {
    it('copies operands and iterables, and keeps or converts their dtype', () => {
      const source = Int16Array.of(1, 300);
      const copy = Class.from(source);
      source[0] = 9;
      expect(copy).toBeInstanceOf(Class);
      expect(contents(copy)).toEqual(['int16', [1, 300]]);
      expect(contents(Class.from(span(source).add(1n), 'uint8'))).toEqual(['uint8', [10, 45]]);
      expect(contents(Class.from(new Set([1n, 2n])))).toEqual(['int64', [1n, 2n]]);
      expect(contents(Class.from([0.5, 2].values(), { dtype: 'float32' }))).toEqual(['float32', [0.5, 2]]);
    });

    it('takes the dtype from the values where none is given', () => {
      for (const dtype of ['float64', 'int64', 'bool', 'complex128'] as const) {
        const value = element(dtype, 1);
        for (const x of [Class.of(value, value), Class.full(2, value), Class.generate(2, () => value)]) {
          expect(contents(x)).toEqual([dtype, [value, value]]);
        }
      }
      expect(contents(Class.of())).toEqual(['float64', []]);
    });

    it('holds every dtype', () => {
      for (const dtype of ALL_DTYPES) {
        const { list } = sample(dtype, 37, 1);
        const x = Class.generate(37, (i) => list[i], dtype);
        expect(contents(x)).toEqual([dtype, list]);
        expect(x.byteLength).toBe((37 * Number(/\d+/.exec(dtype) ?? 8)) / 8);
        expect(Class.zeros(3, dtype).count()).toBe(0);
      }
    });

    it('spaces values evenly, with exact ends', () => {
      expect(Class.linspace(0, 1, 5).toArray()).toEqual([0, 0.25, 0.5, 0.75, 1]);
      expect(Class.linspace(0, 1, 4, { endpoint: false }).toArray()).toEqual([0, 0.25, 0.5, 0.75]);
      expect(Class.linspace(0, 1, 50).at(-1)).toBe(1);
      expect(Class.linspace(-1e308, 1e308, 3).toArray()).toEqual([-1e308, 0, 1e308]);
      expect([0, 1].map((length) => Class.linspace(2, 3, length).toArray())).toEqual([[], [2]]);
    });

    it('honours shared and maxLength in every factory, and in clone', () => {
      const factories = [
        (options) => Class.from([1, 2, 3], options),
        (options) => Class.from(new Int8Array(3), options),
        (options) => Class.zeros(3, options),
        (options) => Class.full(3, 1, options),
        (options) => Class.generate(3, (i) => i, options),
        (options) => Class.linspace(0, 1, 3, options),
        (options) => Class.random(3, options),
      ];
      for (const make of factories) {
        const x = make({ shared: true, maxLength: 3, dtype: 'float32' });
        const copy = x.clone();
        expect([copy.constructor, copy.maxLength, ...contents(copy)]).toEqual([
          Class,
          x.maxLength,
          'float32',
          x.toArray(),
        ]);
        expect(copy.data.buffer).not.toBe(x.data.buffer);
        for (const made of [x, copy]) expect(made.data.buffer).toBeInstanceOf(SharedArrayBuffer);
        expectError('LIMIT', () => make({ maxLength: 2 }), /maxLength/);
        expectError('ARGUMENT', () => make({ dtpye: 'int8' }), /dtpye/);
        expectError('DTYPE', () => make('float16'));
      }
    });

    it('refuses bad lengths and values', () => {
      for (const length of [-1, 1.5, '2', Number.NaN]) expectError('ARGUMENT', () => Class.zeros(length));
      expectError('LIMIT', () => Class.zeros(2 ** 50));
      expectError('ARGUMENT', () => Class.from('12'));
      expectError('DTYPE', () => Class.of(1, '2'));
      expectError('DTYPE', () => Class.full(1, { re: 1, im: 1 }, 'float64'));
      expectError('ARGUMENT', () => Class.linspace(0, Number.NaN, 2), /stop/);
    });
  });
}

describeBackends('Vector.random', (it) => {
  it('gives the values of its seed, whatever the back end', () => {
    for (const distribution of ['uniform', 'normal'] as const) {
      const draw = (seed?: number) => Vector.random(50, { seed, distribution }).toArray();
      expect(draw(1)).toEqual(withBackend('js', () => draw(1)));
      expect(new Set([1, 2, 2 ** 32 + 1, undefined, undefined].flatMap(draw)).size).toBe(250);
    }
  });
});

test('uniform values fill their range evenly', () => {
  for (const dtype of ['float64', 'float32', 'int8', 'int64'] as const) {
    const counts = Array(10).fill(0);
    for (const value of Vector.random(20_000, { seed: 1, low: -3, high: 7, dtype }))
      counts[Math.floor(Number(value)) + 3]++;
    // The 99.9th percentile of chi-squared with 9 degrees of freedom.
    expect(counts.reduce((sum, n) => sum + (n - 2000) ** 2 / 2000, 0)).toBeLessThan(27.88);
    expect(Object.keys(counts)).toHaveLength(10);
  }
  expect(Vector.random(99, { seed: 1, low: 1, high: 1 + 2 ** -23, dtype: 'float32' }).allEqual(1)).toBe(true);
});

test('normal values fall below each quantile as often as they should', () => {
  const length = 40_000;
  const values = Vector.random(length, { seed: 2, distribution: 'normal', mean: 10, std: 2 }).toArray();
  for (const [z, p] of [
    [-2, 0.02275],
    [-1, 0.15866],
    [0, 0.5],
    [1, 0.84134],
    [3, 0.99865],
  ]) {
    const share = values.filter((value) => value < 10 + 2 * z).length / length;
    expect(Math.abs(share - p)).toBeLessThan(4 * Math.sqrt((p * (1 - p)) / length));
  }
});

test('random refuses options that contradict each other', () => {
  for (const options of [
    { low: 1, high: 1 },
    { mean: 1 },
    { distribution: 'normal', std: -1 },
    { distribution: 'beta' },
    { seed: 0.5 },
    { dtype: 'uint8', high: 257 },
  ]) {
    expectError('ARGUMENT', () => Vector.random(1, options));
  }
  expectError('DTYPE', () => Vector.random(1, { distribution: 'normal', dtype: 'int32' }));
});
