import { createReadStream, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { CompressedMatrix, CompressedVector, Matrix, Vector } from '../../lib/index.ts';
import { load } from '../../lib/io/index.ts';
import { dict, expectRefusal, mtx, npy, scratchFolder } from './files.ts';

const REAL = 'matrix coordinate real general';
const COLUMN = mtx(REAL, '3 1 2', '3 1 2.5', '1 1 -1');

describe('load', () => {
  it('takes a path, a URL, bytes or a stream, whatever the file is called', async () => {
    const path = join(scratchFolder(), 'misnamed.npy');
    writeFileSync(path, COLUMN);
    const bytes = new Uint8Array(COLUMN);
    const streams = [createReadStream(path), new Blob([bytes]).stream()];
    for (const source of [path, pathToFileURL(path), bytes, bytes.buffer, ...streams])
      expect((await load(source)).toArray()).toEqual([[-1], [0], [2.5]]);
  });

  it("names the file in an error, and passes on the system's", async () => {
    const path = join(scratchFolder(), 'bad.mtx');
    await expect(load(path)).rejects.toMatchObject({ code: 'ENOENT' });
    writeFileSync(path, mtx(REAL, '1 1 1', '1 1 x'));
    await expectRefusal('FORMAT', load(path), /^load: .*bad\.mtx, line 3: expected a number/);
  });

  it('releases a stream that it refuses', async () => {
    const path = join(scratchFolder(), 'long.mtx');
    writeFileSync(path, mtx(REAL, '1 1 1', 'x', '%'.repeat(1e6)));
    const stream = createReadStream(path);
    await expectRefusal('FORMAT', load(stream), /line 3/);
    expect(stream.destroyed).toBe(true);
  });

  it('gives the kind, dtype and order that are asked for', async () => {
    const dense = mtx('matrix array real general', '3 1', '-1', '0', '2.5');
    const classes = {
      matrix: Matrix,
      vector: Vector,
      'sparse-matrix': CompressedMatrix,
      'sparse-vector': CompressedVector,
    };
    for (const file of [COLUMN, dense]) {
      for (const [as, type] of Object.entries(classes)) {
        const value = await load(file, { as, dtype: 'float32', order: 'column-major' });
        expect([value.constructor, value.dtype, value.toArray().flat()]).toEqual([
          type,
          'float32',
          [-1, 0, 2.5],
        ]);
        if (as.endsWith('matrix')) expect(value.order).toBe('column-major');
      }
    }
    await expectRefusal('SHAPE', load(mtx(REAL, '2 2 0'), { as: 'vector' }), /holds a 2x2 matrix/);
    await expectRefusal('SHAPE', load(COLUMN, { as: 'record' }), /expected a record/);
    await expectRefusal('DTYPE', load(COLUMN, { dtype: 'int32' }), /int32 cannot hold 2\.5/);
    await expectRefusal('DTYPE', load(npy(dict('|i1', '()'), [255]), { dtype: 'uint64' }), /cannot hold -1/);
    await expectRefusal('DTYPE', load(npy(dict('<c8', '(0,)'), []), { dtype: 'float64' }), /complex/);
  });

  it('gives containers that can grow', async () => {
    const vector = await load(npy(dict('|u1', '(1,)'), [7]));
    vector.push(8);
    expect(vector.toArray()).toEqual([7, 8]);
    expect((await load(mtx('matrix array real general', '1 1', '7'))).resize(1, 2).toArray()).toEqual([
      [7, 0],
    ]);
  });

  it('stops at limits that a caller can change', async () => {
    await expectRefusal('LIMIT', load(mtx(REAL, '2 2 1000000000000', '1 1 1')), /line 2: .*maxEntries/);
    await expectRefusal('LIMIT', load(mtx(REAL, '2000000000 2 0')), /line 2: .*maxDimension/);
    await expectRefusal('LIMIT', load(mtx(REAL, '100000 100000 0'), { as: 'matrix' }), /maxEntries/);
    await expectRefusal('LIMIT', load(npy(dict('<f8', '(1000000000000,)'), [])), /maxEntries/);
    await expectRefusal(
      'LIMIT',
      load(mtx(REAL, '1 3000000000 0'), { maxDimension: Infinity }),
      /extents of up to/,
    );
    expect((await load(mtx(REAL, '2 2000000000 0'), { maxDimension: 2e9 })).cols).toBe(2e9);
    const overstated = mtx(REAL, '2 2 1000000000000', '1 1 1');
    await expectRefusal('FORMAT', load(overstated, { maxEntries: Infinity }), /ends after 1 of/);
  });

  it('stops an endless gzip stream at the limit', async () => {
    const blanks = gzipSync(Buffer.alloc(1e6, '\n'));
    async function* bomb() {
      yield gzipSync(COLUMN);
      for (;;) yield blanks;
    }
    await expectRefusal('LIMIT', load(bomb(), { maxDecompressedBytes: 3e5 }), /maxDecompressedBytes/);
  });

  it('refuses gzip that is cut short or fails its checksum', async () => {
    for (const bytes of [gzipSync(COLUMN), gzipSync(npy(dict('|u1', '(999,)'), new Uint8Array(999)))]) {
      await expectRefusal('FORMAT', load(bytes.subarray(0, -4)), /damaged or cut short/);
      bytes[bytes.length - 6] ^= 1;
      await expectRefusal('FORMAT', load(bytes), /damaged or cut short/);
    }
  });

  it('says what a file of another kind is', async () => {
    await expectRefusal('FORMAT', load(gzipSync(`${'\0'.repeat(257)}ustar\0`)), /a tar archive/);
    await expectRefusal('FORMAT', load(Buffer.from('BZh9')), /bzip2/);
    await expectRefusal('FORMAT', load(Buffer.alloc(0)), /empty/);
  });

  it.each([
    ...[
      '[[1,2],[3,4]]',
      '[1, 2, 3]',
      '[1.5]',
      '[]',
      '{"a": [1]}',
      '\xef\xbb\xbf[\n  [1]\n]',
      '[{"re":1}]',
    ].map((text) => [text, /JSON\.parse/]),
    [JSON.stringify(Array(3000).fill(0.5)), /JSON\.parse/],
    ['\x89HDF\r\n\x1a\n', /HDF5.*h5py/],
    ['MATLAB 5.0 MAT-file', /scipy\.io\.loadmat/],
    ['PAR1\x15\x04', /Parquet/],
    ['ARROW1\0\0', /Arrow/],
    ['\x80\0\0\0\0\0\0\0{"w":', /safetensors/],
    ['\x28\xb5\x2f\xfd', /zstd/],
    ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
    ['\n<!DOCTYPE html>', /HTML/],
    ['\xef\xbf\xbdNUMPY\x01\0', /binary mode/],
    [Buffer.from(Float64Array.of(Math.PI, 1).buffer).toString('latin1'), /raw numbers/],
    [' \n\n', /empty/],
  ])('gives the cure for foreign file %#', async (text, message) => {
    await expectRefusal('FORMAT', load(Buffer.from(text, 'latin1')), message);
  });

  it('checks its arguments', async () => {
    for (const source of [
      5,
      null,
      '',
      new Float64Array(1),
      new URL('data:,1'),
      String(COLUMN),
      scratchFolder(),
    ])
      await expectRefusal('ARGUMENT', load(source), /^load: /);
    for (const options of [
      { dtpye: 'int8' },
      { as: 'list' },
      { maxEntries: -1 },
      { names: ['a'] },
      { signal: 1 },
    ])
      await expectRefusal('ARGUMENT', load(COLUMN, options), /^load: /);
  });

  it('can be aborted while it reads', async () => {
    const controller = new AbortController();
    const loading = load(mtx(REAL, '1 1 0', '\n'.repeat(6e5)), { signal: controller.signal });
    setImmediate(() => controller.abort('enough'));
    await expect(loading).rejects.toBe('enough');
  });

  it('gives the classes of the main entry in the built package', async () => {
    const require = createRequire(import.meta.url);
    const matrix = await require('lanewise/io').load(COLUMN);
    expect(matrix).toBeInstanceOf(require('lanewise').CompressedMatrix);
    expect(matrix.sum()).toBe(1.5);
  });
});
