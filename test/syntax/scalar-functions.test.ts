import { afterEach, beforeEach, describe, expect, it, type MockInstance, vi } from 'vitest';
import { accelerate, Matrix } from '../../lib/index.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { fromText, ownLoop } from './own-loop.ts';

let warn: MockInstance;
beforeEach(() => {
  warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
});
afterEach(() => warn.mockRestore());

const x = Float64Array.of(1, 2, 3);
const SCOPE = {
  total: fromText('(a) => { let s = 0; for (let i = 0; i < a.length; i++) s += a[i]; return s; }'),
  norm: fromText('(p) => Math.hypot(p.x, p.y)'),
  folded: fromText('(a) => a.reduce((s, v) => s + v)'),
  step: fromText('(v) => (typeof v === "number" ? +(v > 100) : v.map((e) => +(e > 100)))'),
  table: [5, 6, 7],
};

describe('a function that is not one of scalars', () => {
  it.each([
    ['(a) => { let s = 0; for (let i = 0; i < a.length; i++) s += a[i]; return s; }', /reads a\.length/],
    ['(a) => a[0] + a[1]', /indexes a/],
    ['(k, a) => k * a[0]', /argument 2: it indexes a/],
    ['(a) => { let s = 0; for (const v of a) s += v; return s; }', /loops over a/],
    ['(a) => { let s = 0; for (const i in a) s++; return s; }', /loops over a/],
    ['(a) => Math.max(...a)', /spreads a/],
    ['([a, b]) => a + b', /destructures/],
    ['({ re, im }) => re * im', /destructures/],
    ['(p) => { const { re } = p; return re; }', /destructures p/],
    ['(a) => a.reduce((a, b) => a + b)', /reads a\.reduce/],
    ['(a, k) => (a && a.length ? a[0] : 0) + k', /reads a\.length/],
    ['(a) => { const b = a; return b.length > 0; }', /property length/],
    ['(a) => total(a)', /property length/],
    ['(a) => 5 + total(a)', /property length/],
    ['total.bind(null)', /property length/],
    ['(...all) => total(...all)', /property length/],
    ['(a) => Object.keys(a).length', /loops over it/],
    ['(p) => norm(p)', /property x/],
    ['(a) => folded(a)', /property reduce/],
    ['(x) => [x, x]', /returned an Array.*a function for each/],
    ['(x) => [x]', /returned an Array/],
    ['(x) => (x > 2 ? { x } : x)', /returned an object/],
    ['(x) => Float64Array.of(x)', /returned a Float64Array/],
    ['(x) => x + "px"', /returned "1px"/],
    ['(x) => ""', /returned ""/],
    ['(x) => (y) => x + y', /returned a function/],
    ['async (x) => x', /returned a Promise.*kernel\.async/],
    ['(x) => { for (let i = 0; i < 2; i++) x *= 2; }', /returned undefined/],
  ])('is refused in every form: %s', async (source, cause) => {
    const kernel = () => accelerate(fromText(source, SCOPE));
    const out = Float64Array.of(9, 9, 9);
    expectError('ARGUMENT', () => kernel()(x, x), cause);
    expectError('ARGUMENT', () => kernel()(Matrix.from([x]), 1), /accelerate takes a function of scalars/);
    expectError('ARGUMENT', () => kernel().into(out, x, x), cause);
    await expect(kernel().async(x, x)).rejects.toThrow(cause);
    expectSame(out, [9, 9, 9]);
  });

  it('gives NaN with a warning, if it is translated and has no result', () => {
    expectSame(accelerate(fromText('(x) => { x * 2; }', SCOPE))(x), [NaN, NaN, NaN]);
    expect(warn.mock.calls).toEqual([
      [
        expect.stringMatching(/returned undefined.*return missing/),
        expect.objectContaining({ code: 'LANEWISE_NO_RESULT' }),
      ],
    ]);
  });

  it('is refused at each call, and at once if strict', () => {
    const kernel = accelerate(fromText('(a) => total(a)', SCOPE));
    for (const operand of [x, 2]) expectError('ARGUMENT', () => kernel(operand), /compile/);
    expectError('SYNTAX', () => accelerate(SCOPE.total, { strict: true }), /function of scalars/);
  });
});

describe('a function of scalars that falls back', () => {
  it.each([
    '(x) => x.toFixed(2).length',
    '(x) => x.toFixed(2)',
    '(x) => x["valueOf"]()',
    '(x) => table[x]',
    '(x) => table[x + 5] ?? null',
    '(x) => new Date(x)',
    '(x) => { x = String(x); return x.length; }',
    '(x) => (Array.isArray(x) ? x[0] : x)',
    '(x) => (typeof x === "number" ? 1 : x.length)',
    '(x) => x?.value ?? x',
    '(x) => step(x)',
    '(x) => total([x, x])',
    '(x) => ["ab"].map((x) => x.length)[0]',
    '(x, { gain = 2 } = {}) => x * gain',
    '(x, options) => x * (options?.gain ?? 2)',
  ])('gives the results of its own loop: %s', (source) => {
    const fn = fromText(source, SCOPE);
    expectSame(accelerate(fn)(x), ownLoop(new Float64Array(3), fn, x));
  });

  it('is called once for each element, and no more', () => {
    for (const body of ['x * 0', 'Number(x)']) {
      const scope = { calls: 0 };
      accelerate(fromText(`(x) => { calls++; return ${body}; }`, scope))(x);
      expect(scope.calls).toBe(3);
    }
  });
});

describe('an outer name', () => {
  it.each([
    ...['PI_DIV_180', 'a_1', 'import_duty', 'exports', 'gain'].map((name) => [`x * ${name}`, name]),
    ['x * LIMITS_2.low', 'LIMITS_2'],
    ['x * config_1.GAIN', 'GAIN'],
    ['x * __vi_import_0__.GAIN', 'GAIN'],
    ['floor(x)', 'floor'],
  ])('is named with its cure in %s', (body, name) => {
    expect(accelerate(fromText(`(x) => ${body}`)).reason).toContain(`{ constants: { ${name} } }`);
  });

  it('is translated once it is among the constants', () => {
    const constants = { PI_DIV_180: 0.5 };
    const kernel = accelerate(fromText('(x) => x * PI_DIV_180', constants), { constants, strict: true });
    expectSame(kernel(x), [0.5, 1, 1.5]);
  });
});
