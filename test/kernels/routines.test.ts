import { expect, it as test } from 'vitest';
import { loadAddon } from '../../lib/backend/native/addon.ts';
import { currentBackend } from '../../lib/backend/registry.ts';
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import { assign, cumsum, filter, range, span, take, Vector } from '../../lib/index.ts';
import { ALL_DTYPES, element, LENGTHS, REAL_DTYPES, sample, wholeNumbers } from '../containers/samples.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { EDGE_INTEGERS, INTEGER_ARRAYS, integers, uniform } from '../support/samples.ts';

/** Stores `source` between sentinels, checks that they survive, and gives what was stored. */
function storedBetweenSentinels(source, length: number) {
  const sentinel = element(source.dtype, 77);
  const room = Vector.full(length + 70, sentinel, source.dtype);
  assign(room.view(range(3, 3 + length)), source);
  const all = room.toArray();
  expectSame([...all.slice(0, 3), ...all.slice(3 + length)], Array(70).fill(sentinel));
  return all.slice(3, 3 + length);
}

const storageOf = (data) => span(data).node.detail;

describeBackends('routines', (it) => {
  for (const dtype of ALL_DTYPES) {
    it(`filter keeps the chosen ${dtype} elements, for any byte that is not zero`, () => {
      for (const length of LENGTHS) {
        const { list, vector } = sample(dtype, length, length);
        for (const percent of [0, 5, 50, 100]) {
          const bytes = Uint8Array.from(wholeNumbers(length, 100, percent), (n) =>
            n < percent ? 2 * n + 2 : 0,
          );
          const expected = list.filter((_, i) => bytes[i] !== 0);
          expectSame(storedBetweenSentinels(filter(vector, span(bytes, 'bool')), expected.length), expected);
        }
      }
    });

    it(`take gathers ${dtype} elements by 32-bit and 64-bit indices`, () => {
      const { list, vector } = sample(dtype, 300, 1);
      for (const length of LENGTHS) {
        const indices = wholeNumbers(length, 300, length);
        for (const indexType of ['int32', 'int64'] as const) {
          const taken = take(vector, Vector.from(indices, indexType));
          expectSame(
            storedBetweenSentinels(taken, length),
            indices.map((i) => list[i]),
          );
        }
      }
    });

    it(`cumsum of whole ${dtype} numbers is exact`, () => {
      for (const length of LENGTHS) {
        const { list, vector } = sample(dtype, length, length);
        let [re, im] = [0, 0];
        const expected = list.map((x) => {
          re += Number(x.re ?? x);
          im += x.im ?? 0;
          return dtype.startsWith('complex') ? { re, im } : dtype.startsWith('float') ? re : BigInt(re);
        });
        expectSame(storedBetweenSentinels(cumsum(vector), length), expected);
      }
    });
  }

  for (const dtype of REAL_DTYPES.slice(1)) {
    it(`searches of ${dtype} see one odd element at any place, and none beyond either end`, () => {
      for (const length of [0, 1, 2, 7, 33, 67, 261]) {
        const x = Vector.zeros(length + 2, dtype)
          .view(range(1, length + 1))
          .fill(1);
        expect([x.indexOf(0), x.lastIndexOf(0), x.count(0), x.count(1), x.isSorted()]).toEqual([
          -1,
          -1,
          0,
          length,
          true,
        ]);
        for (let i = 0; i < length; i += 1 + (i >> 5)) {
          x.set(i, 0);
          const answers = [x.indexOf(0), x.lastIndexOf(0), x.count(0), x.isSorted()];
          x.set(i, -1);
          answers.push(x.isSorted());
          x.set(i, Number.POSITIVE_INFINITY);
          answers.push(x.allFinite(), x.anyNaN());
          x.set(i, Number.NaN);
          answers.push(x.anyNaN());
          x.set(i, 1);
          const isFloat = dtype.startsWith('float');
          const sortedWithMinusOne = i === (dtype.startsWith('u') ? length - 1 : 0);
          expectSame(answers, [i, i, 1, i === 0, sortedWithMinusOne, !isFloat, false, isFloat]);
        }
      }
    });
  }

  it('cumsum extends each integer by its sign, and wraps at 64 bits', () => {
    for (const dtype of Object.keys(INTEGER_ARRAYS)) {
      const x = integers(dtype, EDGE_INTEGERS);
      const wrap = dtype.startsWith('u') ? BigInt.asUintN : BigInt.asIntN;
      let total = 0n;
      const expected = Array.from(x, (term) => {
        total += BigInt(term);
        return wrap(64, total);
      });
      expectSame(cumsum(x).toArray(), expected);
    }
  });

  it('cumsum of floats is within the bound of a plain loop, and has the same bits at any alignment', () => {
    for (const [Type, epsilon] of [
      [Float64Array, 2 ** -52],
      [Float32Array, 2 ** -23],
    ] as const) {
      const x = Type.from(uniform(301, 5));
      const sums = cumsum(x).toArray();
      let [total, magnitude] = [0, 0];
      x.forEach((term, i) => {
        total += term;
        magnitude += Math.abs(term);
        expect(Math.abs(sums[i] - total)).toBeLessThanOrEqual(i * epsilon * magnitude);
      });
      for (let shift = 1; shift < 16; shift++) {
        const moved = new Type(301 + shift).subarray(shift);
        moved.set(x);
        expectSame(assign(new Type(400).subarray(16 - shift, 317 - shift), cumsum(moved)), sums);
      }
    }
  });

  it('cumsum of float32 does not stall where its terms fall below the last digit of the total', () => {
    const terms = new Float32Array(2 * 4097).fill(1).fill(2 ** 32, 0, 2);
    expect(cumsum(terms).get(8193)).toBe(2 ** 33 + 8192);
    expect(cumsum(span(terms, 'complex64')).get(4096)).toEqual({ re: 2 ** 32 + 4096, im: 2 ** 32 + 4096 });
  });

  it('cumsum keeps -0, and lets a NaN spoil only what follows it', () => {
    expectSame(cumsum(new Float64Array(19).fill(-0)).toArray(), Array(19).fill(-0));
    const x = new Float32Array(40).fill(1).fill(Number.NaN, 21, 22);
    expectSame(
      cumsum(x).toArray(),
      Array.from(x, (_, i) => (i < 21 ? i + 1 : Number.NaN)),
    );
  });

  it('take stays within its source when the indices have changed since they were checked', () => {
    const wild = Array.from(
      { length: 67 },
      (_, i) => [-1n, 5n, 2n ** 31n - 1n, -(2n ** 31n), 2n ** 62n][i % 5],
    );
    for (const Type of [Uint8Array, Uint16Array, Float32Array, Float64Array]) {
      for (const indexType of ['int32', 'int64'] as const) {
        const source = new Type(100).fill(1, 40, 45).subarray(40, 45);
        const out = new Type(wild.length);
        currentBackend().routines.take(
          storageOf(out),
          storageOf(source),
          storageOf(integers(indexType, wild)),
        );
        expectSame(out, Array(wild.length).fill(1));
      }
    }
  });

  it('filter stays within its result when the mask has changed since it was counted', () => {
    for (const Type of [Uint8Array, Uint16Array, Float32Array, Float64Array]) {
      const room = new Type(300);
      const mask = Vector.full(200, true).node.detail;
      currentBackend().routines.filter(
        storageOf(room.subarray(0, 70)),
        storageOf(new Type(200).fill(1)),
        mask,
      );
      expectSame(room, new Type(300).fill(1, 0, 70));
    }
  });
});

