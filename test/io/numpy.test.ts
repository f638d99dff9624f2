import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ZipFile } from 'yazl';
import { CompressedMatrix, Matrix } from '../../lib/index.ts';
import { load, toBytes } from '../../lib/io/index.ts';
import { dict, expectRefusal, inPieces, npy, ODD_KEYS } from './files.ts';

const elements = async (source, options?) => (await load(source, options)).toArray();
const int32s = (...values: number[]) => npy(dict('<i4', `(${values.length},)`), Int32Array.from(values));

function archive(members: [string, Buffer][], options = {}): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, bytes] of members) zip.addBuffer(bytes, name, options);
  zip.end(options);
  return buffer(zip.outputStream);
}

describe('an .npy file', () => {
  it('loads in each version, with a long header, with data at an odd offset, and from Python 2', async () => {
    const data = Float64Array.of(1.5, -2);
    for (const version of [1, 2, 3])
      for (const padding of [0, 1, 300])
        expect(await elements(npy(dict('<f8', '(2L,)') + ' '.repeat(padding), data, version))).toEqual([
          1.5, -2,
        ]);
    expect(await elements(npy('{"shape":(2,),"fortran_order":False,"descr":"<f8"}', data))).toEqual([
      1.5, -2,
    ]);
  });

  it.each([
    ['>i2', [0xff, 0xfe], -2],
    ['>u4', [0, 0, 1, 2], 258],
    ['>i8', [0, 0, 0, 0, 0, 0, 1, 2], 258n],
    ['>f8', [0x3f, 0xf8, 0, 0, 0, 0, 0, 0], 1.5],
    ['>c8', [0x3f, 0x80, 0, 0, 0xc0, 0, 0, 0], { re: 1, im: -2 }],
    ['>f2', [0xc1, 0], -2.5],
    ['<f2', [1, 0], 2 ** -24],
    ['<f2', [0xff, 0x7b], 65504],
    ['<f2', [0, 0xfc], -Infinity],
    ['|b1', [2], true],
    ['?', [1], true],
    ['B', [200], 200],
    ['b', [200], -56],
    ['>h', [0xff, 0xfe], -2],
    ...['<d', 'f8', '=f8', '|f8', 'float64', 'float_'].map((descr) => [
      descr,
      [0, 0, 0, 0, 0, 0, 0xf8, 0x3f],
      1.5,
    ]),
    // C's long has 8 bytes, but 4 on Windows.
    ['<l', [2, 1, 0, 0, 0, 0, 0, 0], 258n],
    ['<l', [2, 1, 0, 0], 258],
  ])('of %s gives its value, as a vector and as a scalar', async (descr, bytes, value) => {
    expect(await elements(npy(dict(descr, '(1,)'), bytes))).toEqual([value]);
    expect(await load(npy(dict(descr, '()'), bytes))).toEqual(value);
  });

  it('keeps its dtype and its order, unless others are asked for', async () => {
    const file = npy(dict('|i1', '(2, 3)', 'True'), [1, 2, 3, 4, 5, 6]);
    expect(await load(file)).toMatchObject({ dtype: 'int8', order: 'column-major', rows: 2 });
    expect((await elements(file)).flat()).toEqual([1, 3, 5, 2, 4, 6]);
    const turned = await load(file, { order: 'row-major', dtype: 'float32' });
    expect(turned.data).toEqual(Float32Array.of(1, 3, 5, 2, 4, 6));
  });

  it('of unknown size grows as it comes', async () => {
    const values = Float64Array.from({ length: 40_001 }, (_, k) => k / 3);
    const { data } = await load(inPieces(npy(dict('<f8', '(40001,)'), values), 4099));
    expect(Buffer.compare(Buffer.copyBytesFrom(data), Buffer.copyBytesFrom(values))).toBe(0);
  });

  it.each([
    [npy(dict('|u1', '(1, 1, 1)'), [1]), /3 dimensions \(1x1x1\)/],
    [npy(dict('<U5', '(0,)'), []), /holds strings/],
    [npy(dict('|O', '(1,)'), [0x80, 4]), /pickled/],
    [npy(dict('<M8[s]', '(0,)'), []), /dates/],
    [npy(dict('<f16', '(0,)'), []), /long doubles/],
    [npy(dict('<float64', '(0,)'), []), /"<float64" is not known/],
    [npy(dict('<i3', '(0,)'), []), /"<i3" is not known/],
    [npy("{'descr': [('a', '<i4')], 'fortran_order': False, 'shape': (0,)}", []), /structured array/],
    [npy(dict('|u1', '(-1,)'), []), /whole numbers for the shape/],
    [npy(dict('|u1', '(1,)'), [1], 4), /version 4\.0/],
    [npy(dict('|u1', '(1,)'), [1]).subarray(0, 20), /ends within its \.npy header/],
    [npy(dict('<f8', '(400000000,)'), [1]), /ends after 1 of the 3200000000 bytes/],
    [npy(dict('|u1', '(1,)'), [1, 2]), /more follows the 1 bytes/],
    [Buffer.from('80049505', 'hex'), /a Python pickle/],
  ])('is refused by name in case %#', async (file, message) => {
    await expectRefusal('FORMAT', load(file), message);
  });

  it('is written as NumPy writes it', async () => {
    const header = `\x93NUMPY\x01\x00v\x00${dict('<i2', '(2, 2)', 'True').padEnd(117)}\n`;
    const matrix = Matrix.wrap(Int16Array.of(1, 2, 3, -1), 2, 2, { order: 'column-major' });
    expect(Buffer.from(await toBytes(matrix, 'npy')).toString('latin1')).toBe(
      `${header}\x01\0\x02\0\x03\0\xff\xff`,
    );
  });
});

