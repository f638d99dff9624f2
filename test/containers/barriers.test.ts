import { expect } from 'vitest';
import {
  abs,
  assign,
  chain,
  compile,
  cumsum,
  explain,
  filter,
  map,
  pipe,
  range,
  span,
  sqrt,
  strided,
  take,
  Vector,
} from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { detach, REAL_DTYPES } from './samples.ts';

describeBackends('filter, take and cumsum', (it) => {
  it('are lazy, and the length of a filter follows the elements', () => {
    const x = Vector.of(1, -2, 3);
    const formula = x.filter(x.gt(0)).cumsum().mul(2);
    expect(formula.toArray()).toEqual([2, 8]);
    x.set(1, 2);
    x.push(4);
    expect([formula.length, formula.get(3), formula.view(range(1, 3)).toArray()]).toEqual([4, 20, [6, 12]]);
  });

  it('read strided views, expressions and plain arrays', () => {
    const backwards = Vector.of(1, 2, 3, 4, 5).view(strided(4, -2, 3));
    expect(backwards.filter([true, false, true]).toArray()).toEqual([5, 1]);
    expect(backwards.filter((value) => value < 5).toArray()).toEqual([3, 1]);
    expect(take([10, 20, 30], backwards.sub(1).div(2)).toArray()).toEqual([30, 20, 10]);
    expect(backwards.cumsum().toArray()).toEqual([5, 8, 9]);
  });

  it('give a Vector of its own that can grow', () => {
    const kept = filter([1, 2, 3], [true, false, true]).eval();
    kept.push(9);
    expect(kept.toArray()).toEqual([1, 3, 9]);
  });

  it('act as if evaluated before a target that overlaps, is strided or has another dtype', () => {
    const x = Int32Array.of(3, 0, 1, 2);
    expectSame(assign(x, take(x, x)), [2, 3, 0, 1]);
    expectSame(assign(x, cumsum(x)), [2, 5, 5, 6]);
    const y = Float64Array.of(1, 2, 3, 4);
    assign(y.subarray(1), cumsum(y.subarray(0, 3)));
    expectSame(y, [1, 1, 3, 6]);
    assign(span(y).view(strided(3, -2, 2)), filter(y, [0, 0, 1, 1]));
    expectSame(y, [1, 6, 3, 3]);
  });

  it('take indices of any real dtype but bool', () => {
    for (const dtype of REAL_DTYPES.slice(1)) {
      expect(take([5, 6, 7], Vector.from([2, 0, 2], dtype)).toArray()).toEqual([7, 5, 7]);
    }
    expectError('DTYPE', () => take([1], [true]), /filter/);
  });

  it('name a bad index, and leave the target as it was', () => {
    const out = Float64Array.of(9, 9);
    const cases = [
      [Int8Array.of(0, -1), /got -1\./],
      [Uint32Array.of(3, 0), /got 3\./],
      [BigInt64Array.of(0n, 2n ** 32n), /got 4294967296\./],
      [BigUint64Array.of(0n, 2n ** 64n - 1n), /got 18446744073709551615n/],
      [[0, 1.5], /got 1\.5/],
      [[0, Number.NaN], /got NaN/],
    ] as const;
    for (const [indices, message] of cases)
      expectError('BOUNDS', () => assign(out, take([1, 2, 3], indices)), message);
    expectError('BOUNDS', () => take([], [0]).eval());
    expectError('SHAPE', () => assign(out, filter([1, 2], [true, false])));
    expectError('SHAPE', () => filter([1, 2], [true]));
    expectSame(out, [9, 9]);
  });

  it('work inside compile, at any length', () => {
    const above = compile((x, limit) => x.filter(x.gt(limit)).cumsum());
    expect(above(Float32Array.of(1, 5, 2, 7), 1).toArray()).toEqual([5, 7, 14]);
    expect(above(Float32Array.of(1, 5), 9).toArray()).toEqual([]);
    const lookUp = compile((table, indices) =>
      table
        .take(indices)
        .map((value) => value + 1)
        .mul(2),
    );
    expectSame(lookUp.into(new Float64Array(3), [10, 20], Uint8Array.of(1, 0, 1)), [42, 22, 42]);
    expectError('BOUNDS', () => lookUp([10], [1]));
  });
});

describeBackends('map', (it) => {
  it('is lazy, and keeps the dtype unless given another', () => {
    const x = Int16Array.of(1, 2, 3);
    let calls = 0;
    const halves = map(x, (value) => ++calls && value / 2);
    expect(calls).toBe(0);
    expect([halves.dtype, halves.toArray()]).toEqual(['int16', [0, 1, 1]]);
    expect(
      map(x, (value) => value / 2, 'float32')
        .add(x)
        .toArray(),
    ).toEqual([1.5, 3, 4.5]);
    expect(
      map(x, (re, im) => ({ re, im }), 'complex64')
        .imag()
        .toArray(),
    ).toEqual([0, 1, 2]);
    expectSame(x, [1, 2, 3]);
  });

  it('leaves the target alone when the callback throws or gives no value', () => {
    const x = Float64Array.of(1, 2, 3);
    const fails = (value: number) => {
      if (value === 3) throw new RangeError('mine');
      return 0;
    };
    expect(() => assign(x, map(x, fails))).toThrow(new RangeError('mine'));
    expectError('DTYPE', () =>
      assign(
        x,
        map(x, (value) => (value === 3 ? 'three' : 0)),
      ),
    );
    expectSame(x, [1, 2, 3]);
  });

  it('survives a callback that detaches or resizes an operand or the target', () => {
    const once = (action) => (value, i) => {
      if (i === 0) action();
      return value;
    };
    const [source, other, target] = [1, 2, 3].map(() => Float64Array.of(1, 2));
    const out = new Float64Array(2);
    expect(
      map(
        source,
        once(() => detach(source)),
      ).toArray(),
    ).toEqual([1, 2]);
    expectError('DETACHED', () =>
      assign(
        out,
        map(
          [1, 2],
          once(() => detach(other)),
        ).add(other),
      ),
    );
    expectError('DETACHED', () =>
      assign(
        target,
        map(
          [1, 2],
          once(() => detach(target)),
        ),
      ),
    );
    const grows = Vector.of(1, 2);
    expectError('SHAPE', () => assign(out, grows.map(once(() => grows.push(3))).add(grows)));
    expectSame(out, [0, 0]);
    assign(grows, grows.map(once(() => grows.reserve(1000))).mul(2));
    expect(grows.toArray()).toEqual([2, 4, 6]);
  });
});

describeBackends('chain and pipe', (it) => {
  it('apply their steps from left to right, in one pass', () => {
    const root = chain(abs, sqrt, (x) => x.add(1));
    const x = Float64Array.of(-4, 9);
    expect(root(x).toArray()).toEqual([3, 4]);
    expect(explain(root(x))).toMatch(/^1 pass, 0 temporaries/);
    expect(pipe(x, root, (y) => y.sum())).toBe(7);
    expect(span(x).pipe(abs, sqrt).toArray()).toEqual([2, 3]);
    expect(compile(chain((a, b) => a.add(b), abs))(x, 1).toArray()).toEqual([3, 10]);
    expect([pipe(x), chain()(x)]).toEqual([x, x]);
    expectError('ARGUMENT', () => chain(abs, 2));
  });
});
