import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterEach, beforeEach, describe, expect, it, type MockInstance, onTestFinished, vi } from 'vitest';
import {
  accelerate,
  CompressedVector,
  exp,
  filter,
  gt,
  Matrix,
  map,
  span,
  strided,
  withBackend,
} from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { EDGES, expectTranslated, fromText, ownLoop, xs, ys } from './own-loop.ts';

let warn: MockInstance;
beforeEach(() => {
  warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

/** The same function, behind a call that has no translation. */
const opaque =
  (fn) =>
  (...args) =>
    fn(...args);

describe.each([
  ['a translated kernel', (fn) => accelerate(fn, { strict: true })],
  ['a kernel that falls back', (fn) => accelerate(opaque(fn))],
])('%s', (_, make) => {
  const kernel = () => make((a, b) => a * 2 - b);

  it('gives a Float64Array with a buffer of its own size', () => {
    const result = kernel()(Int8Array.of(100, 2), [1, 2]);
    expect(result).toEqual(Float64Array.of(199, 2));
    expect(result.buffer.byteLength).toBe(16);
    expect(kernel()([], [])).toEqual(new Float64Array(0));
  });

  it('takes scalars, views, expressions and matrices', () => {
    const v = span(Float64Array.of(1, 2, 3));
    expectSame(kernel()(v.view(strided(2, -1, 3)), v.add(1)), [4, 1, -2]);
    expectSame(kernel()(v.filter(v.gt(1)), true), [3, 5]);
    expect(kernel()(4, 1)).toBe(7);
    expectSame(kernel().into(new Int16Array(2), 4, 1), [7, 7]);
    const m = Matrix.wrap(Float32Array.of(1, 2, 3, 4), 2, 2, { order: 'column-major' });
    expect(kernel()(m, 1).toArray().flat()).toEqual([1, 5, 3, 7]);
    expect(kernel().into([0, 0, 0], v, 0)).toEqual([2, 4, 6]);
  });

  it('sees booleans in a bool operand, and plain zeros in a sparse one', () => {
    expectSame(make((flag) => (flag === true ? 5 : 6))(gt([1, -1], 0)), [5, 6]);
    expectSame(make((x) => x * Infinity)(CompressedVector.from([0, 2])), [Number.NaN, Infinity]);
  });

  it('reads an overlapping source before it writes', () => {
    const data = Float64Array.of(1, 2, 3, 4);
    kernel().into(data.subarray(1), data.subarray(0, 3), 0);
    expectSame(data, [1, 2, 4, 6]);
  });

  it('refuses what does not fit, even an array that it ignores, and leaves the target alone', () => {
    const out = Float64Array.of(9, 9);
    expectError('SHAPE', () => kernel().into(out, [1, 2, 3], 1));
    expectError('SHAPE', () => make((a) => a).into(out, new Float64Array(2), new Float64Array(3)));
    expectError('ARGUMENT', () => kernel().into(out, [1, 2], '1'));
    expectError('ARGUMENT', () => kernel().into(7, [1, 2], 1));
    expectError('DTYPE', () => kernel().into(out, [1, 2], { re: 1, im: 1 }));
    const gone = new Float64Array(2);
    structuredClone(gone, { transfer: [gone.buffer] });
    expectError('DETACHED', () => kernel().into(out, gone, gone));
    expectSame(out, [9, 9]);
  });

  it('gives the same results asynchronously, and rejects when it is aborted', async () => {
    expect(await kernel().async(Int8Array.of(100, 2), 1)).toEqual(Float64Array.of(199, 3));
    expect(await make((x) => x | 1).async([2, 4], {})).toEqual(Float64Array.of(3, 5));
    await expect(kernel().async(xs, ys, { signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
    await expect(kernel().async([1], [1, 2])).rejects.toMatchObject({ code: 'SHAPE' });
  });

  it('fills the buffer of its result under async too, and where the length is not known beforehand', async () => {
    for (const operand of [Int8Array.of(2, 3), filter([1, 2, 3], gt([1, 2, 3], 1))]) {
      for (const { buffer } of [kernel()(operand, 1), await kernel().async(operand, 1)])
        expectSame(new Float64Array(buffer), [3, 5]);
    }
  });

  it('gives a default to a last argument that is undefined', async () => {
    const withDefault = make((a, b = 5) => a + b);
    expectSame(withDefault([1], undefined), [6]);
    expectSame(withDefault.into(new Int8Array(1), [1], undefined), [6]);
    expectSame(await withDefault.async([1], undefined, {}), [6]);
  });

  it('computes no operand during the call of async, sparse or not', async () => {
    for (const other of [[1, 2], CompressedVector.from([0, 2])]) {
      const same = vi.fn((x) => x);
      const pending = make((x) => x * Infinity).async(map([0, 3], same).mul(other));
      expect(same).not.toHaveBeenCalled();
      expectSame(await pending, [Number.NaN, Infinity]);
    }
  });

  it('computes the operands of async on the back end in force at the call', async () => {
    const x = Float64Array.from({ length: 500 }, (_, i) => i / 7);
    expectSame(await withBackend('js', () => make((a) => a).async(exp(x))), x.map(Math.exp));
  });

  it('rejects if an array that follows its buffer shrinks right after the call', async () => {
    const buffer = new ArrayBuffer(24, { maxByteLength: 24 });
    const pending = kernel().async(new Float64Array(buffer), 1);
    buffer.resize(8);
    await expect(pending).rejects.toMatchObject({ code: 'DETACHED' });
  });
});

describe('a function without a translation', () => {
  it.each([
    ['(x, y) => x * gain', /outer name gain .*closure.*line 1, column 15/],
    ['(x, y) => {\n  for (let i = 0; i < 3; i++) x += y;\n  return x;\n}', /a for loop .*line 2, column 3/],
    ['(x, y) => { counters().s[0]++; return x; }', /coverage instrumentation/],
    ['(x, y) => { last = x; return y; }', /assignment to the outer name last/],
    ['(x, y) => +(x + "1")', /a string/],
    ['(x, y) => x + 0 * Math.random()', /Math\.random/],
    ['(x, y) => x.toFixed.length', /property toFixed/],
    ['(...all) => all[1]', /a rest parameter/],
    ['function (x) { return arguments[1]; }', /`arguments`/],
    ['(x, y) => { return isNaN(x); function isNaN() { return 4; } }', /an inner function/],
    ['function isNaN(x, y) { return y === 5 ? 9 : isNaN(x, 5); }', /isNaN itself/],
    ['((x, y) => x - y).bind(null)', /a bound or native function/],
    ['((Math) => (x, y) => Math.abs(x))({ abs: (x) => x })', /outer name has another value/],
  ])('runs %j in a plain loop, and says why once', (source, reason) => {
    const fn = fromText(source, { gain: 3, last: 0, counters: () => ({ s: [0] }) });
    const kernel = accelerate(fn);
    expect([kernel.accelerated, kernel.reason]).toEqual([false, expect.stringMatching(reason)]);
    const expected = ownLoop(new Float64Array(xs.length), fn, xs, ys);
    expectSame(kernel(xs, ys), expected);
    expectSame(kernel.into(new Uint8ClampedArray(xs.length), xs, ys), Uint8ClampedArray.from(expected));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(reason), expect.anything()]]);
    expectError('SYNTAX', () => accelerate(fn, { strict: true }), reason);
  });

  it("throws the function's own errors, and leaves the target alone", () => {
    const out = Float64Array.of(9, 9);
    for (const body of ['if (x > 1) t; let t', 'const t = 1; if (x > 1) t = 2'])
      expect(() => accelerate(fromText(`(x) => { ${body}; return x; }`)).into(out, [1, 2])).toThrow(
        /t'|constant/,
      );
    expectSame(out, [9, 9]);
  });

  it('lets timers run during async, and notices a buffer that goes meanwhile', async () => {
    const input = new Float64Array(1e6);
    const pending = accelerate(opaque((x) => x)).async(input);
    setTimeout(() => structuredClone(input, { transfer: [input.buffer] }));
    await expect(pending).rejects.toMatchObject({ code: 'DETACHED' });
  });

  it('is what deep source comes to, where it is not translated', () => {
    for (const depth of [300, 1200, 20_000]) {
      const fn = fromText(`(x) => x${' + x'.repeat(depth)}`);
      expectSame(accelerate(fn)([1, 2]), [depth + 1, 2 * depth + 2]);
    }
  });
});

describe('accelerate', () => {
  it('translates long source', () => {
    expectTranslated(fromText(`(x, y) => { ${'x = x * 0.5 + y;'.repeat(2000)} return x; }`));
  });

  it("reads a function's real source, whatever its toString says", () => {
    expectTranslated(Object.assign((x, y) => x - y, { toString: () => '(x, y) => x + y' }));
  });

  it("translates Math's own functions", () => {
    expectTranslated(Math.max, [xs, ys, 1]);
  });

  it('takes outer names from constants, once, and imported ones too', () => {
    const { floor } = Math;
    const filter = { taps: [0.25, 4], isOn: true };
    const fn = (x, y) => (filter.isOn ? floor(x) * filter.taps[1] + y * EDGES.length : 0);
    expectTranslated(fn, [xs, ys], { constants: { floor, filter, EDGES } });
    const kernel = accelerate(fn, { constants: { floor, filter, EDGES } });
    filter.taps[1] = 5;
    expectSame(kernel([1], [0]), [4]);
    expect([kernel.accelerated, kernel.reason]).toEqual([true, undefined]);
  });

  it('does not believe a constant that differs from the closure', () => {
    const gain = 2;
    expectSame(accelerate((x) => x * gain, { constants: { gain: 3 } })([1]), [2]);
    expectSame(accelerate((x, k = gain) => x * k, { constants: { gain: 3 } })([1]), [2]);
  });

  it('runs bigints through the function itself', () => {
    const kernel = accelerate((a: bigint, b: bigint) => (a * b) / b + a);
    const big = BigInt64Array.of(2n ** 61n + 1n, -3n);
    expect(kernel.into(new BigInt64Array(2), big, 16n)).toEqual(BigInt64Array.of(2n ** 62n + 2n, -6n));
    expectError('DTYPE', () => kernel(big, big), /BigInt64Array/);
    expectError('DTYPE', () => kernel.into(big, [1, 2], 1), /takes bigints/);
    expect(warn).toHaveBeenCalledOnce();
    expectError('SYNTAX', () => accelerate((x) => Number(x), { strict: true })(big), /bigints/);
  });

  it('refuses arithmetic on an operand that was left out', () => {
    expectError(
      'ARGUMENT',
      () => accelerate(fromText('(a, b) => a * b'))([1]),
      /expected 2 operands, but got 1/,
    );
  });

  it('refuses to be the callback of map, where each result would be an array', () => {
    for (const fn of [Math.sqrt, fromText('(x) => x * 2'), fromText('(x, i) => { for (;;) return x * i; }')])
      expectError('ARGUMENT', () => Float64Array.of(1, 2).map(accelerate(fn)), /kernel\(array\)/);
    for (const fn of [Math.max, (a, b, c) => Math.max(a, b, c), opaque(Math.max)])
      expectSame(accelerate(fn)(1, 0, [1, 2]), [1, 2]);
  });

  it('checks its arguments', () => {
    expectError('ARGUMENT', () => accelerate('x => x' as never));
    for (const options of [{ precision: 'int8' }, { strict: 1 }, { constants: 3 }, { constant: {} }])
      expectError('ARGUMENT', () => accelerate((x) => x, options as never));
  });

  it('works in a minified bundle, where text cannot be evaluated', () => {
    const folder = mkdtempSync(join(tmpdir(), 'lanewise-bundle-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const contents = `import { accelerate } from 'lanewise';
      console.log(accelerate((a, b) => Math.sqrt(a * a + b * b), { strict: true })([3, 5], [4, 12]).join());`;
    const outfile = join(folder, 'program.mjs');
    const stdin = { contents, resolveDir: root };
    buildSync({
      stdin,
      outfile,
      bundle: true,
      minify: true,
      platform: 'node',
      format: 'esm',
      tsconfigRaw: {},
    });
    const flags = ['--disallow-code-generation-from-strings'];
    expect(spawnSync(process.execPath, [...flags, outfile], { encoding: 'utf8' }).stdout).toBe('5,13\n');
  });
});