describe('an .npz file', () => {
  const pair: [string, Buffer][] = [
    ['a.npy', int32s(1, 2)],
    ['b.npy', int32s(3)],
  ];

  it('loads stored, deflated and as zip64, from bytes, a stream or gzip', async () => {
    for (const options of [{ compress: false }, {}, { forceZip64Format: true }]) {
      const bytes = await archive(pair, options);
      for (const source of [bytes, inPieces(bytes, 50), gzipSync(bytes)]) {
        const { a, b } = await load(source);
        expect([a.toArray(), b.toArray()]).toEqual([[1, 2], [3]]);
      }
    }
    expect(await load(await toBytes({}, 'npz'))).toEqual({});
  });

  it('treats __proto__ as any other key', async () => {
    const record = await load(await toBytes(new Map([['__proto__', [1]]]), 'npz'));
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(Object.keys(await load(await toBytes(record, 'npz')))).toEqual(['__proto__']);
  });

  it('names a member that it refuses, and can leave it out', async () => {
    const bytes = await archive([...pair, ['labels.npy', npy(dict('<U1', '(0,)'), [])]]);
    await expectRefusal('FORMAT', load(bytes), /member "labels": .*strings/);
    expect(Object.keys(await load(bytes, { names: ['b'] }))).toEqual(['b']);
    await expectRefusal('FORMAT', load(bytes, { names: ['c'] }), /no array "c"\. It has "a", "b", "labels"/);
  });

  it('is refused when names repeat, or it is damaged or cut short', async () => {
    await expectRefusal('FORMAT', load(await archive([...pair, ['a', int32s(4)]])), /two members .* "a"/);
    const bytes = await archive(pair, { compress: false });
    const changed = (at: number, byte: number) => load(Buffer.from(bytes).fill(byte, at, at + 1));
    await expectRefusal('FORMAT', changed(bytes.indexOf('}\n') + 2, 9), /member "a": .*CRC/);
    await expectRefusal('FORMAT', changed(bytes.lastIndexOf('b.npy'), 99), /member "c": .*another name/);
    await expectRefusal('FORMAT', changed(bytes.length - 12, 1), /more members than it counts/);
    await expectRefusal('FORMAT', load(bytes.subarray(0, -1)), /damaged or cut short/);
  });

  it('is held to the limit on decompressed bytes, even if it understates them', async () => {
    const bytes = await archive([['a.npy', npy(dict('|u1', '(1000000,)'), new Uint8Array(1e6))]]);
    await expectRefusal('LIMIT', load(bytes, { maxDecompressedBytes: 1e5 }), /maxDecompressedBytes/);
    bytes.writeUInt32LE(100, bytes.indexOf('PK\x01\x02') + 24);
    await expectRefusal('FORMAT', load(bytes, { maxDecompressedBytes: 1e5 }), /does not hold the 100 bytes/);
  });

  it('names every member that it refuses in the option that leaves them out', async () => {
    const [text, cube] = [npy(dict('<U1', '(0,)'), []), npy(dict('|u1', '(1, 1, 1)'), [1])];
    const bytes = await archive([['labels.npy', text], ...pair, ['cube.npy', cube]]);
    await expectRefusal(
      'FORMAT',
      load(bytes),
      /"labels": .*strings.* pass { exclude: \["labels", "cube"\] }/,
    );
    await expectRefusal('FORMAT', load(bytes, { exclude: ['labels'] }), /"cube": .*\["labels", "cube"\]/);
    await expectRefusal('FORMAT', load(bytes, { names: ['a', 'cube'] }), /leave out "cube"/);
    expect(Object.keys(await load(bytes, { exclude: ['labels', 'cube'] }))).toEqual(['a', 'b']);
  });

  it('gives each member the kind and dtype that are stated for it, or fails', async () => {
    const bytes = await toBytes({ A: Matrix.from([[0, 2.5]]), x: [1, 2], n: 3, unread: [0] }, 'npz');
    const { A, x, ...rest } = await load(bytes, {
      dtype: 'float32',
      members: {
        A: { as: 'sparse-matrix', order: 'column-major' },
        x: { dtype: 'int8' },
        n: { as: 'scalar', dtype: 'int64' },
      },
    });
    expect(A).toBeInstanceOf(CompressedMatrix);
    expect([A.dtype, A.order, A.toArray()]).toEqual(['float32', 'column-major', [[0, 2.5]]]);
    expect([x.data, rest]).toEqual([Int8Array.of(1, 2), { n: 3n }]);
    const refused = (code, members, message) => expectRefusal(code, load(bytes, { members }), message);
    await refused('SHAPE', { x: { as: 'scalar' } }, /member "x": expected a scalar/);
    await refused('DTYPE', { A: { dtype: 'int32' } }, /member "A": .*int32 cannot hold 2\.5/);
    await refused('FORMAT', { y: {} }, /no array "y"/);
    for (const members of [['x'], null, { x: 'vector' }, { x: { as: 'record' } }, { x: { dtpye: 'int8' } }])
      await refused('ARGUMENT', members, /^load/);
    await expectRefusal('ARGUMENT', load(bytes, { members: {}, names: [] }), /names and members/);
    await expectRefusal('ARGUMENT', load(int32s(1), { members: {} }), /members is for an \.npz/);
  });

  it('keeps any key, since nothing is extracted', async () => {
    const property = fc.asyncProperty(fc.uniqueArray(fc.string({ unit: 'grapheme' })), async (keys) => {
      const record = await load(await toBytes(new Map(keys.map((key, k) => [key, k])), 'npz'));
      expect(record).toEqual(Object.fromEntries(keys.map((key, k) => [key, k])));
    });
    await fc.assert(property, { seed: 13, numRuns: 20, examples: [[ODD_KEYS]] });
  });

  it("skips folders and the Finder's metadata", async () => {
    const zip = new ZipFile();
    zip.addEmptyDirectory('g');
    zip.addBuffer(int32s(1), 'g/a.npy');
    zip.addBuffer(Buffer.from('metadata'), '__MACOSX/g/._a.npy');
    zip.end();
    expect(Object.keys(await load(zip.outputStream))).toEqual(['g/a']);
  });

  it.each([
    ['model/data.pkl', /PyTorch checkpoint.*torch\.load/],
    ['xl/workbook.xml', /Excel workbook/],
    ['A.mtx', /a zip archive of "A\.mtx", and no \.npz\. Unpack it/],
  ])('is told from a zip archive of %s', async (name, message) => {
    await expectRefusal('FORMAT', load(await archive([[name, Buffer.from('other bytes')]])), message);
  });

  it('refuses to write a name that would not come back', async () => {
    for (const name of ['a\0', '\ud800', 'é'.repeat(40_000), '__MACOSX/._a'])
      await expectRefusal('ARGUMENT', toBytes({ [name]: [1] }, 'npz'), /expected a name/);
  });
});

