import { expect } from 'vitest';
import * as lw from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import {
  allPairs,
  EDGE_FLOATS,
  EDGE_INTEGERS,
  FLOAT_ARRAYS,
  INTEGER_ARRAYS,
  integers,
} from '../support/samples.ts';

const TESTS = {
  eq: (a, b) => a === b,
  ne: (a, b) => a !== b,
  lt: (a, b) => a < b,
  le: (a, b) => a <= b,
  gt: (a, b) => a > b,
  ge: (a, b) => a >= b,
  and: (a, b) => Number(a) !== 0 && Number(b) !== 0,
  or: (a, b) => Number(a) !== 0 || Number(b) !== 0,
  xor: (a, b) => (Number(a) !== 0) !== (Number(b) !== 0),
  not: (a) => Number(a) === 0,
  isNaN: (a) => Number.isNaN(a),
  isFinite: (a) => Number.isFinite(Number(a)),
  isInfinite: (a) => a === Infinity || a === -Infinity,
  signBit: (a) => a < 0 || 1 / Number(a) < 0,
};

const ON_FLOATS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  rem: (a, b) => a % b,
  minimum: (a, b) => Math.min(a, b),
  maximum: (a, b) => Math.max(a, b),
  neg: (a) => -a,
  square: (a) => a * a,
  real: (a) => a,
  conj: (a) => a,
  imag: (_) => 0,
  copySign: (a, b) => Math.abs(a) * (TESTS.signBit(b) ? -1 : 1),
  roundEven: (a) => (Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)),
  ...Object.fromEntries(
    ['abs', 'sqrt', 'floor', 'ceil', 'round', 'trunc', 'sign'].map((name) => [name, Math[name]]),
  ),
};

const floored = (a: bigint, b: bigint) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
const shiftCount = (count: bigint, bits: number) =>
  bits < 64 ? count & 31n : count < 0n || count > 64n ? 64n : count;

/** On unbounded integers; the test wraps the result. */
const onIntegers = (bits: number) => ({
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  rem: (a, b) => (b === 0n ? 0n : a % b),
  floorDiv: (a, b) => (b === 0n ? 0n : floored(a, b)),
  mod: (a, b) => (b === 0n ? 0n : a - floored(a, b) * b),
  minimum: (a, b) => [a, b][Number(b < a)],
  maximum: (a, b) => [a, b][Number(b > a)],
  bitAnd: (a, b) => a & b,
  bitOr: (a, b) => a | b,
  bitXor: (a, b) => a ^ b,
  shiftLeft: (a, b) => a << shiftCount(b, bits),
  shiftRight: (a, b) => a >> shiftCount(b, bits),
  bitNot: (a) => ~a,
  neg: (a) => -a,
  abs: (a) => (a < 0n ? -a : a),
  square: (a) => a * a,
  cube: (a) => a * a * a,
  sign: (a) => BigInt(Math.sign(Number(a))),
  imag: (_) => 0n,
  ...Object.fromEntries(
    ['floor', 'ceil', 'round', 'roundEven', 'trunc', 'real', 'conj'].map((name) => [name, (a) => a]),
  ),
});

/** Calls an operation with as many of the operands as it takes. */
const call = (name: string, ...operands) => lw[name](...operands.slice(0, lw[name].length));

/** Checks an operation on two arrays, and with a scalar on either side. */
function check(name: string, arity: number, [a, b], scalars, expected) {
  const compare = (left, right) => {
    const at = (operand, i) => (typeof operand === 'object' ? operand[i] : operand);
    const wanted = Array.from(a, (_, i) => expected(at(left, i), at(right, i)));
    const actual = lw[name](...[left, right].slice(0, arity)).toArray();
    expectSame(actual, wanted, (i) => `${name}(${at(left, i)}, ${at(right, i)})`);
  };
  compare(a, b);
  for (const scalar of arity === 2 ? scalars : []) {
    compare(a, scalar);
    compare(scalar, b);
  }
}

