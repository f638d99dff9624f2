import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const { add, assign, mul, range, span, strided } = lw;
const ramp = (length: number) => Float64Array.from({ length }, (_, i) => i + 1);

describeBackends('assign', (it) => {
  it('reads an overlapping source before it writes, within a tile and past one', () => {
    for (const length of [5, 5000]) {
      const x = ramp(length);
      assign(x.subarray(1), x.subarray(0, -1));
      expectSame(x, [1, ...ramp(length - 1)]);
      assign(x, span(x).view(strided(length - 1, -1, length)));
      expectSame(x, [...ramp(length - 1).reverse(), 1]);
    }
  });

  it('sees an overlap of a single element, at either end of the source', () => {
    const n = 5000;
    for (const step of [1, -1]) {
      const all = span(new Float64Array(2 * n - 1));
      const from = (start: number) => all.view(strided(step > 0 ? start : 2 * n - 2 - start, step, n));
      assign(from(0), ramp(n));
      expectSame(assign(from(n - 1), from(0)).toArray(), ramp(n));
    }
  });

  it('sees the overlap of arrays of different types', () => {
    const wide = new Float64Array(3000);
    const narrow = new Float32Array(wide.buffer, 0, 3000);
    narrow.set(ramp(3000));
    expectSame(assign(wide, narrow), ramp(3000));
  });

  it('sees the overlap of two SharedArrayBuffer objects for one memory', () => {
    const buffer = new SharedArrayBuffer(8 * 3002);
    const source = new Float64Array(buffer, 8, 3000);
    source.set(ramp(3000));
    expectSame(assign(new Float64Array(structuredClone(buffer), 16, 3000), add(source, 0)), ramp(3000));
  });

  it('takes a reduction of the target before it writes the target', () => {
    const u = Float64Array.of(3, 4);
    lw.compile((v) => v.div(v.dot(v).sqrt())).into(u, u);
    expectSame(u, [0.6, 0.8]);
    expectSame(assign(u.fill(2), lw.normalizeSum(u)), [0.5, 0.5]);
  });

  it('has computed forms', () => {
    const x = span(Float64Array.of(1, 2));
    expect(x.addAssign(3).mulAssign(x).subAssign([1, 1]).divAssign(3).toArray()).toEqual([5, 8]);
    expectSame(lw.mulAssign(Int8Array.of(100, 3), 1.5), [-106, 4]);
  });

  it('fills a target with a constant, and does nothing to an empty one', () => {
    expectSame(assign(new Float32Array(3), 0.1), Array(3).fill(Math.fround(0.1)));
    expect(assign(new Float32Array(0), add(new Float64Array(0), 1))).toHaveLength(0);
  });

  it('takes Buffers, plain arrays, resizable buffers and arrays of other realms', () => {
    const resizable = new Float64Array(new ArrayBuffer(16, { maxByteLength: 64 })).fill(10);
    const foreign = runInNewContext('Float64Array.of(100, 200)');
    expect(
      assign(
        [0, 0],
        add(Buffer.from([1, 2]), [0.5, 0.25])
          .add(resizable)
          .add(foreign),
      ),
    ).toEqual([111.5, 212.25]);
    expectSame(assign(foreign, resizable), [10, 10]);
  });
});

describeBackends('an expression', (it) => {
  it('reads its operands when it is evaluated', () => {
    const [typed, plain] = [Float64Array.of(1, 2), [10, 20]];
    const total = add(typed, plain);
    typed[0] = 5;
    plain[1] = 50;
    expect([total.toArray(), [...total], total.get(1), total.length]).toEqual([[15, 52], [15, 52], 52, 2]);
  });

  it('follows a plain array that grows, and is JSON as its elements', () => {
    const plain = [1];
    const next = add(plain, 1);
    plain.push(2);
    expect([next.length, JSON.stringify({ next, m: lw.identity(1, { dtype: 'int8' }) })]).toEqual([
      2,
      '{"next":[2,3],"m":[[1]]}',
    ]);
  });

  it('has views that compose', () => {
    const x = span(ramp(10));
    expect(
      x
        .mul(2)
        .view(range(2, 9))
        .view(strided(6, -3, 3))
        .toArray(),
    ).toEqual([18, 12, 6]);
    expect(x.normalizeSum().view(range(9, 10)).toArray()).toEqual([10 / 55]);
  });

  it('never contracts a product and a sum', () => {
    const x = new Float64Array(100).fill(1 + 2 ** -30);
    expect(
      mul(x, x)
        .sub(1 + 2 ** -29)
        .maxAbs(),
    ).toBe(0);
  });

  it('of scalars alone is a value', () => {
    expect([add(1, 2), add(1n, 2n), lw.lt(1, 2), lw.abs({ re: 3, im: 4 })]).toEqual([3, 3n, true, 5]);
  });

  it('may keep 300 values live', () => {
    const terms = Array.from({ length: 300 }, (_, k) => add(ramp(50), k));
    const difference = lw.sub(
      terms.reduce((a, b) => add(a, b)),
      terms.reduceRight((a, b) => add(a, b)),
    );
    expect(difference.maxAbs()).toBe(0);
  });
});

describeBackends('the formulas', (it) => {
  it('give decibels, with a floor', () => {
    expect(lw.magToDb([1, 0.1, 0, 1e-9]).toArray()).toEqual([0, -20, -100, -100]);
    expect(lw.magToDb([100, 0], { scale: 'dBPower', floor: -60 }).toArray()).toEqual([20, -60]);
    expect(lw.magToDb(Float32Array.of(1000), { scale: 'dBVoltage' }).toArray()).toEqual([60]);
    expect(lw.dbToMag([0, 40, -20]).toArray()).toEqual([1, 100, 0.1]);
    expect(lw.dbToMag(Int8Array.of(30), { scale: 'dBPower' }).toArray()).toEqual([1000]);
  });

  it('map one range onto another, without wrapping integers', () => {
    expect(lw.remap(Uint8Array.of(0, 10, 20), 10, 20, -1, 1).toArray()).toEqual([-3, -1, 1]);
    expect(lw.toUnit(Int8Array.of(100), Int8Array.of(-100), 100n).toArray()).toEqual([1]);
    expect(lw.fromUnit(Float32Array.of(0, 0.25, 1), 2, 10).eval().data).toEqual(Float32Array.of(2, 4, 10));
  });
});
