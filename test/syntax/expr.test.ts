import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { assign, compile, expr, Matrix, span, Vector } from '../../lib/index.ts';
import { textFormula } from '../../lib/syntax/formula-translator.ts';
import { libraryFunction } from '../../lib/syntax/library.ts';
import { expectError, expectSame } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';
import { fromText, ownLoop, xs, ys } from './own-loop.ts';

const a = Float64Array.of(1, 2, 3);

describeBackends('expr', (it) => {
  it("gives operators JavaScript's meaning", () => {
    const signs = '+ - * / % & | ^ << >> >>> < <= > >= == != === !== && || ??'.split(' ');
    const others = ['-x', '~x', '!x', 'x ** 2', 'x ? y : 2', '(x > 0) + (y > 0)', 'Math.max(x, y, 1)'];
    const folding = ['x > 0 && false', 'x === true', 'x ? true : true', 'x ? 1 : 1'];
    for (const text of [...signs.map((sign) => `x ${sign} y`), ...others, ...folding]) {
      const actual = Float64Array.from(textFormula<Vector>(text, ['x', 'y'])(xs, ys).toArray(), Number);
      const expected = ownLoop(new Float64Array(xs.length), fromText(`(x, y) => ${text}`), xs, ys);
      expectSame(actual, expected, (i) => `${text} at ${xs[i]}, ${ys[i]}`);
    }
  });

  it('works on matrices, with products, solvers and options', () => {
    const A = Matrix.from([
      [2, 0],
      [1, 4],
    ]);
    expect(expr`matmul(transpose(${A}), ${A}) * 2 + ${A}`.toArray().flat()).toEqual([12, 8, 9, 36]);
    expect(expr`solve(${A}, [2, 9]) - sum(${A}, { axis: 0 })`.toArray()).toEqual([-2, -2]);
  });
});

describe('expr', () => {
  it('is lazy, and takes new values at one call site', () => {
    const data = a.slice();
    const [twice, thrice] = [2, 3].map((gain) => expr`${gain} * ${data} + abs(-${a})`);
    data[0] = 10;
    expectSame(assign(new Float64Array(3), twice), [21, 6, 9]);
    expect(thrice.toArray()).toEqual([31, 8, 12]);
  });

  it('gives a value for a reduction or for scalars', () => {
    expect(expr`sum(${a} * ${a}) / max(${a}) ** 0`).toBe(14);
    expect(expr`${2} * PI > Math.E`).toBe(true);
  });

  it("promotes by the library's rules", () => {
    const floats = Float32Array.of(1, 2);
    expect(expr`${floats} > 1 ? sin(${floats}) ** 2 : (${floats} > 0) * ${floats}`.dtype).toBe('float32');
    expect(expr`cast(${a}, 'int8') + 127n`.toArray()).toEqual([-128, -127, -126]);
    expect(expr`${BigInt64Array.of(1n)} << 40n | 1n`.toArray()).toEqual([2n ** 40n + 1n]);
    expect(expr`${Vector.from([{ re: 1, im: 2 }])} * ${{ re: 0, im: 1 }}`.get(0)).toEqual({ re: -2, im: 1 });
  });

  it('is part of a compiled formula', () => {
    const centred = compile((x, k) => expr`(${x} - mean(${x})) * (${k} > 0 ? ${k} : 1)`);
    expect([centred(a, 2).toArray(), centred(a, -2).toArray()]).toEqual([
      [-2, 0, 2],
      [-1, 0, 1],
    ]);
  });

  it('knows every function of the library by name', async () => {
    const folder = new URL('../../lib/functions/', import.meta.url);
    const exported = await import('../../lib/index.ts');
    const modules = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder).href)));
    const functions = modules.flatMap((module) => Object.values(module));
    const names = Object.keys(exported).filter((name) => functions.includes(exported[name]));
    expect(names.length).toBeGreaterThan(100);
    const unknown = names.filter((name) => libraryFunction(name) !== exported[name]);
    expect(unknown.filter((name) => name !== 'compile' && !name.endsWith('Async'))).toEqual([]);
  });

  it('takes an interpolated value for data, never for source or for something to call', () => {
    expectError('ARGUMENT', () => expr`${a} + ${'1'}`, /got "1"/);
    expectError('SYNTAX', () => expr`${Math.sin}(${a})`, /a function cannot be called/);
    expectError('SYNTAX', () => expr`${span(a)}.length`, /property length/);
    expectError('SYNTAX', () => expr`Math.${'sin'}(${a})`);
    expectError('SYNTAX', () => expr`1${2} + ${a}`);
    expectError('SYNTAX', () => expr`${a} + $$`, /\$\$ is not a function/);
    expectError('SYNTAX', () => expr`cast(${a}, '${'int8'}')`, /inside a string/);
    expectError('SYNTAX', () => expr`sum(${a}, { ${'axis'}: 0 })`, /as a key/);
    expect(expr`map(${a}, ${(x: number) => x + 1})`.toArray()).toEqual([2, 3, 4]);
  });

  it.each([
    ...['constructor', 'toString()', '__proto__', 'Math.constructor', 'sin.call(x)', 'Math.sin.constructor'],
    ...['Math.hasOwnProperty', 'process', 'globalThis', 'x.add(1)', 'x = 1', 'x; x', 'x) + (x', '', 'sin'],
    ...[`${'('.repeat(50_000)}x`, `x${' + x'.repeat(50_000)}`],
  ])('refuses text number %# as SYNTAX', (text) => {
    expectError('SYNTAX', () => textFormula(text, ['x'])(a));
  });

  it('points at the place of an error', () => {
    const hole = `\${…}`;
    expect(() => expr`${a} + * 2`).toThrow(
      `expr: unexpected token (line 1, column 8)\n  ${hole} + * 2\n         ^`,
    );
    expectError('SYNTAX', () => expr`1 +\n  sine(${a})`, /sine .*\(line 2, column 3\)\n {4}sine.*\n {4}\^$/);
    expectError('SHAPE', () => expr`1 + ${a} * [1, 2]`, /length 3 .*column 5/);
    expectError('SYNTAX', () => expr`exp(-${a} ** 2)`, /-\(x \*\* 2\) \(line 1, column 11/);
    expectError('SYNTAX', () => expr`${a} += 1`, /Use assign/);
    expectError('ARGUMENT', () => expr`max(${a}, 0)`, /maximum/);
    expectError('ARGUMENT', () => expr('1 + 1' as never), /a template/);
  });
});
