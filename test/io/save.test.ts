import * as fs from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DTYPE_NAMES, DTYPES } from '../../lib/core/dtype.ts';
import * as lw from '../../lib/index.ts';
import { load, save, toBytes } from '../../lib/io/index.ts';
import { expectSame } from '../support/assertions.ts';
import { expectRefusal, mtx, scratchFolder } from './files.ts';

const text = async (value, options = {}) =>
  Buffer.from(await toBytes(value, { format: 'mtx', ...options })).toString();
const SQUARE = lw.Matrix.wrap(Float64Array.of(1, -2, 2, 3), 2, 2);

describe('a saved Matrix Market file', () => {
  it('is an array for dense storage, with a vector as a column', async () => {
    expect(await text(SQUARE)).toBe(`${mtx('matrix array real general', '2 2', '1', '2', '-2', '3')}`);
    expect(await text([0.1 + 0.2, -0, 5e-324, NaN, -Infinity], { comment: 'a\r\n1 1' })).toBe(
      `${mtx('matrix array real general', '% a', '% 1 1', '5 1', '0.30000000000000004', '-0', '5e-324', 'nan', '-inf')}`,
    );
    expect(await text(BigUint64Array.of(2n ** 63n))).toMatch(/ unsigned-integer /);
    expect(await text(BigUint64Array.of(2n ** 63n - 1n))).toMatch(/ integer /);
  });

  it('has coordinates for any other, and one triangle of a symmetric container', async () => {
    expect(await text(lw.CompressedMatrix.from([[0, 5, 0]], 'int8'))).toBe(
      `${mtx('matrix coordinate integer general', '1 3 1', '1 2 5')}`,
    );
    const lines = (await text(lw.asSymmetric(SQUARE, { triangle: 'upper' }))).trim().split('\n');
    expect(lines.sort()).toEqual([
      '%%MatrixMarket matrix coordinate real symmetric',
      '1 1 1',
      '2 1 -2',
      '2 2 3',
      '2 2 3',
    ]);
  });
});

describe('saving and loading', () => {
  it('keeps any bits, in every dtype, order and format', async () => {
    const cases = fc.record({
      dtype: fc.constantFrom(...DTYPE_NAMES),
      format: fc.constantFrom('mtx', 'npy', 'npz', 'ublas'),
      order: fc.constantFrom('row-major', 'column-major'),
      rows: fc.nat(3),
      cols: fc.nat(3),
      isSparse: fc.boolean(),
      compress: fc.boolean(),
      bytes: fc.uint8Array({ minLength: 144, maxLength: 144 }),
    });
    const property = fc.asyncProperty(cases, async ({ dtype, format, order, rows, cols, ...rest }) => {
      const data = new DTYPES[dtype].array(rest.bytes.slice(0, rows * cols * DTYPES[dtype].bytes).buffer);
      const dense = lw.Matrix.wrap(data, rows, cols, { dtype, order });
      const value = rest.isSparse ? lw.CompressedMatrix.from(dense, { order }) : dense;
      const loaded = await load(await toBytes(value, { format, compress: rest.compress }), { dtype });
      const back = loaded.arr_0 ?? loaded;
      expect([back.rows, back.cols, back.toArray()]).toEqual([rows, cols, value.toArray()]);
    });
    await fc.assert(property, { seed: 6, numRuns: 150 });
  });

  it('keeps the elements of every kind of operand', async () => {
    const complex = lw.complex(SQUARE, [
      [0, 1],
      [-1, 0],
    ]);
    const sparse = lw.CompressedMatrix.from(SQUARE);
    const operands = [
      lw.transpose(SQUARE),
      SQUARE.mul(2),
      SQUARE.column(1),
      lw.identity(2),
      lw.matmul(SQUARE, SQUARE),
      lw.span(SQUARE.data).view(lw.strided(3, -1, 4)),
      lw.transpose(sparse),
      sparse.row(1),
      sparse.mul(3),
      sparse.add(1),
      lw.MappedMatrix.from(SQUARE),
      lw.CoordinateMatrix.from(SQUARE),
      lw.CompressedVector.from([0, 4]),
      lw.asTriangular(SQUARE, { unitDiagonal: true }),
      lw.asHermitian(complex.eval(), { triangle: 'upper' }),
      lw.SymmetricMatrix.from(
        [
          [1, 2],
          [2, 3],
        ],
        { order: 'column-major' },
      ),
      lw.asBanded(SQUARE, { lower: 0, upper: 1 }),
    ];
    for (const operand of operands) {
      for (const format of ['mtx', 'npy', 'npz', 'ublas']) {
        const loaded = await load(await toBytes(operand, format));
        expect((loaded.arr_0 ?? loaded).toArray().flat()).toEqual(operand.toArray().flat());
      }
    }
  });

  it('keeps scalars, and arrays of many pieces', async () => {
    const scalars = { rate: 0.1, steps: -3n, big: 2n ** 63n, done: true, z: { re: 1, im: 2 } };
    expect(await load(await toBytes(scalars, 'npz'))).toEqual(scalars);
    const data = Float64Array.from({ length: 66_000 }, (_, k) => k);
    for (const [rows, format] of [
      [2, 'npy'],
      [33_000, 'mtx'],
      [660, 'ublas'],
    ]) {
      const bytes = await toBytes(lw.Matrix.wrap(data, rows, data.length / rows), format);
      expectSame((await load(bytes, { order: 'row-major' })).data, data);
    }
  });

  it('never makes a huge sparse or banded matrix dense', async () => {
    const n = 30_000;
    for (const matrix of [
      lw.CompressedMatrix.zeros(n, n),
      lw.BandedMatrix.zeros(n, n, { lower: 1, upper: 0 }),
    ]) {
      matrix.set(n - 1, n - 2, 7);
      for (const format of ['mtx', 'npz'])
        expect((await load(await toBytes(matrix, format))).get(n - 1, n - 2)).toBe(7);
      for (const format of ['npy', 'ublas']) await expectRefusal('LIMIT', toBytes(matrix, format), /dense/);
    }
  });
});

