// NumPy and Python's csv module are the reference here, for what they write and for what we write.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { Matrix } from '../../lib/index.ts';
import { load, save } from '../../lib/io/index.ts';
import { pythonLack } from '../support/python.ts';
import { scratchFolder } from './files.ts';

const PEER = fileURLToPath(new URL('csv_peer.py', import.meta.url));
const peer = (command: string, folder: string) => String(execFileSync('python3', [PEER, command, folder]));

describe.skipIf(pythonLack !== undefined)('tables and Python', () => {
  it('load reads what numpy.savetxt and csv.writer write', async () => {
    const folder = scratchFolder();
    peer('write', folder);
    const names = readdirSync(folder).filter((name) => name.endsWith('.txt'));
    expect(names).toHaveLength(120);
    for (const name of names) {
      const expected = await load(join(folder, `${name}.npy`));
      const columns = Array.from({ length: expected.cols }, (_, j) => `é, ${j}`);
      const loaded = await load(join(folder, name), name.startsWith('labelled') ? { columns } : {});
      expect(loaded.toArray(), name).toEqual(expected.toArray());
    }
  });

  it('numpy.loadtxt and csv.reader read what save writes', async () => {
    const folder = scratchFolder();
    const reals = [0.1, -0, 5e-324, Number.MAX_VALUE, 2 ** 62, Number.NaN, -Infinity];
    const matrices = {
      'real.csv': Matrix.from([reals, reals]),
      'complex.tsv': Matrix.from(
        reals.map((re) => reals.map((im) => ({ re, im }))),
        'complex128',
      ),
      'wide.csv': Matrix.from([[2n ** 64n - 1n, 0n]], 'uint64'),
    };
    for (const [name, matrix] of Object.entries(matrices)) {
      await save(join(folder, name), matrix);
      await save(join(folder, `${name}.npy`), matrix);
    }
    await save(join(folder, 'record.txt'), { 'a,"b"\né': [1.5], c: [2] }, 'csv');
    expect(peer('read', folder).trim()).toBe(String.raw`[['a,"b"\n\xe9', 'c'], ['1.5', '2']]`);
  });
});