describe("SciPy's sparse matrix", () => {
  const csr = {
    shape: int32s(2, 3),
    indptr: int32s(0, 3, 4),
    indices: int32s(2, 0, 2, 1),
    data: int32s(1, 2, 3, 4),
  };
  const sparse = async (format: string, members: object) => {
    const all = Object.entries({ format: npy(dict('|S3', '()'), Buffer.from(format)), ...members });
    return load(await archive(all.map(([key, bytes]) => [`${key}.npy`, bytes])));
  };

  it('is sorted, with its duplicates added up', async () => {
    const matrix = await sparse('csr', csr);
    expect(matrix).toBeInstanceOf(CompressedMatrix);
    expect(matrix.toArray().flat()).toEqual([2, 0, 4, 0, 4, 0]);
  });

  it('is refused unless its arrays agree', async () => {
    const refused = (change, message) =>
      expectRefusal('FORMAT', sparse('csr', { ...csr, ...change }), message);
    await refused({ indices: int32s(2, 0, 3, 1) }, /"indices": element 2 is 3/);
    await refused({ indices: int32s(2, 0, -1, 1) }, /"indices": element 2 is -1/);
    await refused({ indices: int32s(2, 0, 1) }, /"indices": expected 4 integers/);
    await refused({ indptr: int32s(0, 4, 3) }, /"indptr": expected it to rise/);
    await refused({ shape: int32s(2, 3, 4) }, /3 dimensions/);
    await expectRefusal('FORMAT', sparse('lil', csr), /"lil" is not a known format/);
    await expectRefusal('LIMIT', sparse('coo', { ...csr, shape: int32s(2e9, 3) }), /maxDimension/);
  });

  it('is not confused with a record that has the same keys', async () => {
    const record = await load(await toBytes({ format: 1, shape: [2], data: [3] }, 'npz'));
    expect(Object.keys(record)).toEqual(['format', 'shape', 'data']);
  });
});
