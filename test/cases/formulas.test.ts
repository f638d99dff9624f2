// The cases in this folder are small inputs of the kinds that users report against numeric libraries, each on every
// back end. The other folders test each kind in breadth. Two cases need more than Node: test/native/guard_pages.cpp has
// "Tails" against an unreadable page, and test/cpu.test.ts is "Old CPU" when .ci/run starts it on an emulated one.
import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const { add, assign, mul, span } = lw;
const FLOATS = [Float64Array, Float32Array];
const ramp = (length: number) => Float64Array.from({ length }, (_, i) => i + 1);

describeBackends('the cases of formulas', (it) => {
  it('Offsets: a subarray that is doubled in place leaves the rest of its parent', () => {
    const parent = Float32Array.of(9, 1, 2, 3, 9);
    const part = parent.subarray(1, 4);
    expect(assign(part, mul(part, 2))).toBe(part);
    expectSame(parent, [9, 2, 4, 6, 9]);
  });

  it('Strides: a function of a view sees only the elements in view', () => {
    const evens = span(Float64Array.of(0, 1, 2, 3)).view(lw.strided(0, 2, 2));
    expect(evens.exp().toArray()).toEqual([1, expect.closeTo(Math.E ** 2, 14)]);
  });

  it('Tails: every length up to 130, at every alignment, touches nothing outside its array', () => {
    const [double, total] = [lw.compile((x) => x.add(x)), lw.compile((x) => x.sum())];
    for (const Type of FLOATS) {
      const room = new Type(192);
      for (let length = 0; length <= 130; length++) {
        for (let start = 16; start < 16 + 64 / Type.BYTES_PER_ELEMENT; start++) {
          const x = room
            .fill(-7)
            .subarray(start, start + length)
            .fill(1);
          const sum = total(double.into(x, x));
          const isRight = room.every((value, i) => value === (i >= start && i < start + length ? 2 : -7));
          if (!isRight || sum !== 2 * length)
            expect.fail(`${length} elements of a ${Type.name} from ${start}`);
        }
      }
    }
  });

  it('Neighbours: one large angle does not change the cosines beside it', () => {
    for (let position = 0; position < 70; position++) {
      const cosines = lw.cos(new Float32Array(70).fill(72000, position, position + 1)).toArray();
      expect(Math.abs(cosines[position] - 0.5573837)).toBeLessThan(1e-7);
      expectSame(cosines.toSpliced(position, 1), Array(69).fill(1));
    }
  });

  it('Large arguments: the sine of 1e22 is reduced in full', () => {
    expect(lw.sin(Float64Array.of(1e22)).toArray()).toEqual([-0.8522008497671888]);
  });

  it('Overlap: an assignment acts as if its source were copied first', () => {
    for (const length of [5, 5000]) {
      const x = ramp(length);
      assign(x.subarray(1), x.subarray(0, -1));
      expectSame(x, [1, ...ramp(length - 1)]);
    }
    // An order past a block's depth makes the kernel come back to what it has written.
    for (const n of [2, 520]) {
      const A = lw.Matrix.full(n, n, 1, 'float32');
      expect(assign(A, lw.matmul(A, A)).allEqual(n)).toBe(true);
    }
  });

  it('Own reduction: a vector is divided by the length that it had', () => {
    const u = span(Float64Array.of(3, 4));
    expect(assign(u, u.div(u.norm2())).toArray()).toEqual([0.6, 0.8]);
    const v = Float64Array.of(3, 4);
    expectSame(lw.compile((x) => x.div(x.norm2())).into(v, v), [0.6, 0.8]);
  });

  it('NaN: max finds it at any position, and a product with zero keeps it', () => {
    for (const Type of FLOATS) {
      const maxima = Array.from(ramp(130), (_, i) => lw.max(Type.from(ramp(130)).fill(Number.NaN, i, i + 1)));
      expectSame(maxima, Array(130).fill(Number.NaN));
      expectSame(mul(Type.of(Number.NaN, Infinity, 1), 0).toArray(), [Number.NaN, Number.NaN, 0]);
    }
  });

  it('Range: norm2 neither overflows nor underflows', () => {
    for (const [a, b, length] of [
      [3e200, 4e200, 5e200],
      [3e-200, 4e-200, 5e-200],
    ]) {
      const ulp = 2 ** (Math.floor(Math.log2(length)) - 52);
      expect(Math.abs(lw.norm2([a, b]) - length)).toBeLessThanOrEqual(2 * ulp);
    }
    expect(lw.norm2([-Infinity, 0])).toBe(Infinity);
  });

  it('Long sums: 2e7 float32 ones add up, as a vector and down a column', () => {
    const ones = new Float32Array(2e7).fill(1);
    expect([lw.sum(ones), ...lw.Matrix.wrap(ones, 2e7, 1).sum({ axis: 0 })]).toEqual([2e7, 2e7]);
  });

  it('Integer sums: a sum of int32 does not wrap', () => {
    expect(lw.sum(Int32Array.of(2147483647, 1))).toBe(2147483648);
  });

  it('Integer traps: the divisions that raise a signal in hardware give values', () => {
    expect(lw.floorDiv(Int32Array.of(-2147483648), -1n).toArray()).toEqual([-2147483648]);
    expect(lw.floorDiv(Int32Array.of(1), 0n).toArray()).toEqual([0]);
    expect(lw.floorDiv(Int32Array.of(-2147483648, 1), Int32Array.of(-1, 0)).toArray()).toEqual([
      -2147483648, 0,
    ]);
  });

  it('Empty: a sum of nothing, a product of no depth and a formula of no array have values', () => {
    expect(lw.sum(new Float64Array(0))).toBe(0);
    const product = lw.matmul(lw.Matrix.zeros(2, 0), lw.Matrix.zeros(0, 3));
    expectSame(assign(lw.Matrix.full(2, 3, Number.NaN), product).data, Array(6).fill(0));
    expectSame(assign(new Float64Array(3), 7), [7, 7, 7]);
  });

  it('Size of a formula: it may have 300 distinct operands, or be 10,000 deep', () => {
    const operands = Array.from({ length: 300 }, (_, k) => ramp(1100).map((a) => a * k));
    const sums = ramp(1100).map((a) => (a * 299 * 300) / 2);
    expectSame(operands.reduce((a, b) => add(a, b)).toArray(), sums);
    expectSame(operands.reduceRight((a, b) => add(mul(b, 1), a)).toArray(), sums);

    let chain = add(ramp(37), 0);
    for (let i = 1; i <= 10_000; i++) chain = i % 2 === 0 ? chain.add(i) : lw.sub(chain, 1);
    const ends = ramp(37).map((a) => a + 5000 * 5001 - 5000);
    expectSame(chain.toArray(), ends);
    expect(chain.get(36)).toBe(ends[36]);
  });

  it('Detached: a formula whose buffer has been transferred or has shrunk is refused', () => {
    for (const takeAway of [
      (buffer) => structuredClone(buffer, { transfer: [buffer] }),
      (buffer) => buffer.resize(8),
    ]) {
      const x = new Float64Array(new ArrayBuffer(32, { maxByteLength: 32 }));
      const formula = add(x, 1);
      takeAway(x.buffer);
      expectError('DETACHED', () => formula.eval());
    }
  });

  it('Detached meanwhile: a callback that takes a buffer away, or async work, gives DETACHED or the result', async () => {
    const transfer = ({ buffer }) => buffer.byteLength > 0 && structuredClone(buffer, { transfer: [buffer] });
    const [x, y] = [ramp(3), ramp(3)];
    expectError('DETACHED', () =>
      lw
        .map(ramp(3), (value) => (transfer(x) ? 0 : value))
        .add(x)
        .eval(),
    );

    const later = lw.evalAsync(add(y, 1)).then(
      (sums) => sums.toArray(),
      ({ code }) => code,
    );
    transfer(y);
    expect([[2, 3, 4], 'DETACHED']).toContainEqual(await later);
  });

  it('Shared memory: operands and a target may lie in a SharedArrayBuffer, at an offset', () => {
    const all = new Float64Array(new SharedArrayBuffer(64));
    all.set([9, 1, 2, 30, 40, 9, 9, 9]);
    assign(all.subarray(5, 7), add(all.subarray(1, 3), all.subarray(3, 5)));
    expectSame(all, [9, 1, 2, 30, 40, 31, 42, 9]);
  });
});
