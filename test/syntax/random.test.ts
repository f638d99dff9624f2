import { transformSync } from 'esbuild';
import { minify_sync } from 'terser';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { describeBackends, runs } from '../support/backends.ts';
import { EDGES, expectTranslated, fromText, xs, ys } from './own-loop.ts';
import { randomFunction } from './random-functions.ts';

function listOfFunctions(firstSeed: number, count: number): string {
  return `[${Array.from({ length: count }, (_, i) => randomFunction(firstSeed + i)).join(',\n')}]`;
}

describeBackends('random functions', (it, backend) => {
  const firstSeed = 1e6 * backend.length + 1e5 * backend.charCodeAt(0);

  it('give the bits of their own loops', () => {
    for (const [i, fn] of fromText(listOfFunctions(firstSeed, runs(24))).entries()) {
      const operands = [
        [xs, ys],
        [xs, ys, EDGES[i % EDGES.length]],
        [Int32Array.from(xs), Float32Array.from(ys), i % 8 === 2],
        [Uint8Array.from(xs), Uint32Array.from(ys)],
      ];
      expectTranslated(fn, operands[i % operands.length]);
    }
  });
});

describe('random functions through a compiler', () => {
  const compilers = {
    'tsc for ES2015': (code: string) => ts.transpile(code, { target: ts.ScriptTarget.ES2015 }),
    'esbuild for ES2015': (code: string) =>
      transformSync(code, { target: 'es2015', minifySyntax: true }).code,
    'esbuild, minified': (code: string) => transformSync(code, { minify: true, keepNames: true }).code,
    terser: (code: string) => minify_sync(code, { ecma: 2020, compress: { passes: 2 } }).code,
  };

  it.each(Object.entries(compilers))('are still translated after %s', (_, compile) => {
    const count = runs(20);
    const functions = fromText(
      `() => { ${compile(`var all = ${listOfFunctions(0, count)};`)}; return all; }`,
    )();
    expect(functions).toHaveLength(count);
    for (const fn of functions) expectTranslated(fn);
  });
});
