// NumPy and SciPy are the reference here, for what they write, for what we write, and for files from elsewhere.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import * as lw from '../../lib/index.ts';
import { load, save } from '../../lib/io/index.ts';
import { pythonLack } from '../support/python.ts';
import { expectRefusal, ODD_KEYS, scratchFolder } from './files.ts';

const DATA = fileURLToPath(new URL('../../../shared/data/', import.meta.url));
const PEER = fileURLToPath(new URL('scipy_peer.py', import.meta.url));

const samples = (existsSync(DATA) ? ['mtx', 'mtx-forms', 'npy'] : []).flatMap((folder) =>
  readdirSync(join(DATA, folder), { recursive: true })
    .filter((name) => /\.(mtx|np[yz])$/.test(name))
    .map((name) => join(DATA, folder, name)),
);

const CAUSES: [RegExp, RegExp][] = [
  [/bad_banner/, /line 1: expected a %%MatrixMarket banner/],
  [/bad_(field|format|object|symmetry)|truncated_header_2/, /line 1: .* for the banner's/],
  [/bad_value/, /line \d: expected (a number|an integer)/],
  [/dimensions_out|negative_length/, /line \d: expected a whole number/],
  [/(indices|index)_out/, /line \d: .* out of the range/],
  [/too_long/, /line \d: there are more entries/],
  [/invalid_symmetry_vector/, /a vector cannot be symmetric/],
  [/truncated_line_/, /line 5: .*the line ends early/],
  [/truncated/, /line \d: the file ends/],
  [/example_|4x4x4/, /\d dimensions/],
  [/unicode/, /strings/],
  [/structured/, /structured array/],
];
const causeOf = (path: string) => CAUSES.find(([name]) => name.test(basename(path)))?.[1];

/** As the peer's function of the same name. */
function summary(value) {
  if (value.dtype === undefined)
    return Object.fromEntries(Object.entries(value).map(([key, array]) => [key, summary(array)]));
  const isVector = value.rows === undefined;
  let parts = [];
  if (value.toArrays === undefined) parts = [isVector ? value.data : lw.Matrix.from(value).data];
  else if (isVector) parts = [Int32Array.of(0, value.nnz), ...Object.values(value.toArrays())];
  else parts = Object.values(lw.CompressedMatrix.from(value).toArrays());
  const hash = parts.reduce((sum, part) => sum.update(part), createHash('sha1')).digest('hex');
  return { dtype: value.dtype, shape: isVector ? [value.length] : [value.rows, value.cols], hash };
}

function ours() {
  const edges = lw.Matrix.wrap(Float64Array.of(0.1 + 0.2, -0, 5e-324, NaN, Infinity, -1e21), 2, 3);
  const sparse = lw.CompressedMatrix.fromArrays(2, 9, [0, 0, 6], [0, 1, 2, 4, 6, 8], edges.data);
  const typed = DTYPE_NAMES.map((dtype) => [
    dtype,
    lw.Matrix.from(
      [
        [1, 0, 100.5],
        [3, 4, 5],
      ],
      { dtype, order: 'column-major' },
    ),
  ]);
  const record = Object.fromEntries([...typed, ['größe/x', edges]]);
  return {
    ...Object.fromEntries(typed.map(([dtype, matrix]) => [`${dtype}.npy`, matrix])),
    'edges.npy': edges,
    // SciPy adds the elements of an array file to zeros, and so reads no spelling as -0.
    'edges.mtx': edges.add(0).eval(),
    'complex.mtx.gz': record.complex128,
    'int64.mtx': lw.Matrix.from([[-(2n ** 63n), 2n ** 63n - 1n]]),
    'uint64.mtx': lw.Matrix.wrap(BigUint64Array.of(1n, 2n ** 64n - 1n), 2, 1),
    'sparse.mtx': sparse,
    'csr.npz': sparse,
    'csc.npz': lw.CompressedMatrix.from(sparse, { order: 'column-major' }),
    'vector.npz': lw.CompressedVector.from([0, 0.1, 0, 7], 'float32'),
    'record.npz': record,
    'keys.npz': Object.fromEntries(ODD_KEYS.map((key, k) => [key, lw.Vector.of(k)])),
  };
}

describe('NumPy and SciPy', () => {
  it.skipIf(pythonLack)(
    'read the same bits as load does, from their files, ours and those of others',
    async () => {
      const folder = scratchFolder();
      const saved = Object.entries(ours()).map(([name, value]) => [join(folder, name), value]);
      for (const [path, value] of saved) await save(path, value, { compress: /gz|csc/.test(basename(path)) });
      await save(
        join(folder, 'hermitian.mtx'),
        lw.HermitianMatrix.from([
          [
            { re: 1, im: 0 },
            { re: 2, im: -3 },
          ],
          [
            { re: 2, im: 3 },
            { re: 4, im: 0 },
          ],
        ]),
      );
      // SciPy does not read the vector object.
      const readable = samples.filter((path) => !causeOf(path) && !basename(path).startsWith('vector'));
      const theirs = JSON.parse(execFileSync('python3', [PEER, folder, ...readable], { encoding: 'utf8' }));
      for (const [path, value] of saved) expect(theirs[path], path).toEqual(summary(value));
      for (const path of Object.keys(theirs)) expect(summary(await load(path)), path).toEqual(theirs[path]);
    },
  );
});

describe.skipIf(samples.length === 0)('files from elsewhere', () => {
  it('are refused for the right cause', async () => {
    for (const path of samples.filter(causeOf)) await expectRefusal('FORMAT', load(path), causeOf(path));
  });

  it('give their vectors', async () => {
    for (const path of samples.filter((name) => basename(name).startsWith('vector'))) {
      const vector = await load(path);
      expect(lw.real(vector).toArray()).toEqual([101, 202, 0, 404]);
      if (path.includes('complex')) expect(lw.imag(vector).toArray()).toEqual([0, 1, 0, 0]);
    }
  });
});
