import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, expect, jest, test } from '@jest/globals';
import { LanewiseError, Matrix, Vector } from 'lanewise';
import { load, save, toBytes } from 'lanewise/io';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-jest-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => jest.useRealTimers());

const ROWS = [
  [1, 2.5],
  [-3, 4],
];
const TEXT = '%%MatrixMarket matrix array real general\n2 2\n1\n-3\n2.5\n4\n';

test.each(['a.npy', 'a.mtx', 'a.mtx.gz'])('%s is created, replaced and loaded', async (name) => {
  const path = join(folder, name);
  await save(path, Matrix.zeros(1, 1));
  await save(new URL(pathToFileURL(path).href), Matrix.from(ROWS), { signal: new AbortController().signal });
  for (const source of [path, pathToFileURL(path), readFileSync(path)]) {
    const loaded = await load(source);
    expect(loaded).toBeInstanceOf(Matrix);
    expect(loaded.toArray()).toStrictEqual(ROWS);
  }
});

test.each(['real', 'fake'])('an archive is saved and loaded under %s timers', async (timers) => {
  if (timers === 'fake') jest.useFakeTimers();
  const path = join(folder, 'a.npz');
  await save(path, { A: Matrix.from(ROWS), b: Vector.of(1, 2) });
  const { A, b } = await load(path, { as: 'record' });
  expect([A.toArray(), b.toArray()]).toStrictEqual([ROWS, [1, 2]]);
});

test('CSV with quotes and a legacy code page loads', async () => {
  const { é } = await load(Buffer.from('"é",b\n1,2\n', 'latin1'), { as: 'record', columns: ['é'] });
  expect(é.toArray()).toStrictEqual([1]);
});

test('text in UTF-16 loads', async () => {
  expect((await load(Buffer.from(`\ufeff${TEXT}`, 'utf16le'))).toArray()).toStrictEqual(ROWS);
});

test('a broken gzip or zip is a FORMAT error, and a missing file is the error of the system', async () => {
  const gzip = gzipSync(TEXT).fill(0xff, 10, 20);
  const zip = (await toBytes({ b: Vector.of(1, 2) }, 'npz')).subarray(0, -30);
  for (const bytes of [gzip, zip]) {
    await expect(load(bytes)).rejects.toThrow(LanewiseError);
    await expect(load(bytes)).rejects.toMatchObject({ code: 'FORMAT' });
  }
  await expect(load(join(folder, 'missing.npy'))).rejects.toMatchObject({ code: 'ENOENT' });
});