describeBackends('element-wise operations', (it) => {
  for (const [dtype, Floats] of Object.entries(FLOAT_ARRAYS)) {
    const round = dtype === 'float32' ? Math.fround : Number;
    const pairs = allPairs(EDGE_FLOATS).map((values) => Floats.from(values));

    it(`give JavaScript's bits in ${dtype}`, () => {
      for (const [name, f] of Object.entries(ON_FLOATS)) {
        check(name, f.length, pairs, [0.1, -0], (a, b) => round(f(round(a), round(b))));
      }
      for (const [name, f] of Object.entries(TESTS))
        check(name, f.length, pairs, [0.1], (a, b) => f(round(a), round(b)));
    });

    it(`floor the quotient and give the remainder the divisor's sign in ${dtype}`, () => {
      // Python's divmod gives these. In either type 0.1 is rounded up, and so goes into 1 only nine times.
      const a = Floats.of(7, -7, 7, -7, 6, -6, 1, -1, 1, 0, -0, Number.POSITIVE_INFINITY, 1);
      const b = Floats.of(
        2,
        2,
        -2,
        -2,
        -3,
        3,
        Number.POSITIVE_INFINITY,
        Number.POSITIVE_INFINITY,
        0,
        5,
        5,
        2,
        0.1,
      );
      const [inf, nan] = [Number.POSITIVE_INFINITY, Number.NaN];
      expectSame(lw.floorDiv(a, b).toArray(), [3, -4, -4, 3, -2, -2, 0, -1, inf, 0, -0, nan, 9]);
      expectSame(lw.mod(a, b).toArray(), [1, 1, -1, -1, -0, 0, 1, inf, nan, 0, 0, nan, 1 % round(0.1)]);
    });

    it(`floor and take remainders as the js back end does on edge values in ${dtype}`, () => {
      for (const formula of [lw.floorDiv(pairs[0], pairs[1]), lw.mod(pairs[0], pairs[1])]) {
        expectSame(
          formula.toArray(),
          lw.withBackend('js', () => formula.toArray()),
        );
      }
    });
  }

  for (const [dtype, { BYTES_PER_ELEMENT }] of Object.entries(INTEGER_ARRAYS)) {
    const pairs = allPairs(EDGE_INTEGERS).map((values) => integers(dtype, values));
    const stored = (value: bigint) => integers(dtype, [value])[0];

    it(`wrap as unbounded integers would in ${dtype}, and give 0 for a zero divisor`, () => {
      for (const [name, f] of Object.entries(onIntegers(8 * BYTES_PER_ELEMENT))) {
        check(name, f.length, pairs, [0n, 3n], (a, b) => stored(f(BigInt(a), BigInt(b))));
      }
      for (const [name, f] of Object.entries(TESTS))
        check(name, f.length, pairs, [3n], (a, b) => f(BigInt(a), BigInt(b)));
      const [a, b] = pairs;
      expectSame(
        lw.fma(a, b, a).toArray(),
        Array.from(a, (x, i) => stored(BigInt(x) * BigInt(b[i]) + BigInt(x))),
      );
    });
  }

  for (const [dtype, { BYTES_PER_ELEMENT }] of Object.entries(INTEGER_ARRAYS)) {
    it(`divide and shift ${dtype} by any one scalar`, () => {
      const rules = onIntegers(8 * BYTES_PER_ELEMENT);
      const stored = (value: bigint) => integers(dtype, [value])[0];
      const scattered = Array.from({ length: 200 }, (_, i) => BigInt(i) * 0x9e3779b97f4a7c15n);
      for (const held of new Set(integers(dtype, [...EDGE_INTEGERS, ...scattered.slice(0, 20)]))) {
        const scalar = BigInt(held);
        // A reciprocal errs first beside the largest multiples of the divisor.
        const multiples = EDGE_INTEGERS.map((x) => rules.floorDiv(BigInt(stored(x)), scalar) * scalar);
        const near = multiples.flatMap((x) => [x - 1n, x, x + 1n]);
        const x = integers(dtype, [...EDGE_INTEGERS, ...near, ...scattered]);
        for (const name of ['floorDiv', 'mod', 'shiftLeft', 'shiftRight']) {
          const wanted = Array.from(x, (a) => rules[name](BigInt(a), scalar));
          expectSame(
            lw[name](x, scalar).toArray(),
            [...integers(dtype, wanted)],
            (i) => `${name}(${x[i]}, ${scalar})`,
          );
        }
      }
    });
  }

  it('raise no signal for the int32 quotients that trap in hardware', () => {
    expect(lw.floorDiv(Int32Array.of(-2147483648), -1n).toArray()).toEqual([-2147483648]);
    expect(lw.floorDiv(Int32Array.of(1), 0n).toArray()).toEqual([0]);
  });

  it('compare int64 with uint64 exactly', () => {
    const [a, b] = allPairs(EDGE_INTEGERS);
    const pairs = [BigInt64Array.from(a), BigUint64Array.from(b)];
    for (const name of ['eq', 'ne', 'lt', 'le', 'gt', 'ge']) {
      check(name, 2, pairs, [], TESTS[name]);
      check(name, 2, pairs.toReversed(), [], TESTS[name]);
    }
  });

  it('take any byte but 0 of a borrowed bool array as true', () => {
    const bytes = allPairs([0, 1, 2, 128, 255, 0, 0]).map((values) => Uint8Array.from(values));
    const [a, b] = bytes.map((data) => lw.span(data, 'bool'));
    const { and, or, xor, not, eq, lt } = TESTS;
    const rules = {
      and,
      or,
      xor,
      not,
      eq,
      lt,
      add: or,
      mul: and,
      minimum: and,
      maximum: or,
      bitXor: xor,
      bitNot: not,
    };
    for (const [name, f] of Object.entries({
      ...rules,
      bitAnd: and,
      bitOr: or,
      abs: (x) => x,
      roundEven: (x) => x,
    })) {
      expectSame(
        call(name, a, b).toArray(),
        Array.from(bytes[0], (x, i) => f(x !== 0, bytes[1][i] !== 0)),
        () => name,
      );
    }
    expect(a.sum()).toBe(28);
    expect(a.mul(2).max()).toBe(2);
  });

  for (const dtype of ['complex64', 'complex128']) {
    it(`work part by part in ${dtype}`, () => {
      const parts = [0, -0, 1, -2.5, 3, Number.NaN, Number.POSITIVE_INFINITY];
      const values = parts.flatMap((re) => parts.map((im) => ({ re, im })));
      const lists = allPairs(values);
      const [a, b] = lists.map((list) => lw.Vector.from(list, dtype));
      const rules = {
        add: (z, w) => ({ re: z.re + w.re, im: z.im + w.im }),
        sub: (z, w) => ({ re: z.re - w.re, im: z.im - w.im }),
        mul: (z, w) => ({ re: z.re * w.re - z.im * w.im, im: z.re * w.im + z.im * w.re }),
        square: (z) => ({ re: z.re * z.re - z.im * z.im, im: z.re * z.im + z.im * z.re }),
        neg: (z) => ({ re: -z.re, im: -z.im }),
        conj: (z) => ({ re: z.re, im: -z.im }),
        real: (z) => z.re,
        imag: (z) => z.im,
        powerSpectrum: (z) => z.re * z.re + z.im * z.im,
        eq: (z, w) => z.re === w.re && z.im === w.im,
        ne: (z, w) => z.re !== w.re || z.im !== w.im,
        not: (z) => z.re === 0 && z.im === 0,
        isNaN: (z) => Number.isNaN(z.re) || Number.isNaN(z.im),
        isFinite: (z) => Number.isFinite(z.re) && Number.isFinite(z.im),
        isInfinite: (z) => TESTS.isInfinite(z.re) || TESTS.isInfinite(z.im),
        roundEven: (z) => ({ re: ON_FLOATS.roundEven(z.re), im: ON_FLOATS.roundEven(z.im) }),
      };
      const scalar = { re: 3, im: -2.5 };
      for (const [name, f] of Object.entries(rules)) {
        expectSame(
          call(name, a, b).toArray(),
          lists[0].map((z, i) => f(z, lists[1][i])),
          () => name,
        );
        expectSame(
          call(name, a, scalar).toArray(),
          lists[0].map((z) => f(z, scalar)),
          () => `${name} with a scalar`,
        );
      }
      expectSame(
        lw.complex(a.imag(), b.real()).toArray(),
        lists[0].map((z, i) => ({ re: z.im, im: lists[1][i].re })),
      );
      expect(lw.angle(lw.Vector.from([{ re: -1, im: 1 }], dtype)).get(0)).toBeCloseTo(0.75 * Math.PI, 6);
    });
  }

  it('choose by a mask in every dtype, between arrays and scalars', () => {
    const mask = Array.from({ length: 301 }, (_, i) => (i * i) % 7 < 3);
    const ramp = lw.Vector.from(mask.map((_, i) => i));
    for (const dtype of [
      ...Object.keys(INTEGER_ARRAYS),
      ...Object.keys(FLOAT_ARRAYS),
      'complex64',
      'complex128',
    ]) {
      const [yes, no] = [ramp.cast(dtype).eval(), ramp.mul(3).cast(dtype).eval()];
      const five = lw.Vector.from([5], dtype).get(0);
      expectSame(
        lw.where(mask, yes, no).toArray(),
        mask.map((test, i) => (test ? yes : no).get(i)),
      );
      expectSame(
        lw.where(mask, 5n, no).toArray(),
        mask.map((test, i) => (test ? five : no.get(i))),
      );
      expectSame(lw.where(false, yes, no).toArray(), no.toArray());
    }
  });

  it('cover a long array exactly, wherever it starts in a cache line', () => {
    const source = Float32Array.from({ length: 40_000 }, (_, i) => i);
    for (let start = 0; start < 17; start++) {
      const x = source.subarray(start, source.length - start);
      const memory = new Float32Array(source.length);
      lw.assign(memory.subarray(start, source.length - start), lw.mul(x, 2).add(1));
      expectSame(
        memory,
        source.map((a, i) => (i >= start && i < source.length - start ? 2 * a + 1 : 0)),
      );
      expect([lw.argmax(x), lw.gt(x, 0).findLastIndex(), lw.ge(x, 0).count()]).toEqual([
        x.length - 1,
        x.length - 1,
        x.length,
      ]);
    }
  });

  it('mix dtypes within one pass', () => {
    const bytes = Uint8Array.from({ length: 9000 }, (_, i) => i * 7);
    const shorts = Int16Array.from(bytes, (_, i) => i * 31 - 999);
    const floats = Float32Array.from(bytes, (_, i) => i / 3);
    const formula = lw
      .where(lw.gt(bytes, 100n), lw.mul(shorts, bytes), lw.add(floats, 0.1))
      .mul(Int32Array.from(shorts));
    const chosen = (x, i) =>
      x > 100 ? ((shorts[i] * x) << 16) >> 16 : Math.fround(floats[i] + Math.fround(0.1));
    expect(formula.explain()).toMatch(/^1 pass, 0 temporaries/);
    expectSame(
      formula.toArray(),
      Array.from(bytes, (x, i) => chosen(x, i) * shorts[i]),
    );
  });
});
