// The check of a release's interface, tried on a copy of the build in which changes are planted.
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { root } from '../../tools/build/paths.ts';
import { filesUnder } from '../../tools/build/step.ts';
import { type Break, breaksOf } from '../../tools/interface/release/check.ts';

const RELEASE = join(root, 'test/release/0.1.0');
const copy = mkdtempSync(join(tmpdir(), 'lanewise-planted-'));
afterAll(() => rmSync(copy, { recursive: true }));

/** Replaces text in the built files whose names have this ending. Each replacement must apply somewhere. */
function edit(ending: string, replacements: [RegExp, string][]) {
  const unused = new Set(replacements);
  for (const file of filesUnder(join(copy, 'dist')).filter((name) => name.endsWith(ending))) {
    let text = readFileSync(file, 'utf8');
    for (const replacement of replacements) {
      if (text.search(replacement[0]) >= 0) unused.delete(replacement);
      text = text.replace(...replacement);
    }
    writeFileSync(file, text);
  }
  expect([...unused]).toEqual([]);
}

/** Puts a module before an entry point. It lacks one export, and has the others as `code` leaves them in `all`. */
function wrap(folder: string, removed: string, code = '') {
  const names = Object.keys(createRequire(import.meta.url)(join(root, folder, 'index.js')));
  const entry = join(copy, folder, 'index.js');
  renameSync(entry, join(copy, folder, 'whole.js'));
  const lines = [...names.filter((name) => name !== removed), 'added'].map(
    (name) => `const _${name} = all.${name}; export { _${name} as ${name} };`,
  );
  const start = "import * as whole from './whole.js'; const all = { ...whole };";
  writeFileSync(entry, [start, code, ...lines].join('\n'));
}

/** What is removed, a use that it breaks, and how that is reported. */
const REMOVALS = [
  ['an export', "'cbrt' in lanewise", /^at run time/],
  ["a subpath's export", "'parseUblas' in io", /^at run time/],
  ['a method', 'vector().pop()', /^at run time/],
  ['a getter', "'byteLength' in matrix()", /^at run time/],
  ['a static method', "'full' in lanewise.Matrix", /^at run time/],
  ['an option', 'lanewise.sum(vector(), { precise: true })', /^at run time/],
  ['an accepted argument', 'lanewise.dot(vector(), list())', /^at run time/],
  ['a declared type', '(_: lanewise.AsyncOptions) => {}', /^in the types/],
  ["a subpath's declared export", 'blas.daxpy', /^in the types/],
  ['a declared method', 'vector().shrinkToFit()', /^in the types/],
  ['a declared option', 'lanewise.Vector.linspace(1, 1, 1, { endpoint: true })', /^in the types/],
  ['a declared parameter', 'lanewise.range(1, 1)', /^in the types/],
  ['a member of a union', "(): lanewise.BackendName => ('scalar')", /^in the types/],
  ["a result's type", 'lanewise.allFinite(vector())', /^in the types/],
  ['a flag', 'lanewise info --json', /^status 2/],
] as const;

/** Uses of what the other planted changes touch. */
const KEPT = /^(lanewise\.(givens\(|strided\(|Matrix\.wrap\(float64Array\(\))|lanewise --version)/;

let breaks: Break[];

beforeAll(() => {
  for (const name of ['dist', 'package.json'])
    cpSync(join(root, name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'prebuilds'])
    symlinkSync(join(root, name), join(copy, name), 'junction');
  wrap(
    'dist',
    'cbrt',
    `const remove = (object, key) => object && (delete object[key], remove(Object.getPrototypeOf(object), key));
    remove(all.Vector.prototype, 'pop');
    remove(all.Matrix.prototype, 'byteLength');
    remove(all.Matrix, 'full');
    all.sum = (x, options) => whole.sum(x, options?.precise ? { unknown: true } : options);
    all.dot = (x, y) => whole.dot(x, Array.isArray(y) ? undefined : y);`,
  );
  wrap('dist/io', 'parseUblas');
  edit('.js', [[/\bjson: \{/g, 'asJson: {']]);
  edit('.d.ts', [
    [/\bAsyncOptions\b/g, 'AbortOptions'],
    [/\bdaxpy\b/g, 'axpy'],
    [/shrinkToFit\(\): this;/, ''],
    [/readonly endpoint\?: boolean;/, ''],
    [/function range\(start: number, stop: number/, 'function range(start: number'],
    [/"scalar", "wasm"/, '"wasm"'],
    [/(function allFinite\b.*\): )/g, '$1undefined | '],
    // A wider parameter, a new parameter, a new export and a renamed private type.
    [/function strided\(start: number/, 'function strided(start: number | bigint'],
    [/(function givens\(\w+: number, \w+: number)/, '$1, scale?: number'],
    [/(?=export declare function strided\()/, 'export declare const added: number;'],
    [/\bArrayOf\b/g, 'TypedArrayOf'],
  ]);
  const removed = REMOVALS.map(([, code]) => `^${code.replace(/[^\w\s]/g, '\\$&')}$`);
  breaks = breaksOf(copy, RELEASE, new RegExp([...removed, KEPT.source].join('|')));
});

it.for(REMOVALS)('the check finds the removal of %s', ([, code, fault]) => {
  expect(breaks.find((each) => each.code === code)?.fault).toMatch(fault);
});

it('additions, wider parameters and renamed private types break nothing', () => {
  expect(breaks.filter(({ code }) => KEPT.test(code))).toEqual([]);
});

it('a pattern that chooses no use is an error', () => {
  expect(() => breaksOf(copy, RELEASE, /no such use/)).toThrow('No use');
});
