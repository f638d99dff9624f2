import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { ALL_DTYPES, detach, element, LENGTHS, REAL_DTYPES, sample } from './samples.ts';

const { compile, span, strided, Vector } = lw;
const { NaN: NAN, POSITIVE_INFINITY: INF } = Number;

describeBackends('searches', (it) => {
  for (const dtype of ALL_DTYPES) {
    it(`find a ${dtype} value, a mask or a callback where an Array does`, () => {
      for (const length of LENGTHS) {
        const { list, vector } = sample(dtype, length, length);
        for (const value of [element(dtype, 7), element(dtype, 120), ...list.slice(-1)]) {
          const isIt = (x) => (x.re ?? x) === (value.re ?? value);
          for (const criterion of [value, vector.eq(value), Uint8Array.from(list, isIt), isIt]) {
            const ours = [
              'indexOf',
              'lastIndexOf',
              'findIndex',
              'findLastIndex',
              'find',
              'findLast',
              'includes',
              'some',
              'every',
              'count',
            ].map((name) => vector[name](criterion));
            const [first, last] = [list.findIndex(isIt), list.findLastIndex(isIt)];
            expect(ours).toEqual([
              first,
              last,
              first,
              last,
              list[first],
              list[last],
              first >= 0,
              first >= 0,
              list.every(isIt),
              list.filter(isIt).length,
            ]);
          }
        }
      }
    });
  }

  it('read fromIndex and at as an Array does', () => {
    const list = [1, NAN, 2, 1, -0, 2, NAN, 1];
    const backwards = Vector.from(list.toReversed()).view(strided(7, -1, 8));
    for (const x of [list, Float32Array.from(list), backwards, backwards.mul(1), backwards.map((v) => v)]) {
      for (const from of [0, 1, 3, 7, 8, 99, -1, -3, -8, -9, 2.9, -0.5, NAN, INF, -INF]) {
        expect(lw.at(x, from)).toBe(list.at(from));
        for (const value of [1, 2, 0, NAN, 5]) {
          for (const name of ['indexOf', 'lastIndexOf', 'includes']) {
            expect(lw[name](x, value, from), `${name}(${value}, ${from})`).toBe(list[name](value, from));
          }
        }
      }
    }
  });

  it('find no value that the dtype cannot hold, and round a number for float32', () => {
    const bytes = Uint8Array.of(0, 255, 5);
    for (const value of [261, -1, 5.5, NAN, INF, 261n, { re: 5, im: 1 }])
      expect(lw.includes(bytes, value)).toBe(false);
    for (const value of [5, 5n, { re: 5, im: 0 }]) expect(lw.indexOf(bytes, value)).toBe(2);
    expect(lw.indexOf(BigInt64Array.of(2n ** 53n + 1n, 2n ** 53n), 2 ** 53)).toBe(1);
    expect(lw.indexOf(Float64Array.of(2 ** 53), 2n ** 53n + 1n)).toBe(-1);
    expect(lw.indexOf(Float32Array.of(INF, 0.1), 0.1)).toBe(1);
    expect(lw.indexOf(Float32Array.of(INF), 1e300)).toBe(-1);
    expect(lw.indexOf([true, false], 2)).toBe(-1);
  });

  it('take elements for true or false when there is no criterion', () => {
    const x = span(Float64Array.of(0, 3, 0, 4, 0));
    expect([x.count(), x.findIndex(), x.findLastIndex(), x.some(), x.every()]).toEqual([
      2,
      1,
      3,
      true,
      false,
    ]);
    expect([x.gt(3).count(), x.ge(0).every()]).toEqual([1, true]);
  });

  it('stop calling a callback at the answer', () => {
    const seen: number[] = [];
    const x = Vector.of(1, 2, 3, 4);
    x.some((value, i) => seen.push(i) && value === 2);
    x.findLast((value, i) => seen.push(i) && value === 3);
    x.every((_, i) => seen.push(i) && false);
    expect(seen).toEqual([0, 1, 3, 2, 0]);
  });

  it('work inside compile', () => {
    const x = Float64Array.of(4, NAN, 6, 4);
    expect(compile((a, value) => a.lastIndexOf(value))(x, 4)).toBe(3);
    expect(compile((a, value) => a.includes(value))(x, NAN)).toBe(true);
    expect(compile((a) => a.findIndex((value) => value > 5))(x)).toBe(2);
    expect(compile((a) => a.anyNaN())(x)).toBe(true);
    const table = Float64Array.of(1, 2);
    const shifted = compile((a) => a.add(lw.indexOf(table, 2)).max());
    expect([shifted([0]), lw.reverse(table) && shifted([0])]).toEqual([1, 0]);
    const counted = compile((a, b) => a.count(b.gt(4)));
    expect(counted(x, x)).toBe(1);
    expectError('SHAPE', () => counted(x, x.subarray(1)));
    expectError('ARGUMENT', () => compile((a) => a.isSorted())(x), /inside compile/);
  });

  it('refuse what they cannot search', () => {
    const x = Float64Array.of(1, 2);
    expectError('SHAPE', () => lw.count(x, [true]));
    expectError('SHAPE', () => lw.indexOf(1, 1));
    expectError('ARGUMENT', () => lw.indexOf(x));
    expectError('ARGUMENT', () => lw.indexOf(x, '1'));
    expectError('ARGUMENT', () => lw.indexOf(x, 1, '1'), /fromIndex/);
    expectError('DTYPE', () => lw.isSorted(span(x, 'complex128')));
    expectError('DTYPE', () => lw.lowerBound(span(x, 'complex128'), 1));
    expectError('DETACHED', () => lw.some(x, () => detach(x)));
  });
});

