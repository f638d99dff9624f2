// Sizes that cost nothing to state. Going through any of them would take hours, so a test passes by ending at all.
import { spawnSync } from 'node:child_process';
import { expect, it as test } from 'vitest';
import { ddot, dgemm, dscal } from '../../lib/compat/blas/index.ts';
import * as lw from '../../lib/index.ts';
import { formatUblas, load, toBytes } from '../../lib/io/index.ts';
import { root } from '../../tools/build/paths.ts';
import { dict, expectRefusal, npy } from '../io/files.ts';
import { expectError } from '../support/assertions.ts';
import { describeBackends } from '../support/backends.ts';

const repeated = lw.span(Float64Array.of(3)).view(lw.strided(0, 0, 2 ** 50));
const square = lw.scalarMatrix(2 ** 22, 2 ** 22, 1);
const one = Float64Array.of(1);

describeBackends('more than 2^36 elements', (it) => {
  it('are refused by whatever would go through them', () => {
    for (const action of [
      () => repeated.sum(),
      () => repeated.indexOf(4),
      () => repeated.forEach(() => {}),
      () => repeated.fill(1),
      () => lw.compile((x) => x.rms())(repeated),
      () => lw.identity(2 ** 22).max(),
      () => square.sum({ axis: 0 }).eval(),
      () => lw.matmul(square, lw.scalarVector(2 ** 22, 1)).eval(),
      () => lw.matmul(square, lw.scalarVector(2 ** 22, 1), { precise: true }).eval(),
      () => lw.CompressedMatrix.from(square),
      () => lw.BandedMatrix.from(square),
      () => ddot(2 ** 50, one, 0, one, 0),
      () => dscal.ndarray(2 ** 50, 2, one, 0, 0),
      () =>
        dgemm.ndarray(
          'no-transpose',
          'no-transpose',
          1,
          1,
          2 ** 50,
          1,
          one,
          0,
          0,
          0,
          one,
          0,
          0,
          0,
          0,
          one,
          1,
          1,
          0,
        ),
    ])
      expectError('LIMIT', action, /at most 2\^36/);
  });

  it('can be looked at in parts, and stand beside a sparse matrix', () => {
    expect([repeated.get(2 ** 49), repeated.add(1).view(lw.range(5, 9)).sum()]).toEqual([3, 16]);
    const n = 2 ** 19;
    expect(lw.CompressedMatrix.zeros(n, n).add(lw.identity(n).transpose()).sum()).toBe(n);
  });
});

test('a matrix has at most 2^36 rows and columns, even without elements', async () => {
  for (const action of [
    () => lw.Matrix.zeros(2 ** 50, 0),
    () => lw.BandedMatrix.zeros(1, 2 ** 50),
    () => lw.broadcastRows([], 2 ** 50).eval(),
    () => lw.Matrix.zeros(1, 0).view(lw.strided(0, 0, 2 ** 50), lw.range(0, 0)),
    () => lw.stridedSpan({ data: one, shape: [2 ** 50, 0], stride: [1, 1] }),
  ])
    expectError('LIMIT', action, /at most 2\^36 rows/);
  const file = npy(dict('<f8', `(${2 ** 50}, 0)`), []);
  await expectRefusal('LIMIT', load(file, { maxDimension: Infinity }), /at most 2\^36 rows/);
});

test('a list that claims an endless length is refused before it is read', async () => {
  const endless = (element) =>
    new Proxy([], { get: (list, key) => (key === 'length' ? 2 ** 50 : (list[key] ?? element)) });
  expectError('LIMIT', () => lw.sum(endless(1)));
  expectError('LIMIT', () => lw.Matrix.from(endless([1])));
  expectError('SHAPE', () => lw.stridedSpan({ data: one, shape: endless(1), stride: endless(1) }));
  await expectRefusal('LIMIT', load(Buffer.from('[0]()'), { names: endless('a') }), /heap is too small/);
});

test('what no file or string could hold is refused at once', async () => {
  await expectRefusal('LIMIT', toBytes(repeated, 'npy'), /at most 2\^36/);
  expectError('LIMIT', () => formatUblas(square), /longer than a string/);
});

test('a plain array that the heap cannot hold is refused, where the engine would end the process', () => {
  const script = `
    const lw = require('lanewise');
    for (const action of [
      () => lw.zeroVector(2 ** 30).toArray(),
      () => lw.zeroVector(5e6, 'complex128').toArray(),
      () => lw.Matrix.zeros(2 ** 30, 0).toArray(),
      () => JSON.stringify(lw.zeroMatrix(2 ** 14, 2 ** 14)),
      () => lw.sort(new Uint8Array(2 ** 28), (a, b) => a - b),
      () => lw.assign(new Array(2 ** 30), 1),
      () => lw.Vector.from((function* () { for (;;) yield 0.5; })()),
      () => lw.zeroVector(1e6).toArray().length,
    ]) {
      try { console.log(action()); } catch (error) { console.log(error.code); }
    }`;
  const { stdout, status } = spawnSync(process.execPath, ['--max-old-space-size=128', '-e', script], {
    cwd: root,
    encoding: 'utf8',
  });
  expect([status, stdout]).toEqual([0, `${'LIMIT\n'.repeat(7)}1000000\n`]);
});
