import { expect } from 'vitest';
import { add, compile, Matrix, range, span, sum, Vector } from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const left = Float64Array.of(1, 2, 3);
const right = Float64Array.of(10, 20, 30);

describeBackends('a compiled formula', (it) => {
  const mix = compile((a, b, gain) => a.mul(gain).add(b));

  it('takes the norms of nothing for 0, and still refuses its extremes', () => {
    const nothing = new Float64Array(0);
    const norm = compile((x) => x.normInf());
    expect([norm(right), norm(nothing), norm(add(nothing, 1)), norm(Matrix.zeros(0, 3))]).toEqual([
      30, 0, 0, 0,
    ]);
    expect(compile((x) => x.filter(x.lt(0)).normInf())(left)).toBe(0);
    expect(compile((m) => m.normInf({ axis: 0 }))(Matrix.zeros(0, 2)).toArray()).toEqual([0, 0]);
    expect(compile((m) => m.norm1())(Matrix.zeros(2, 0))).toBe(0);
    expectError('SHAPE', () => compile((x) => x.normInf().add(x.maxAbs()))(nothing));
  });

  it('makes a Vector, or fills a target and returns it', () => {
    const result = mix(left, right, 0.5);
    expect(result).toBeInstanceOf(Vector);
    expect(result.toArray()).toEqual([10.5, 21, 31.5]);
    const out = new Float64Array(3);
    expect(mix.into(out, left, right, 2)).toBe(out);
    expectSame(out, [12, 24, 36]);
  });

  it('gives a number if it ends in a reduction', () => {
    expect(compile((a, b) => a.sub(b).rms())(Float64Array.of(4, 0), Float64Array.of(1, 3))).toBe(3);
    expect(compile((a, k) => a.sum().mul(k).sqrt())(left, 6)).toBe(6);
  });

  it('is traced once for each set of dtypes, whatever the lengths and values', () => {
    let traces = 0;
    const scale = compile((a, k) => {
      traces++;
      return a.mul(k);
    });
    for (let n = 0; n < 5; n++) {
      expect(scale(new Float32Array(n).fill(1), n + 0.1).data).toEqual(new Float32Array(n).fill(n + 0.1));
      expect(scale(new Int8Array(n).fill(100), BigInt(n)).data).toEqual(new Int8Array(n).fill(100 * n));
    }
    expect(traces).toBe(2);
  });

  it('converts for each kind of target', () => {
    expectSame(mix.into(new Uint8Array(3), right, left, 10), [101, 202, 47]);
    expectSame(mix.into(new Uint8ClampedArray(3), right, left, 10), [101, 202, 255]);
    expect(mix.into([0, 0, 0], right, left, 10)).toEqual([101, 202, 303]);
    expectSame(compile((a) => a.sum()).into(new Float32Array(2), left), [6, 6]);
  });

  it('gives the same when a call repeats the last, and when it only seems to', () => {
    const shift = compile((a, k) => a.add(k).sub(a.mean()));
    const ramp = () => Float64Array.from({ length: 3001 }, (_, i) => i);
    for (let round = 0; round < 2; round++) {
      const x = ramp();
      expectSame(shift.into(new Float64Array(3001), span(x), 1500), x);
      expectSame(
        shift.into(x, x, 1500 + round),
        ramp().map((a) => a + round),
      );
      const y = ramp();
      expectSame(shift.into(y.subarray(1), y.subarray(0, -1), 1499.5), ramp().subarray(0, -1));
      expectSame(shift.into(new Float64Array(2), span(left).view(range(0, 2)), 0), [-0.5, 0.5]);
      expectSame(shift.into(new Float64Array(2), Int8Array.of(1, 3), 0), [-1, 1]);
      expectSame(shift.into(new Float64Array(0), new Float64Array(0), 0), []);
      expectError('SHAPE', () => shift.into(new Float64Array(2), left, 0));
      expectError('ARGUMENT', () => shift.into(span(ramp()).asReadonly(), x, 0));
    }
    const peak = compile((a, k) => a.mul(k).max());
    expect([1, 2, 0.1].map((k) => peak(Float32Array.of(1, 3), k))).toEqual([
      3,
      6,
      Math.fround(3 * Math.fround(0.1)),
    ]);
    expectError('SHAPE', () => peak(new Float32Array(0), 1));
  });

  it('takes any operand in any place', () => {
    expect(mix(2, span(right), add(left, 1)).toArray()).toEqual([14, 26, 38]);
    expect(mix([1, 2, 3], 1, { re: 0, im: 1 }).get(2)).toEqual({ re: 1, im: 3 });
    expect(mix(1, 2, 3)).toBe(5);
  });

  it('treats a reduction as the number that it would be outside', () => {
    const centre = compile((a, b) => a.sub(b.mean()));
    expect(centre(Float32Array.of(1, 2), right).data).toEqual(Float32Array.of(-19, -18));
  });

  it('combines scalar arguments in float64, as JavaScript would', () => {
    expect(compile((a, p, q) => a.mul(p.sub(q)))(Float32Array.of(1), 2 ** 30 + 1, 2 ** 30).get(0)).toBe(1);
  });

  it('keeps a scalar made from a comparison as open as a number', () => {
    expect(compile((a, k) => a.mul(k.gt(0).mul(2)))(Float32Array.of(1), 1).data).toEqual(Float32Array.of(2));
  });

  it('may be a function with optional parameters', () => {
    expect(compile(sum)(left)).toBe(6);
  });

  it('reads a captured array, and its reductions, at each call', () => {
    const weights = Float64Array.of(1, 1, 2);
    const weigh = compile((a) => a.mul(weights).div(sum(weights)));
    expect(weigh(left).toArray()).toEqual([0.25, 0.5, 1.5]);
    weights[2] = 0;
    expect(weigh(left).toArray()).toEqual([0.5, 1, 0]);
  });

  it('may take views of its arguments', () => {
    expect(compile((a) => a.view(range(1, 3)).sub(a.view(range(0, 2))))(right).toArray()).toEqual([10, 10]);
  });

  it('may call another, even one that closes over its arguments', () => {
    expect(compile((a, b) => mix(b, a, 2).neg())(left, right).toArray()).toEqual([-21, -42, -63]);
    expect(compile((a, b) => compile((c) => c.sub(a))(b))(left, right).toArray()).toEqual([9, 18, 27]);
    expect(compile((a) => compile((c) => c.sub(a))(right))(left).toArray()).toEqual([9, 18, 27]);
  });

  it('throws if a symbolic value is used as a number', () => {
    const misuses = [
      (a, k) => a.mul(k * 2),
      (a, k) => a.mul(k + 1),
      (a) => (a.sum() > 0 ? a : 0),
      (a) => a.div(a.length),
      (a) => a.get(0),
    ];
    for (const misuse of misuses) expectError('ARGUMENT', () => compile(misuse)(left, 1), /inside compile/);
  });

  it('refuses bad arguments, leaves the target, and works afterwards', () => {
    const out = Float64Array.of(7, 8, 9);
    const gone = new Float64Array(3);
    structuredClone(gone.buffer, { transfer: [gone.buffer] });
    expectError('SHAPE', () => mix.into(out, left, right.subarray(1), 1));
    expectError('SHAPE', () => mix.into(out.subarray(1), left, right, 1));
    expectError('DETACHED', () => mix.into(out, left, gone, 1));
    expectError('ARGUMENT', () => mix.into(out, left, right), /expected 3 operands, but got 2/);
    expectError('ARGUMENT', () => mix.into(out, left, right, '1'));
    expectError('DTYPE', () => mix.into(out, new Int8Array(3), right, 300n));
    expectError('ARGUMENT', () => compile(() => undefined)(), /^compile: /);
    expectSame(out, [7, 8, 9]);
    expectSame(mix.into(out, left, right, 1), [11, 22, 33]);
  });
});