const { addon } = loadAddon();

test.skipIf(!addon)('the binding refuses a routine whose frame does not fit its arrays', () => {
  const float64 = DTYPE_NAMES.indexOf('float64');
  const operand = [float64, 0, 1, 4, 0, 1];
  const valid = [0, addon.routines.indexOf('cumsum'), 1, ...operand, ...operand];
  const x = Float64Array.of(1, 2, 3, 4);
  const out = new Float64Array(4);
  const faults = [
    [0, 99],
    [1, 99],
    [1, addon.routines.indexOf('take')],
    [2, 0],
    [2, 257],
    [3, 99],
    [3, -1],
    [3, -2],
    [3, float64 - 1],
    [4, 1],
    [4, -1],
    [6, 3],
    [6, 5],
    [8, 0],
    [12, 2 ** 40],
    [12, Number.NaN],
  ];
  for (const [word, value] of faults) {
    expect(() => addon.runRoutine(Float64Array.from(valid.with(word, value)), out, x)).toThrow(
      expect.objectContaining({ code: 'ARGUMENT' }),
    );
  }
  expect(() => addon.runRoutine(Float64Array.from(valid.slice(0, -1)), out, x)).toThrow(/does not fit/);
  expect(() => addon.runRoutine(Float64Array.from(valid), out, [1, 2, 3, 4])).toThrow(/TypedArray/);
  expect(() => addon.runRoutine()).toThrow(/TypedArray/);
  expectSame(out, [0, 0, 0, 0]);
  addon.runRoutine(Float64Array.from(valid), out, x);
  expectSame(out, [1, 3, 6, 10]);
});