describeBackends('predicates', (it) => {
  it('notice one odd element anywhere', () => {
    for (const dtype of ['float32', 'float64'] as const) {
      for (const length of LENGTHS.filter((n) => n > 1)) {
        for (const index of [0, length >> 1, length - 1]) {
          const x = Vector.full(length, 1, dtype);
          const answers = () => [x.allFinite(), x.anyNaN(), x.allEqual(), x.allEqual(1), x.isSorted()];
          expect(answers()).toEqual([true, false, true, true, true]);
          x.set(index, -INF);
          expect(answers()).toEqual([false, false, false, false, index === 0]);
          x.set(index, NAN);
          expect(answers()).toEqual([false, true, false, false, index === length - 1]);
        }
      }
    }
  });

  it('hold for no elements', () => {
    const x = Vector.zeros(0);
    expect([
      x.allFinite(),
      x.allEqual(),
      x.isSorted(),
      x.equals([]),
      x.allClose([]),
      !x.anyNaN(),
    ]).not.toContain(false);
  });

  it('bound a value in sorted elements', () => {
    for (const dtype of REAL_DTYPES) {
      const { list, vector } = sample(dtype, 200, 3, 40);
      expect([vector.isSorted(), vector.sort().isSorted()]).toEqual([false, true]);
      for (const value of [-1, 0, 1, 7.5, 20, 20n, 39, 40]) {
        expect(vector.lowerBound(value)).toBe(list.filter((x) => x < value).length);
        expect(vector.upperBound(value)).toBe(list.filter((x) => x <= value).length);
      }
    }
    const x = Float32Array.of(0.1, 0.1, NAN, NAN);
    expect([0.1, 9, NAN].map((value) => [lw.lowerBound(x, value), lw.upperBound(x, value)])).toEqual([
      [0, 2],
      [2, 2],
      [2, 4],
    ]);
  });

  it('compare values and lengths in equals', () => {
    const x = Vector.of(1, 0, 3);
    expect([Int8Array.of(1, 0, 3), [1, -0, 3], [1, 0], [1, 0, 4]].map((y) => x.equals(y))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(lw.equals([NAN], [NAN])).toBe(false);
    expect(lw.equals(BigInt64Array.of(-1n), BigUint64Array.of(2n ** 64n - 1n))).toBe(false);
  });

  it('allow atol and rtol in allClose', () => {
    expect(lw.allClose([1000.009, 9e-9, INF], [1000, 0, INF])).toBe(true);
    for (const [a, b] of [
      [1000.011, 1000],
      [2e-8, 0],
      [1, INF],
      [-INF, INF],
      [NAN, NAN],
    ])
      expect(lw.allClose([a], [b])).toBe(false);
    expect(lw.allClose([NAN], [NAN], { equalNaN: true })).toBe(true);
    expect(lw.allClose(Uint8Array.of(1, 3), Uint8Array.of(2, 2), { atol: 1 })).toBe(true);
    expect([4.9, 5].map((atol) => lw.allClose([{ re: 3, im: 4 }], 0, { atol }))).toEqual([false, true]);
    expect(lw.allClose([1], [1, 1])).toBe(false);
    expectError('ARGUMENT', () => lw.allClose([1], [1], { rtol: -1 }), /rtol/);
  });
});
