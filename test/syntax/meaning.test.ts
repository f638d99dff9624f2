import { expect } from 'vitest';
import { accelerate } from '../../lib/index.ts';
import { expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { EDGES, expectTranslated, fromText, ownLoop, xs, ys } from './own-loop.ts';

const EXPRESSIONS = [
  ...'+ - * / % & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ').map((sign) => `x ${sign} y`),
  ...'abs sign floor ceil round trunc sqrt fround clz32'.split(' ').map((name) => `Math.${name}(x)`),
  ...'isNaN isFinite Number.isNaN Number.isFinite'
    .split(' ')
    .map((name) => `${name}(y ? x : x ? true : void 0)`),
  ...[
    '-x',
    '~x',
    '!x',
    'x ** 2',
    'Math.imul(x, y)',
    '1 / -(x > y)',
    '(x > 0) + (y > 0)',
    '(x > 0) % (y > 0)',
  ],
  ...[
    '(x > 0) === y',
    '(x > 0) == y',
    '(x > 0 && y) === false',
    '(x ? null : y) == 0',
    '(x ? null : y) >= 0',
  ],
  ...['Math.min()', 'Math.max()', 'Math.hypot()', 'Math.hypot(x)', 'Math.min(x)', 'Math.max(x, y, -0, -x)'],
  ...['Math.abs()', 'Math.abs(x, y = 3) + y', 'Math.clz32(2 ** 5 << x) + Math.clz32(-1 >>> y)'],
  ...['(0, Math.floor)(x) * Math["LN2"]', 'x * Number.EPSILON', '(x >>> 0) >> 1', '(x | 0) + (y | 0)'],
];

const FUNCTIONS = [
  'function (x, y) { "use strict"; if (x > y) return x; }',
  'function named(x, y) { if (x) { if (y) return; x = 4; } else return -y; return x; }',
  '({ method(x, y) { return x - y; } }).method',
  '({ ["a" + "b"](x, y) { return x - y; } }).ab',
  '(class { static method(x, y) { return x - y; } }).method',
  '(x, y) => { let t = x; { let t = y; t *= 2; x += t; } return t - x; }',
  '(x, y) => { if (x > 0) { var t = y; } return t ?? 7; }',
  '(x, y) => { const { floor, PI: turn } = Math, up = Math.ceil; return floor(x) * turn + up(y); }',
  '(x, y) => { { const Math = y; x += Math; } return Math.abs(x); }',
  '(x, NaN) => { let Infinity = 2, undefined = x; return NaN * Infinity + undefined; }',
  '(x, y, z = x * 2, w = z + y) => w - z',
  'function (x, y, z) { if (z === void 0) { z = 3; } return x * z + y; }',
  '(x, y) => x + (x = y) * x++ - --y + x',
  '(x, y) => (x > 1 && (y = 5), x < 0 || y++, y)',
  '(x, y) => { x++; } // no result\n',
  '(x, x2) => 7',
];

const MATHS =
  'cbrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh'.split(
    ' ',
  );

describeBackends('an accelerated function', (it) => {
  it("has JavaScript's meaning for each operator and exact function", () => {
    for (const body of EXPRESSIONS) expectTranslated(fromText(`(x, y) => ${body}`));
  });

  it("has JavaScript's scopes, order of evaluation and control flow", () => {
    for (const source of FUNCTIONS) expectTranslated(fromText(source));
  });

  it("is within rounding of Math's functions, and has their special cases", () => {
    const others = [
      'x ** y',
      'Math.pow(x, y)',
      'Math.atan2(x, y)',
      'Math.hypot(x, y)',
      'Math.hypot(x, 3, y, x)',
    ];
    for (const body of [...MATHS.map((name) => `Math.${name}(x)`), ...others]) {
      const fn = fromText(`(x, y) => ${body}`);
      const expected = ownLoop(new Float64Array(xs.length), fn, xs, ys);
      // Two ULP of ours and two of the engine's.
      const isClose = (value: number, i: number) =>
        expected[i] !== 0 &&
        Math.abs(value - expected[i]) < 4 * Number.EPSILON * Math.abs(expected[i]) + 1e-323;
      const actual = accelerate(fn, { strict: true })(xs, ys);
      const snapped = actual.map((value, i) => (isClose(value, i) ? expected[i] : value));
      expectSame(snapped, expected, (i) => `${body} at ${xs[i]}, ${ys[i]}`);
    }
  });

  it('computes in float64 and stores as the target does, whatever the arrays', () => {
    const types = [
      Float32Array,
      Int8Array,
      Uint8Array,
      Uint8ClampedArray,
      Uint16Array,
      Int32Array,
      Uint32Array,
    ];
    for (const fn of [(x, k) => x * k + 0.5, (x, k) => (x << 3) ^ k, (x) => x, (x, k) => x > k]) {
      const kernel = accelerate<[number, number]>(fn, { strict: true });
      for (const From of [Float64Array, Float32Array, Uint8Array, Int32Array]) {
        const input = From.from(EDGES);
        for (const To of types)
          expectSame(
            kernel.into(new To(input.length), input, 1.1),
            ownLoop(new To(input.length), fn, input, 1.1),
          );
      }
    }
  });

  it('rounds each step in float32 precision, but keeps integers whole for bit operators', () => {
    const { fround } = Math;
    const actual = accelerate((x, y) => x * 0.1 + y, { precision: 'float32' })(xs, ys);
    expect(actual).toBeInstanceOf(Float32Array);
    const stepwise = (x, y) => fround(fround(x) * fround(0.1)) + fround(y);
    expectSame(actual, ownLoop(new Float32Array(xs.length), stepwise, xs, ys));
    const masked = accelerate((x) => x & 0x7ffffffe, { precision: 'float32' });
    expectSame(masked.into(new Int32Array(1), Int32Array.of(-1)), [0x7ffffffe]);
  });

  it('grows only in proportion to its branches', () => {
    const branches = Array.from(
      { length: 150 },
      (_, i) => `if (x > y) { if (x === ${i}) return y; x -= y; } else y = (y && x) || ${i};`,
    );
    expectTranslated(fromText(`(x, y) => { ${branches.join('\n')} return x + y; }`));
  });
});
