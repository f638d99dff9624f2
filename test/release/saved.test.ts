// What a user may have kept from 0.1.0: files that it saved, its benchmark's JSON, and values that it drew with a seed.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import * as lw from '../../lib/index.ts';
import { load, parseUblas } from '../../lib/io/index.ts';
import { root } from '../../tools/build/paths.ts';
import { lanewise } from '../cli/program.ts';
import { describeBackends } from '../support/backends.ts';

const FOLDER = join(root, 'test/release/0.1.0');
const read = (name: string) => readFileSync(join(FOLDER, name), 'utf8');

const c = (re: number, im: number) => ({ re, im });
const rowsOf = (cols: number, ...values) =>
  Array.from({ length: values.length / cols }, (_, i) => values.slice(i * cols, (i + 1) * cols));

const REAL = rowsOf(3, 1.5, -2, 0, 0, 0.1, 1e300);
const COMPLEX = rowsOf(2, c(1, 2), c(0, 0), c(-3, 0.5), c(0, -4));
const SYMMETRIC = rowsOf(2, 4, -1, -1, 3);
const HERMITIAN = rowsOf(2, c(1, 0), c(2, -3), c(2, 3), c(4, 0));
const EXTREMES = {
  bool: [true, false, true],
  int8: [-128, 0, 127],
  int16: [-32768, 0, 32767],
  int32: [-(2 ** 31), 0, 2 ** 31 - 1],
  int64: [-(2n ** 63n), 0n, 2n ** 63n - 1n],
  uint8: [0, 1, 255],
  uint16: [0, 1, 65535],
  uint32: [0, 1, 2 ** 32 - 1],
  uint64: [0n, 1n, 2n ** 64n - 1n],
  float32: [0.1, -0, 3e38].map(Math.fround),
  float64: [-0, 5e-324, NaN, Infinity, -Infinity],
  complex64: [c(1, -2), c(0.5, 0)],
  complex128: [c(0.1, -2), c(0, 1e300)],
};

const stated =
  (kind, order?) =>
  (values, dtype = 'float64') => ({ kind, order, dtype, values });
const [vector, sparseVector] = [stated('Vector'), stated('CompressedVector')];
const [byRows, byColumns] = [stated('Matrix', 'row-major'), stated('Matrix', 'column-major')];
const [csr, csc] = [stated('CompressedMatrix', 'row-major'), stated('CompressedMatrix', 'column-major')];

/** What each file holds, and the options with which it is loaded. */
const SAVED = {
  'rows.npy': [byRows(REAL)],
  'rows.npy.gz': [byRows(REAL)],
  'columns.npy': [byColumns(REAL)],
  'scalar.npy': [2.5],
  'empty.npy': [byRows([])],
  'int64.npy': [vector(EXTREMES.int64, 'int64')],
  'bool.npy': [vector(EXTREMES.bool, 'bool')],
  'complex.npy': [byRows(COMPLEX, 'complex128')],
  'symmetric.npy': [byRows(SYMMETRIC)],
  'dtypes.npz': [Object.fromEntries(Object.entries(EXTREMES).map(([key, x]) => [key, vector(x, key)]))],
  'record.npz': [{ rows: byRows(REAL), columns: byColumns(REAL), 'größe/x': 2.5 }],
  'single.npz': [{ arr_0: byRows(REAL) }],
  'csr.npz': [csr(REAL)],
  'csc.npz': [csc(REAL)],
  'sparse-vector.npz': [sparseVector([0, 0.5, 0, 7])],
  'hermitian.npz': [csr(HERMITIAN, 'complex128')],
  'banded.npz': [csr(rowsOf(3, 1, 2, 0, 0, 3, 4, 0, 0, 5))],
  'dense.mtx': [byColumns(REAL)],
  'edges.mtx': [vector(EXTREMES.float64), { as: 'vector' }],
  'complex.mtx': [byColumns(COMPLEX, 'complex128')],
  'int64.mtx': [byColumns(rowsOf(1, ...EXTREMES.int64), 'int64')],
  'uint64.mtx': [byColumns(rowsOf(1, ...EXTREMES.uint64), 'uint64')],
  'bool.mtx': [vector(EXTREMES.bool, 'bool'), { as: 'vector', dtype: 'bool' }],
  'sparse.mtx': [csr(REAL)],
  'sparse.mtx.gz': [csr(REAL)],
  'sparse-vector.mtx': [sparseVector([0, 0.5, 0, 7]), { as: 'sparse-vector' }],
  'symmetric.mtx': [csr(SYMMETRIC)],
  'hermitian.mtx': [csr(HERMITIAN, 'complex128')],
  'triangular.mtx': [csr(rowsOf(2, 1, 0, 2, 3))],
  'matrix.ublas': [byRows(REAL)],
  'matrix.ublas.gz': [byRows(REAL)],
  'edges.ublas': [vector(EXTREMES.float64)],
  'complex.ublas': [byRows(COMPLEX, 'complex128')],
  'uint64.ublas': [vector(EXTREMES.uint64, 'uint64'), { dtype: 'uint64' }],
  'bool.ublas': [vector(EXTREMES.bool, 'bool'), { dtype: 'bool' }],
};

function described(value) {
  if (typeof value !== 'object') return value;
  const kind = ['Vector', 'Matrix', 'CompressedVector', 'CompressedMatrix'].find(
    (k) => value instanceof lw[k],
  );
  if (kind) return { kind, order: value.order, dtype: value.dtype, values: value.toArray() };
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, described(member)]));
}

it('every saved file has its values stated', () => {
  expect(readdirSync(join(FOLDER, 'saved')).sort()).toEqual(Object.keys(SAVED).sort());
});

it.for(Object.entries(SAVED))('%s opens whole', async ([name, [expected, options]]) => {
  expect(described(await load(join(FOLDER, 'saved', name), options))).toEqual(expected);
  if (name.endsWith('.ublas'))
    expect(described(parseUblas(read(`saved/${name}`), options))).toEqual(expected);
});

describeBackends('a seed', (it) => {
  it('gives the values that it gave', () => {
    for (const line of read('seeded.jsonl').trim().split('\n')) {
      const { maker, extents, options, last } = JSON.parse(line);
      const drawn = lw[maker]
        .random(...extents, options)
        .toArray()
        .flat();
      const texts = drawn.map((x) => (typeof x === 'object' ? `${x.re},${x.im}` : String(x)));
      expect(texts.slice(-last.split(' ').length).join(' '), line).toBe(last);
    }
  });
});

/** The path and the type of each field, with the items of a list taken together. */
function fieldsOf(value, path = ''): string[] {
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, x]) =>
    fieldsOf(x, path + (Array.isArray(value) ? '[]' : `.${key}`)),
  );
}

it("the benchmark's JSON keeps every field, and names its cases as it did", () => {
  const released = JSON.parse(read('bench.json'));
  // The formula makes the back ends disagree, and the larger size does not fit in the time.
  const args =
    '--workload gemv --expr sin(1e17*exp(x)) --backend wasm --size 4Ki,16Ki --time-limit 0.01 --json';
  const report = JSON.parse(lanewise(['bench', ...args.split(' ')]).stdout);
  expect(fieldsOf(report)).toEqual(expect.arrayContaining(fieldsOf(released)));
  for (const list of ['results', 'skipped', 'disagreements'])
    expect(report[list]).toMatchObject(
      released[list].map(({ seconds, throughput, detail, ...rest }) => rest),
    );
});
