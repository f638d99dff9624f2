import { expect } from 'vitest';
import { assign, compile, range, span, strided, Vector } from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { seededRandom } from '../support/samples.ts';
import { ALL_DTYPES, detach, element } from './samples.ts';

describeBackends('a Vector that grows', (it) => {
  for (const dtype of ALL_DTYPES) {
    it(`keeps step with an Array through random edits of ${dtype}`, () => {
      const random = seededRandom(7);
      const below = (limit: number) => Math.floor(random() * limit);
      const x = Vector.zeros(0, dtype);
      const zero = dtype.startsWith('complex') ? { re: 0, im: 0 } : element(dtype, 0);
      let list = [];
      for (let round = 0; round < 300; round++) {
        const value = element(dtype, 1 + below(5));
        const isIt = (other) => (other.re ?? other) === (value.re ?? value);
        const index = below(list.length + 1);
        const count = below(Math.min(list.length - index, 9) + 1);
        const resized = (filler) => Array.from({ length: index + 12 }, (_, i) => list[i] ?? filler);
        const edits = [
          () => [x.push(value), [...list, value]],
          () => [x.push(value, zero), [...list, value, zero]],
          () => [expect(x.pop()).toEqual(list.at(-1)), list.slice(0, -1)],
          () => [x.append(x), [...list, ...list]],
          () => [x.insert(index, value), list.toSpliced(index, 0, value)],
          () => [
            x.insert(index, x.view(range(index, index + count))),
            list.toSpliced(index, 0, ...list.slice(index, index + count)),
          ],
          () => [x.erase(index, count), list.toSpliced(index, count)],
          () => [x.resize(index + 12), resized(zero)],
          () => [x.resize(index + 12, value), resized(value)],
          () => [x.remove(value), list.filter((_, i) => i !== list.findIndex(isIt))],
          () => [x.removeWhere(x.eq(value)), list.filter((other) => !isIt(other))],
          () => [x.shrinkToFit(), list],
        ];
        list = edits[below(edits.length)]()[1];
        expectSame(x.toArray(), list);
      }
    });
  }

  it('moves a logarithmic number of times under push', () => {
    const x = Vector.zeros(0);
    const capacities = new Set();
    for (let i = 0; i < 10_000; i++) capacities.add(x.push(i) === i + 1 && x.capacity);
    expect([...capacities]).toEqual(Array.from({ length: 12 }, (_, i) => 8 << i));
    expect(x.sum()).toBe(49_995_000);
  });

  it('stays in place within its capacity', () => {
    const x = Vector.of(1).reserve(100);
    const { buffer } = x.data;
    x.resize(100)
      .clear()
      .append(new Set([1, 2]))
      .reserve(5);
    expect(x.data.buffer).toBe(buffer);
    expect([x.capacity, x.data.length, x.byteLength, x.shrinkToFit().capacity]).toEqual([100, 2, 16, 2]);
  });

  it('takes in its own elements, however they are reached', () => {
    const x = Vector.of(1, 2, 3).reserve(50);
    x.insert(0, x.data.subarray(1));
    x.append(x.view(strided(4, -2, 3)));
    x.insert(1, x.view(range(0, 2)).mul(10));
    expect(x.toArray()).toEqual([2, 20, 30, 3, 1, 2, 3, 3, 1, 2]);
  });

  it('removes the first match or all, and counts them', () => {
    const x = Vector.of(1, Number.NaN, 1, 2, 1, 3, 4, 5);
    const counts = [
      x.remove(Number.NaN),
      x.remove(9),
      x.remove(1, { all: true }),
      x.removeWhere((value) => value > 2, { all: false }),
      x.removeWhere((value) => value > 2),
    ];
    expect([counts, x.toArray()]).toEqual([[1, 0, 3, 1, 2], [2]]);
  });

  it('changes nothing when it refuses', () => {
    const x = Vector.from([1, 2, 3], { maxLength: 4 });
    const refusals = {
      LIMIT: [
        () => x.push(4, 5),
        () => x.append(x),
        () => x.insert(0, [4, 5]),
        () => x.resize(5),
        () => x.reserve(5),
        () => x.swap(Vector.zeros(5)),
        () => Vector.zeros(5).swap(x),
      ],
      DTYPE: [
        () => x.push('4'),
        () => x.append([null]),
        () => x.resize(4, { re: 1, im: 1 }),
        () => x.swap(Vector.of(1n)),
      ],
      BOUNDS: [
        () => x.insert(4, 0),
        () => x.insert(-1, 0),
        () => x.erase(3),
        () => x.erase(1, 3),
        () => x.erase(0.5),
      ],
      ARGUMENT: [() => x.resize(-1), () => x.remove([1]), () => x.removeWhere()],
      SHAPE: [() => x.removeWhere([true]), () => x.swap([1])],
    };
    for (const [code, actions] of Object.entries(refusals)) {
      for (const action of actions) {
        expectError(code, action);
        expect([x.toArray(), x.capacity]).toEqual([[1, 2, 3], 3]);
      }
    }
    expect([x.push(4), x.capacity]).toEqual([4, 4]);
    expectError('LIMIT', () => x.push(5));
  });

  it('stays shared', () => {
    expect(Vector.zeros(1, { shared: true }).resize(99).data.buffer).toBeInstanceOf(SharedArrayBuffer);
  });

  it('reports memory that has been transferred', () => {
    const x = Vector.of(1, 2).reserve(9);
    detach(x.data);
    for (const action of [
      () => x.push(1),
      () => x.pop(),
      () => x.erase(0),
      () => x.reserve(5),
      () => x.resize(1),
    ]) {
      expectError('DETACHED', action);
    }
  });

  it('is followed by expressions and kernels, which need equal lengths at evaluation', () => {
    const [x, y] = [Vector.of(1, 2), Vector.of(10, 20)];
    const total = x.add(y);
    const kernel = compile((gain) => x.mul(gain).sum());
    expect(kernel(2)).toBe(6);
    x.push(3);
    expectError('SHAPE', () => total.eval());
    y.push(30);
    expect([total.length, total.toArray(), kernel(2)]).toEqual([3, [11, 22, 33], 12]);
  });

  it('is followed by views, which keep their indices, but not by a TypedArray', () => {
    const x = Vector.of(1, 2, 3);
    const [tail, whole, readOnly, data] = [x.view(range(1, 3)), span(x), x.asReadonly(), x.data];
    x.insert(0, 0);
    tail.set(0, 7);
    expect([x, tail, whole, readOnly, data].map((seen) => [...seen])).toEqual([
      [0, 7, 2, 3],
      [7, 2],
      [0, 7, 2],
      [0, 7, 2],
      [1, 2, 3],
    ]);
    x.resize(2);
    for (const action of [
      () => tail.get(0),
      () => whole.sum(),
      () => readOnly.toArray(),
      () => assign(tail, 0),
    ]) {
      expectError('BOUNDS', action, /shrunk/);
    }
    x.push(5);
    expect(tail.toArray()).toEqual([7, 5]);
  });

  it('swaps elements without a copy, and keeps its views and expressions', () => {
    const [x, y] = [Vector.of(1, 2), Vector.of(3, 4, 5)];
    const [head, doubled, { buffer }] = [x.view(range(0, 1)), x.mul(2), y.data];
    x.swap(y).swap(x);
    expect([x, y, head, doubled].map((seen) => seen.toArray())).toEqual([[3, 4, 5], [1, 2], [3], [6, 8, 10]]);
    expect(x.data.buffer).toBe(buffer);
  });

  it('keeps its options through a swap', () => {
    const [x, y] = [Vector.from([1], { shared: true }), Vector.of(2, 3).reserve(50)];
    const small = Vector.from([4], { maxLength: 2 });
    x.swap(y);
    small.swap(y.reserve(50));
    expect([x, y, small].map((v) => [v.toArray(), v.data.buffer instanceof SharedArrayBuffer])).toEqual([
      [[2, 3], true],
      [[4], false],
      [[1], false],
    ]);
    small.push(2);
    expectError('LIMIT', () => small.push(3));
  });
});
