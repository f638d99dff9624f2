// Values that cross between realms: the built package inside node:vm, as under jest, and values from node:vm outside.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction, createContext, runInContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { translate } from '../lib/backend/native/refusal.ts';
import * as sourceBlas from '../lib/compat/blas/index.ts';
import * as source from '../lib/index.ts';
import * as sourceIo from '../lib/io/index.ts';
import { root } from '../tools/build/paths.ts';
import { inProcess } from './support/process.ts';

const context = createContext({ process, Buffer, performance });
const inContext = (code: string) => runInContext(code, context);
const modules = new Map();

/** Loads the package's own files into the context. Node's modules, the addon and the dependencies stay outside. */
function requireInContext(file: string) {
  if (!modules.has(file)) {
    const outside = createRequire(file);
    const require = (id) => (id.startsWith('.') ? requireInContext(join(dirname(file), id)) : outside(id));
    modules.set(file, {});
    const names = ['exports', 'require', '__filename'];
    compileFunction(readFileSync(file, 'utf8'), names, { parsingContext: context })(
      modules.get(file),
      require,
      file,
    );
  }
  return modules.get(file);
}

const built = (entry: string) => requireInContext(join(root, 'dist', 'commonjs', entry, 'index.cjs'));
const folder = mkdtempSync(join(tmpdir(), 'lanewise-realms-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each([
  // biome-ignore lint/security/noGlobalEval: it makes the values of this realm from the same text.
  ['inside node:vm', built('.'), built('io'), built('compat/blas'), globalThis.eval],
  ['given values from node:vm', source, sourceIo, sourceBlas, inContext],
])('the package %s', (title, lanewise, io, blas, foreign) => {
  const { accelerate, LanewiseError, Matrix, span, Vector } = lanewise;
  const plain = (container) => JSON.parse(JSON.stringify(container.toArray()));

  function expectRefusal(code: string, action: () => unknown, message = /./) {
    expect(action).toThrow(LanewiseError);
    expect(action).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  }

  test('runs in another realm than the values', () => {
    expect(Vector.of(1).data.constructor).not.toBe(foreign('Float64Array'));
    expect(lanewise.availableBackends().join()).toBe(source.availableBackends().join());
  });

  test.each(source.availableBackends())('computes on arrays and options on %s', (name) => {
    lanewise.withBackend(name, () => {
      for (const type of ['Float64', 'Float32', 'Int32', 'Int16', 'Int8', 'Uint32', 'Uint16', 'Uint8']) {
        const x = foreign(`${type}Array.of(1, 2, 3)`);
        expect(Number(lanewise.dot(x, x))).toBe(14);
        span(x).assign(span(x).mul(x));
        expect([...x]).toEqual([1, 4, 9]);
      }
      expect(lanewise.sum(foreign('BigInt64Array.of(1n, 2n)'))).toBe(3n);
      const A = Matrix.from(foreign('[[4, 2], [2, 5]]'), foreign("({ dtype: 'float32' })"));
      expect(plain(lanewise.solve(A, foreign('Float32Array.of(8, 12)')))).toEqual([1, 2]);
      expect(plain(A.sum(foreign('({ axis: 0 })')))).toEqual([6, 7]);
      expect(plain(Vector.from(foreign('new Set([1, 2])')))).toEqual([1, 2]);
      const ones = foreign('new Float64Array(1000).fill(1)');
      expect(blas.ddot(1000, ones, 1, ones, 1)).toBe(1000);
    });
  });

  test('takes the class Map, but no other class of that name', () => {
    expect(plain(lanewise.MappedVector.from([0, 2], { map: foreign('Map') }))).toEqual([0, 2]);
    expectRefusal('ARGUMENT', () => lanewise.MappedVector.from([0, 2], { map: foreign('(class Map {})') }));
  });

  test('takes a cloned message, and one over a foreign buffer', () => {
    const shared = span(foreign('new Float64Array(new SharedArrayBuffer(16))'));
    lanewise.fromMessage(lanewise.toMessage(shared)).fill(1);
    expect(plain(shared)).toEqual([1, 1]);
    lanewise.fromMessage(structuredClone(lanewise.toMessage(shared))).fill(2);
    expect(plain(shared)).toEqual([2, 2]);
  });

  test('accelerates functions, and those of Math', () => {
    const x = foreign('Float64Array.of(4, 9)');
    for (const [code, constants, args, expected] of [
      ['(x) => Math.sqrt(x) + 1', '{}', [x], [3, 4]],
      ['Math.sqrt', '{}', [x], [2, 3]],
      ['Math.max', '{}', [x, 1, 5], [5, 9]],
      ['(x) => Math.sqrt(x)', '{ Math }', [x], [2, 3]],
      ['(x) => (isNaN(x > 5 ? undefined : x) ? 1 : 0)', '{ isNaN }', [x], [0, 1]],
      ['(x) => (Number.isNaN(x > 5 ? undefined : x) ? 1 : 0)', '{ Number }', [x], [0, 0]],
    ]) {
      const kernel = accelerate(foreign(code), foreign(`({ constants: ${constants} })`));
      expect([kernel.accelerated, ...kernel(...args)], code).toEqual([true, ...expected]);
    }
  });

  test('knows the errors of the parser and of a formula', () => {
    expectRefusal('SYNTAX', () => lanewise.expr`${Vector.of(1)} +`);
    const kernel = lanewise.compile(foreign('(x, y) => y.add(x)'));
    expectRefusal('ARGUMENT', () => kernel(Vector.of(1)), /expected 2 operands/);
  });

  test('refuses a promise as an operand', () => {
    expectRefusal(
      'ARGUMENT',
      () => lanewise.cg(Matrix.from([[1]]), foreign('Promise.resolve([1])')),
      /to be a vector/,
    );
  });

  test('runs async calls, with a signal', async () => {
    const x = foreign('new Float64Array(300_001).fill(3)');
    const result = await lanewise.evalAsync(span(x).mul(2), { signal: new AbortController().signal });
    expect(result.sum()).toBe(6 * x.length);
    const singular = lanewise.solveAsync(Matrix.zeros(300, 300), Vector.zeros(300));
    await expect(singular).rejects.toThrow(LanewiseError);
  });

  test('creates files, and reads them by path, URL and buffer', async () => {
    const path = join(folder, `${title.replace(':', '')}.npz`);
    await io.save(pathToFileURL(path), foreign("new Map([['x', Float64Array.of(1, 2)]])"), {
      signal: new AbortController().signal,
    });
    const bytes = foreign('Uint8Array').from(readFileSync(path));
    for (const from of [path, pathToFileURL(path), bytes, bytes.buffer])
      expect(plain((await io.load(from, foreign("({ as: 'record' })"))).x)).toEqual([1, 2]);
    await expect(io.load(bytes.subarray(0, -30))).rejects.toMatchObject({ code: 'FORMAT' });
  });

  test('reports a broken gzip', async () => {
    await expect(io.load(gzipSync('[2](1,2)').fill(0xff, 10, 14))).rejects.toMatchObject({ code: 'FORMAT' });
  });

  test('reads text in UTF-16', async () => {
    expect(plain(await io.load(Buffer.from('\ufeff[2](1,2)', 'utf16le')))).toEqual([1, 2]);
  });
});

test("the addon's error is translated, whichever realm made it", () => {
  const error = translate(inContext("Object.assign(new Error('no memory'), { code: 'LIMIT' })"));
  expect(error).toBeInstanceOf(source.LanewiseError);
  expect(error).toMatchObject({ code: 'LIMIT', message: 'native: no memory' });
});

test.each(['', '/io', '/blas', '/ml-matrix'])(
  'require and import of lanewise%s give the same exports',
  (entry) => {
    const program = `async (_, main) => {
    const required = require('node:module').createRequire(main);
    const path = required.resolve('lanewise${entry}');
    const imported = await import(require('node:url').pathToFileURL(path));
    const names = Object.keys(imported);
    // The second is the file for loaders without the module-sync condition, and the third is jest's.
    const [direct, indirect] = [required(path), required(path.replace(/js$/, 'cjs'))];
    const copy = required(path.replace(/(.*dist.)(.*)js$/, '$1commonjs/$2cjs'));
    return [path.endsWith('index.js'), names.length > 0, names.filter((name) => direct[name] !== imported[name] || indirect[name] !== imported[name] || !(name in copy))];
  }`;
    expect(inProcess(program)).toEqual([true, true, []]);
  },
);
