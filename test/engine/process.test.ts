// These run the built package in processes of their own.
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { availableBackends } from '../../lib/index.ts';
import { root } from '../../tools/build/paths.ts';
import { inProcess } from '../support/process.ts';

/** As `inProcess`, on a copy of dist/ beside links to some folders of the package. */
function inCopy(program: string, linked: string[]) {
  const copy = mkdtempSync(join(tmpdir(), 'lanewise-'));
  try {
    for (const entry of ['dist', 'package.json'])
      cpSync(join(root, entry), join(copy, entry), { recursive: true });
    for (const folder of linked) symlinkSync(join(root, folder), join(copy, folder), 'junction');
    return inProcess(program, {}, copy);
  } finally {
    rmSync(copy, { recursive: true });
  }
}

describe('at load', () => {
  it('LANEWISE_BACKEND and LANEWISE_THREADS choose', () => {
    for (const name of availableBackends()) {
      const native = name !== 'js' && name !== 'wasm';
      const info = inProcess('(lw) => lw.backend()', { LANEWISE_BACKEND: name, LANEWISE_THREADS: '3' });
      expect(info).toMatchObject({ name, native, threads: native ? 3 : 1 });
    }
  });

  it('a value that cannot be had is an error that names the variable', () => {
    expect(inProcess('() => 1', { LANEWISE_BACKEND: 'cuda' }).stderr).toMatch(
      /LanewiseError: LANEWISE_BACKEND: "cuda"/,
    );
    expect(inProcess('() => 1', { LANEWISE_THREADS: 'many' }).stderr).toMatch(
      /LanewiseError: LANEWISE_THREADS: /,
    );
  });

  it('a second copy of the package leaves the programs of the first alone', () => {
    const program = `(copy) => {
      const original = require(${JSON.stringify(join(root, 'dist/index.js'))});
      const x = Float64Array.of(6, 8);
      const kernels = [original.compile((a) => a.add(2)), copy.compile((a) => a.div(2))];
      return [original.add === copy.add, ...[...kernels, ...kernels].map((kernel) => kernel(x).toArray())];
    }`;
    expect(inCopy(program, ['node_modules', 'prebuilds'])).toEqual([false, [8, 10], [3, 4], [8, 10], [3, 4]]);
  });

  it('without prebuilds the js back end runs, and says why', () => {
    expect(
      inCopy('(lw) => [lw.backend(), lw.availableBackends(), lw.mul([1, 2], 3).eval().sum()]', [
        'node_modules',
      ]),
    ).toEqual([
      {
        name: 'js',
        native: false,
        threads: 1,
        fallbackReason: expect.stringMatching(/did not load.*npm run build/),
      },
      ['js'],
      9,
    ]);
  });
});

describe('in a long-lived process', () => {
  it('a detached array is still noticed by optimised code that has seen resizable buffers', () => {
    const outcomes = inProcess(`(lw, path) => {
      const { ddot } = require(path.replace('index.js', 'compat/blas/index.js'));
      const live = [new Float64Array(4), new Float64Array(new ArrayBuffer(32, { maxByteLength: 64 }))];
      const gone = new Float64Array(4);
      const spans = [...live, gone].map((data) => lw.span(data));
      structuredClone(gone.buffer, { transfer: [gone.buffer] });
      return [(k) => spans[k].get(0), (k) => ddot(4, live[0], 1, live[k] ?? gone, 1)].map((read) => {
        for (let i = 0; i < 5e5; i++) read(i & 1);
        try { return String(read(2)); } catch (error) { return error.code; }
      });
    }`);
    expect(outcomes).toEqual(['DETACHED', 'DETACHED']);
  });
});