describe('save', () => {
  it('takes the format from the extension, or from an option', async () => {
    const folder = scratchFolder();
    const saved = async (name: string, options?) => {
      await save(join(folder, name), [1], options);
      return fs.readFileSync(join(folder, name));
    };
    expect(`${gunzipSync(await saved('a.MTX.gz'))}`).toMatch(/^%%MatrixMarket/);
    expect(`${await saved('a.txt', 'ublas')}`).toBe('[1](1)\n');
    await expectRefusal('ARGUMENT', saved('a.xlsx'), /tells no format/);
    await expectRefusal('ARGUMENT', saved('a.npy', { comment: 'x' }), /only Matrix Market has comments/);
    await expectRefusal('ARGUMENT', save(join(folder, 'a.npy'), { a: [1] }), /only npz holds a record/);
    await expectRefusal('SHAPE', save(join(folder, 'a.mtx'), 1), /scalar/);
    expect(fs.readdirSync(folder).sort()).toEqual(['a.MTX.gz', 'a.txt']);
  });

  it.each(['a.npy', 'a.npz', 'a.mtx.gz'])(
    'leaves %s as it was, and nothing else, when it fails',
    async (name) => {
      const folder = scratchFolder();
      const path = join(folder, name);
      fs.writeFileSync(path, 'old');
      const data = new Float64Array(1e5);
      const controller = new AbortController();
      const aborted = save(path, data, { signal: controller.signal });
      controller.abort('enough');
      await expect(aborted).rejects.toBe('enough');
      const saving = save(path, data);
      structuredClone(data.buffer, { transfer: [data.buffer] });
      await expectRefusal('DETACHED', saving, /transferred/);
      expect([fs.readdirSync(folder), fs.readFileSync(path, 'utf8')]).toEqual([[name], 'old']);
    },
  );

  it('leaves one whole file when several saves race', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.npy');
    await Promise.all([1, 2, 3, 4].map((k) => save(path, new Float64Array(50_000 * k).fill(k))));
    const vector = await load(path);
    expect([vector.min(), vector.max()]).toEqual([vector.length / 50_000, vector.length / 50_000]);
    expect(fs.readdirSync(folder)).toEqual(['a.npy']);
  });

  it.skipIf(process.platform === 'win32')(
    'keeps a mode, and writes through a link, even a dangling one',
    async () => {
      const folder = scratchFolder();
      const [link, real] = [join(folder, 'link.npy'), join(folder, 'real')];
      fs.symlinkSync('real', link);
      await save(link, [1]);
      fs.chmodSync(real, 0o640);
      await save(link, [2]);
      expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
      expect([fs.statSync(real).mode & 0o777, (await load(real)).toArray()]).toEqual([0o640, [2]]);
    },
  );

  it.skipIf(process.getuid?.() === 0)('does not replace a read-only file', async () => {
    const path = join(scratchFolder(), 'a.npy');
    fs.writeFileSync(path, 'old', { mode: 0o444 });
    await expect(save(path, [1])).rejects.toMatchObject({ syscall: 'access' });
  });

  it("passes on the system's errors", async () => {
    const folder = scratchFolder();
    await expect(save(join(folder, 'none', 'a.npy'), [1])).rejects.toMatchObject({ code: 'ENOENT' });
    await expect(save(folder, [1], 'npy')).rejects.toMatchObject({ code: 'EISDIR' });
  });
});
