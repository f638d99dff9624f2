import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { orderedSum } from '../support/ordered-sum.ts';
import { EDGE_INTEGERS, FLOAT_ARRAYS, INTEGER_ARRAYS, integers, uniform } from '../support/samples.ts';

const LENGTHS = [...Array(70).keys(), 127, 129, 1023, 1024, 1025, 2048, 3073, 7 * 1024 + 5, 37 * 1024 + 3];

/** The sum of multiples of 2^-200, rounded once. */
const exactSum = (terms: bigint[]) => Number(terms.reduce((a, b) => a + b, 0n)) / 2 ** 200;
const scaled = (x: number) => BigInt(x * 2 ** 100);

describeBackends('reductions', (it) => {
  for (const [dtype, Floats] of Object.entries(FLOAT_ARRAYS)) {
    const round = dtype === 'float32' ? Math.fround : Number;
    const lanes = 256 / Floats.BYTES_PER_ELEMENT;

    it(`add ${dtype} in the one fixed order, at any alignment and stride`, () => {
      for (const length of LENGTHS) {
        const x = Floats.from(uniform(length + 3, 1)).subarray(length % 4, (length % 4) + length);
        const y = Floats.from(uniform(length, 2));
        const backwards = lw.span(y.toReversed()).view(lw.strided(length - 1, -1, length));
        const total = orderedSum([...x], lanes, round);
        const product = orderedSum(
          Array.from(x, (a, i) => round(a * y[i])),
          lanes,
          round,
        );
        expectSame(
          [lw.sum(x), lw.mean(x), lw.dot(x, y), lw.dot(x, backwards)],
          [total, round(total / length), product, product],
        );
        const fused = lw.mul(x, y);
        const squares = orderedSum(fused.square().toArray(), lanes, round);
        expectSame(
          [fused.sum(), lw.neg(x).dot(backwards.neg()), fused.dot(fused)],
          [product, product, squares],
        );
      }
    });

    it(`find the extremes of ${dtype} at each position, and let NaN win`, () => {
      for (const length of [1, 3, 17, 70, 2100]) {
        for (let at = 0; at < length; at += length > 100 ? 97 : 1) {
          const x = Floats.from(uniform(length, at));
          const results = () => [
            lw.min(x),
            lw.max(x),
            lw.minAbs(x),
            lw.maxAbs(x),
            lw.argmin(x),
            lw.argmax(x),
          ];
          x[at] = at % 2 === 0 ? -9 : 9;
          const [low, high, sizes] = [Math.min(...x), Math.max(...x), x.map(Math.abs)];
          expectSame(results(), [low, high, Math.min(...sizes), 9, x.indexOf(low), x.indexOf(high)]);
          x[at] = x[length - 1] = Number.NaN;
          expectSame(
            [...results(), lw.sum(x)],
            [Number.NaN, Number.NaN, Number.NaN, Number.NaN, at, at, Number.NaN],
          );
        }
      }
    });

    it(`see a late zero of the other sign among many ${dtype}, and index the first`, () => {
      for (const at of [700, 2049, 4999]) {
        const [low, high] = [new Floats(5000).with(at, -0), new Floats(5000).fill(-0).with(at, 0)];
        expectSame([lw.min(low), lw.max(high), lw.argmin(low), lw.argmax(high)], [-0, 0, 0, 0]);
      }
    });

    it(`put -0 below 0 in ${dtype}`, () => {
      for (let at = 0; at < 40; at++) {
        expectSame(
          [lw.min(new Floats(40).with(at, -0)), lw.max(new Floats(40).fill(-0).with(at, 0))],
          [-0, 0],
        );
      }
    });

    it(`give the textbook statistics of ${dtype}`, () => {
      const x = Floats.of(2, 4, 4, 4, 5, 5, 7, 9);
      expectSame([lw.mean(x), lw.variance(x), lw.std(x), lw.meanSquare(x)], [5, 4, 2, 29]);
      expectSame([lw.variance(x, { ddof: 1 }), lw.rms(x)], [round(32 / 7), round(Math.sqrt(29))]);
      expect(lw.cosineSimilarity(Floats.of(3, 4, 0), Floats.of(0, 8, 6))).toBe(round(0.64));
      expect(lw.normalizeSum(x).toArray()).toEqual(Array.from(x, (a) => round(a / 40)));
    });

    it(`keep the variance of ${dtype} under a large mean`, () => {
      const mean = 2 ** (dtype === 'float32' ? 22 : 50);
      const x = Floats.from({ length: 30000 }, (_, i) => mean + (i % 3));
      expect(lw.variance(x)).toBeCloseTo(2 / 3, dtype === 'float32' ? 5 : 13);
    });
  }

  for (const [dtype, Elements] of Object.entries({ ...FLOAT_ARRAYS, ...INTEGER_ARRAYS })) {
    it(`find the first of late ${dtype} extremes that win by the least step`, () => {
      const element = dtype.endsWith('int64') ? BigInt : Number;
      for (let at = 0; at < 9000; at += 331) {
        const x = new Elements(9010).fill(element(50));
        x[at] = x[9005] = element(51);
        x[at + 1] = x[9009] = element(49);
        expectSame([lw.max(x), lw.argmax(x), lw.min(x), lw.argmin(x)], [x[at], at, x[at + 1], at + 1]);
      }
    });
  }

  it('keep the first integer that no other can beat', () => {
    const x = new Int8Array(9000).with(5, 127).with(6, -128).with(8000, 127).with(8001, -128);
    expectSame([lw.argmax(x), lw.argmin(x), lw.argmin(new Uint8Array(9000))], [5, 6, 0]);
  });

  it('are exact but for the last rounding when precise', () => {
    const x = uniform(5000, 3).map((a, i) => (i % 50 === 0 ? 2 ** 40 * (i % 100 === 0 ? 1 : -1) : a));
    const y = uniform(5000, 4).map((a, i) => (i % 50 === 0 ? 1.1 : a));
    expect(lw.sum(x, { precise: true })).toBe(exactSum(Array.from(x, (a) => scaled(a) << 100n)));
    const dot = exactSum(Array.from(x, (a, i) => scaled(a) * scaled(y[i])));
    expect(Math.abs(lw.dot(x, y, { precise: true }) / dot - 1)).toBeLessThanOrEqual(2 ** -52);
    expect(lw.sum(Float32Array.of(2 ** 24, 1, 1, 1), { precise: true })).toBe(2 ** 24 + 3);
    expect(lw.dot(Float32Array.of(4097), Float32Array.of(4097), { precise: true })).toBe(4097 * 4097);
  });

  it('keep an infinity when precise', () => {
    const x = Float64Array.of(1, Number.POSITIVE_INFINITY, 2);
    expectSame(
      [lw.sum(x, { precise: true }), lw.dot(x, x, { precise: true })],
      Array(2).fill(Number.POSITIVE_INFINITY),
    );
  });

  for (const dtype of Object.keys(INTEGER_ARRAYS)) {
    it(`accumulate ${dtype} in 64 bits, and find its extremes`, () => {
      const x = integers(dtype, Array(260).fill(EDGE_INTEGERS).flat());
      const values = Array.from(x, BigInt);
      const wrap = (total: bigint) =>
        dtype.startsWith('u') ? BigInt.asUintN(64, total) : BigInt.asIntN(64, total);
      const asElement = dtype.endsWith('64') ? BigInt : Number;
      const sorted = values.toSorted((a, b) => Math.sign(Number(a - b)));
      const [low, high] = [sorted[0], sorted[sorted.length - 1]];
      expect(lw.sum(x)).toBe(asElement(wrap(values.reduce((a, b) => a + b))));
      expect(lw.dot(x, x)).toBe(asElement(wrap(values.reduce((a, b) => a + b * b, 0n))));
      expect([lw.min(x), lw.max(x), lw.maxAbs(x)]).toEqual(
        [low, high, -low > high ? -low : high].map(asElement),
      );
      expect([lw.argmin(x), lw.argmax(x)]).toEqual([values.indexOf(low), values.indexOf(high)]);
      expect(lw.mean(integers(dtype, [100n, 127n]))).toBe(113.5);
    });
  }

  it('do not wrap an int32 sum', () => {
    expect(lw.sum(Int32Array.of(2147483647, 1))).toBe(2147483648);
  });

  it('add complex numbers part by part, without conjugating', () => {
    for (const Floats of Object.values(FLOAT_ARRAYS)) {
      const z = lw.span(Floats.of(3, 4, 1, -2), Floats === Float32Array ? 'complex64' : 'complex128');
      expect([z.sum(), z.mean(), z.dot(z)]).toEqual([
        { re: 4, im: 2 },
        { re: 2, im: 1 },
        { re: -10, im: 20 },
      ]);
      expect([z.meanSquare(), z.variance(), z.maxAbs()]).toEqual([15, 10, 5]);
    }
  });

  it('give 0 for the sum of nothing, NaN for its mean, and an error for its extremes', () => {
    const nothing = new Float64Array(0);
    expectSame(
      [lw.sum(nothing), lw.dot(nothing, nothing), lw.mean(nothing), lw.std(nothing)],
      [0, 0, Number.NaN, Number.NaN],
    );
    expect(lw.sum(new BigInt64Array(0))).toBe(0n);
    for (const f of [lw.min, lw.max, lw.maxAbs, lw.argmin])
      expectError('SHAPE', () => f(nothing), /at least one/);
  });
});
