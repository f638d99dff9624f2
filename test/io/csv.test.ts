import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DTYPE_NAMES } from '../../lib/core/dtype.ts';
import { CompressedMatrix, Matrix, transpose, Vector } from '../../lib/index.ts';
import { load, save, toBytes } from '../../lib/io/index.ts';
import { dict, expectRefusal, inPieces, mtx, npy, scratchFolder } from './files.ts';

const TABLES = fileURLToPath(new URL('../../../shared/data/tables/', import.meta.url));
const NAN = Number.NaN;

const read = (text, options?) => load(Buffer.from(text), options);
const rowsOf = async (text, options?) => (await read(text, options)).toArray();
const plain = (record) => Object.entries(record).map(([key, column]) => [key, column.toArray()]);
const columnsOf = async (text, options?) => plain(await read(text, { as: 'record', ...options }));
const written = async (value, format = 'csv') => Buffer.from(await toBytes(value, format)).toString();

describe('a table as people save it', () => {
  const CLEAN = 'x,größe\n1.5,-2\n3,0.25\n';
  const utf16 = Buffer.from(`\ufeff${CLEAN}`, 'utf16le');
  it.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16LE': utf16,
      'UTF-16BE': Buffer.from(utf16).swap16(),
      'Windows-1252': Buffer.from(CLEAN, 'latin1'),
      gzip: gzipSync(CLEAN),
      'mixed line ends': 'x,größe\r1.5,-2\r\n3,0.25',
      'the end mark of DOS': `${CLEAN}\x1a`,
      tabs: CLEAN.replaceAll(',', '\t'),
      bars: CLEAN.replaceAll(',', '|'),
      'aligned columns': '   x  größe\n 1.5 \t -2\n   3   0.25 \n',
      'decimal commas': 'x;größe\n1,5;-2\n3;0,25\n',
      'decimal commas and blanks': 'x größe\n1,5 -2\n3 0,25\n',
      'quoted decimal commas': 'x,größe\n"1,5",-2\n3,"0,25"\n',
      'a sep= line': `sep=:\r\n${CLEAN.replaceAll(',', ':')}`,
      'quotes and spaces': '"x", "größe" \n "1.5" , "-2"\n3 ,\u00a00.25\n',
      'a title': `Survey of 2024\n${CLEAN}`,
      'a padded title': `Survey,\n,\n${CLEAN}`,
      'a title with a comma': `Survey, north\n\n${CLEAN}`,
      'details of the export': `Rows,2,of 2\nBy,me,today\n${CLEAN}`,
      comments: '# it\'s 5" wide; 1;2\nx,größe\n#1,2\n1.5,-2 # checked\n3,0.25\n# end',
      'headings in a comment': '# made today\n# x größe\n1.5 -2\n3 0.25\n',
      'commas in that comment only': '# x, größe\n1.5 -2\n\t# none\n3 0.25\n',
      'empty rows': '\n\nx,größe\n\n1.5,-2\n  \n,\n3,0.25\n,\n"",""\n',
      'empty columns at the sides': ',x,größe,,\n,1.5,-2,,\n,3,0.25,,\n',
      'a delimiter after the data only': 'x,größe\n1.5,-2,\n3,0.25,\n',
      'a delimiter after the headings only': 'x,größe,\n1.5,-2\n3,0.25\n',
      'other spellings': 'x,größe\n+15E-1,\u22122\n3.,.25\n',
    }),
  )('reads the same with %s', async (_, file) => {
    expect(await columnsOf(file)).toEqual([
      ['x', [1.5, 3]],
      ['größe', [-2, 0.25]],
    ]);
    const matrix = await load(inPieces(Buffer.from(file), 1));
    expect([matrix.constructor, matrix.dtype, matrix.order]).toEqual([Matrix, 'float64', 'row-major']);
    expect(matrix.toArray().join(' ')).toBe('1.5,-2 3,0.25');
  });

  it.each([
    ['7', {}, '7'],
    ['body mass\n1\n\n2\n', {}, '1 2'],
    ['Title\n\nx\n1\n', {}, '1'],
    ['x\n1\n""\n2\n', {}, '1 NaN 2'],
    ['Title\n1.5,2\n3,4\n', {}, '1.5,2 3,4'],
    ['Title,,\n1,2,3\n', {}, '1,2,3'],
    ['1,,NA\nn/a,#N/A,2\n#N/A, ,null\n', {}, '1,NaN,NaN NaN,NaN,2 NaN,NaN,NaN'],
    ['1\t\t2\n\t3\t\n', {}, '1,NaN,2 NaN,3,NaN'],
    ['nan inf\n-Infinity NaN\n', {}, 'NaN,Infinity -Infinity,NaN'],
    ['1,234;2\n3;0,5\n', {}, '1.234,2 3,0.5'],
    ['1,234;2\n', { decimal: ',' }, '1.234,2'],
    ['1,234;2\n', { decimal: '.' }, '1234,2'],
    ['"1,234,567.5","12,34,567",1\'000\n', { decimal: '.' }, '1234567.5,1234567,1000'],
    ['1.234,5;-1\u00a0234,5\n', { decimal: ',' }, '1234.5,-1234.5'],
    ['"1,234.5",2\n"20,000",0.5\n', {}, '1234.5,2 20000,0.5'],
    ['1.234,5;2\n20.000;1 000\n', {}, '1234.5,2 20000,1000'],
    ['x\n1,5\n2,5\n', { decimal: ',' }, '1.5 2.5'],
    ['x\n1,5\n2,5\n', { delimiter: ',' }, '1,5 2,5'],
    ['2020,2021\n1,2\n', { header: true }, '1,2'],
    ['a,b\nkg,m\n1,2\n', { skipRows: 2 }, '1,2'],
    ['5.1,3.5,setosa\n4.9,3,"a, ""b""\n#c"\n', { columns: [1, 0, 1] }, '3.5,5.1,3.5 3,4.9,3'],
    ['bob,\nann,1\n', { columns: [1] }, 'NaN 1'],
    ['name,2020\nbob,1\n', { columns: ['2020'] }, '1'],
    ['at,v\n1 Jan 2024 12:00,5\n', { columns: ['v'] }, '5'],
    ['size,v\n5" pipe,1\n6" pipe,2\n', { columns: ['v'] }, '1 2'],
    ['"a b" 1 2\nc 3 4\n', { columns: [2] }, '2 4'],
    ['#,x\n1,2\n', { columns: ['x'] }, '2'],
    ['[m],[s],[kg]\n1,2,3\n', {}, '1,2,3'],
    ['% fat,mass\n1,2\n', {}, '1,2'],
    ['PAR1,PAR2\n1,2\n', {}, '1,2'],
    ['# from MatrixMarket\n1,2\n', {}, '1,2'],
  ])('reads %j with %j', async (text, options, rows) => {
    expect((await rowsOf(text, options)).join(' ')).toBe(rows);
  });

  it.each([
    ['1,2\n3\n4,5\n', {}, /line 2, column 2: expected 2 cells, but got 1.*delimiter/],
    ['1,2\n3,4,5\n', {}, /line 2, column 3: expected 2 cells, but got 3/],
    ['a,b\n1,2,3\n4,5,6\n', {}, /line 2, column 3.*skipRows/],
    ['a,b\n1,x\n', {}, /line 2, column 2: expected a number under "b", but got "x".*columns/],
    ['a,b\nkg,m\n1,2\n', {}, /line 2, column 1.*skipRows/],
    ['1,2\n#DIV/0!,3\n', {}, /line 2, column 1.*DIV/],
    ['1,2\n1.5-200,0x10\n', {}, /line 2, column 1/],
    ['12 kg\n2\n', {}, /line 1, column 1.*header: true/],
    ['#REF!,\n1,2\n', {}, /line 1, column 1/],
    ['#REF!,#REF!\n1,2\n', {}, /line 1, column 1/],
    ['id,2020\n1,2\n', {}, /line 1, column 1.*header: true/],
    ['a,b\n1,2\n', { header: false }, /line 1, column 1/],
    [',0,1\n0,5,6\n', {}, /line 1: .*header: true or false/],
    ['id,2020\n1,2\n', { columns: [1] }, /line 1: .*header: true or false/],
    ['a;b\n2;1,234\n', {}, /line 2, column 2: "1,234" is ambiguous.*decimal: ','.*decimal: '\.'/],
    ['a;b\n2;1.234\n', {}, /line 2, column 2: "1.234" is ambiguous/],
    ['a,b\n"1,234",2\n', {}, /line 2, column 1: "1,234" is ambiguous/],
    ['a,b\n2.5,"1,234"\n', {}, /line 2, column 2: .*decimal/],
    ['20,000;1,234.5\n', {}, /line 1, column 2: .*decimal/],
    ['1,5;2.5\n', {}, /line 1, column 2: .*decimal/],
    ['1,5;2\n', { decimal: '.' }, /line 1, column 1/],
    ['x\n1,5\n2,5\n', {}, /line 2, column 1: .*delimiter: ',' for two.*decimal/],
    ['x\n1,234.5\n', { decimal: '.' }, /line 2, column 1: .*for two/],
    ['1,2\n3,"4\n5,6\n', {}, /line 2, column 2: a quote is not closed/],
    ['1,2\n3,"4"5\n', {}, /line 2, column 2: text follows a closing quote/],
    ['a,b\n"x\ny",1\nz,w\n', { columns: [1] }, /line 4, column 2/],
    ['1,2\n', { as: 'record' }, /line 1: expected headings.*header: true/],
    ['a,a\n1,2\n', { as: 'record' }, /two columns have the heading "a".*columns/],
    ['a,b\n1,2\n', { columns: ['c'] }, /no column has the heading "c". The headings are "a", "b"/],
    ['a,b\n1,2\n', { columns: [2] }, /index 2/],
    ['Forbidden', {}, /no numbers/],
    ['# nothing\n', {}, /no rows/],
    ['3 3 2\n1 1 0.5\n2 3 4\n', {}, /Matrix Market without.*delimiter/],
  ])('refuses %j with %j', async (text, options, message) => {
    await expectRefusal('FORMAT', read(text, options), message);
  });

  it('reads and refuses the same far below the first lines', async () => {
    const start = `a;b;c\n${'1;x;2\n'.repeat(300)}`;
    const lastOf = async (text) => (await rowsOf(start + text, { columns: [0, 2] })).slice(300);
    expect(await lastOf('1,234;"p;\n""q";\n;;\n#1;2;3\n"0,5";#;NA;\n;y;\n')).toEqual([
      [1.234, NAN],
      [0.5, NAN],
      [NAN, NAN],
    ]);
    await expectRefusal('FORMAT', lastOf('1;x;1,234\n'), /line 302, column 3: "1,234" is ambiguous/);
    await expectRefusal('FORMAT', lastOf('0,5;x;1\n1;x;0.5\n'), /line 303, column 3/);
    await expectRefusal('FORMAT', lastOf('1;x\n'), /line 302, column 3: expected 3 cells/);
    await expectRefusal('FORMAT', lastOf('1;x;2;3\n'), /line 302, column 4: expected 3 cells/);
    await expectRefusal('FORMAT', lastOf('1;x;2 3\n'), /line 302, column 3: expected a number/);
  });

  it('decodes the part of Windows-1252 that is not Latin-1', async () => {
    expect(await columnsOf(Buffer.from('\x80,b\n1,2\n', 'latin1'), { columns: [0] })).toEqual([['€', [1]]]);
  });

  it('makes any heading a key and nothing more', async () => {
    const record = await read('__proto__,constructor\n1,2\n', { as: 'record' });
    expect(Object.getPrototypeOf(record)).toBe(Object.prototype);
    expect(plain(record)).toEqual([
      ['__proto__', [1]],
      ['constructor', [2]],
    ]);
  });

  it.skipIf(!existsSync(TABLES)).each([
    ['wine.csv', 178, 14],
    ['optdigits.tra', 3823, 65],
    ['optdigits.tes', 1797, 65],
  ])('reads %s', async (name, rows, cols) => {
    const matrix = await load(join(TABLES, name));
    expect([matrix.rows, matrix.cols]).toEqual([rows, cols]);
    const cells = readFileSync(join(TABLES, name), 'utf8').trim().split(/[,\n]/);
    expect(matrix.data.every((x, k) => x === Number(cells[k]))).toBe(true);
  });
});

describe('the options of load, for a table', () => {
  it('give the kind, dtype and order that are asked for', async () => {
    expect(await rowsOf('x\n1\n2\n', { as: 'vector', dtype: 'int8' })).toEqual([1, 2]);
    expect((await read('1,0\n0,2\n', { as: 'sparse-matrix' })).nnz).toBe(2);
    expect((await read('1,2\n3,4\n', { order: 'column-major', dtype: 'float32' })).data).toEqual(
      Float32Array.of(1, 3, 2, 4),
    );
    await expectRefusal('DTYPE', read('1,\n2,3\n', { dtype: 'int32' }), /cannot hold NaN/);
    await expectRefusal('DTYPE', read('1e17\n', { dtype: 'int64' }), /exactly/);
    await expectRefusal('SHAPE', read('1,2\n3,4\n', { as: 'vector' }), /2x2/);
    const members = { id: { dtype: 'int64' }, x: { dtype: 'float32' } };
    expect(plain(await read('x,who,id\n0.5,me,7\n', { members }))).toEqual([
      ['id', [7n]],
      ['x', [0.5]],
    ]);
  });

  it('give containers that can grow', async () => {
    expect((await read('1,2\n'.repeat(500))).resize(501, 2).sum()).toBe(1500);
    const { x } = await read('x\n1\n', { as: 'record' });
    x.push(2);
    expect(x.toArray()).toEqual([1, 2]);
  });

  it('stop at the limits, in an endless stream too', async () => {
    async function* endless(first, piece) {
      for (yield Buffer.from(first); ; ) yield Buffer.from(piece);
    }
    const rows = () => endless('', '1,2\n'.repeat(99));
    await expectRefusal('LIMIT', load(rows(), { maxEntries: 1000 }), /line 501: .*maxEntries/);
    await expectRefusal('LIMIT', load(rows(), { maxDimension: 700 }), /line 701: .*maxDimension/);
    await expectRefusal('LIMIT', read('1,2,3\n', { maxDimension: 2 }), /3 columns/);
    await expectRefusal('FORMAT', load(endless('1,2\n', '1,'.repeat(1e5))), /without a break/);
    expect((await read('1,2\n'.repeat(500), { maxEntries: 1000, maxDimension: Infinity })).rows).toBe(500);
    const controller = new AbortController();
    const loading = read('1,2\n'.repeat(2e5), { signal: controller.signal });
    setImmediate(() => controller.abort('enough'));
    await expect(loading).rejects.toBe('enough');
  });

  it('are checked, and are refused for another format', async () => {
    const wrong = [
      ...['', ',,', '"', '\n', '1', 5].map((delimiter) => ({ delimiter })),
      ...['a', [], [-1], [0.5], [null]].map((columns) => ({ columns })),
      ...[{ decimal: ';' }, { header: 1 }, { skipRows: -1 }, { names: ['a'] }, { columns: [0], members: {} }],
    ];
    for (const options of wrong) await expectRefusal('ARGUMENT', read('a\n1\n', options), /^load: /);
    const others = [mtx('matrix array real general', '1 1', '1'), npy(dict('|u1', '()'), [1]), '[1](1)'];
    for (const file of [...others, await toBytes([1], 'npz')])
      await expectRefusal('ARGUMENT', read(file, { header: true }), /header is for a table/);
    await expectRefusal('ARGUMENT', load('a,b\n1,2\n'), /Buffer\.from/);
  });
});

describe('saving a table', () => {
  it('writes matrices, vectors and records', async () => {
    expect(
      await written(
        transpose(
          Matrix.from([
            [0.1, -0],
            [NAN, -Infinity],
          ]),
        ),
      ),
    ).toBe('0.1,nan\n-0,-inf\n');
    expect(await written(CompressedMatrix.from([[0, 2]]), 'tsv')).toBe('0\t2\n');
    expect(await written(Vector.from([{ re: 1, im: -2 }], 'complex128'))).toBe('1-2j\n');
    expect(await written({ a: [1, 2], 'b "c"': Vector.of(1, 2).gt(1) })).toBe('a,"b ""c"""\n1,0\n2,1\n');
    const folder = scratchFolder();
    await save(join(folder, 'a.CSV'), [[1, 2]]);
    await save(join(folder, 'a.tsv.gz'), [[1, 2]]);
    expect(readFileSync(join(folder, 'a.CSV'), 'utf8')).toBe('1,2\n');
    expect(String(gunzipSync(readFileSync(join(folder, 'a.tsv.gz'))))).toBe('1\t2\n');
  });

  it('keeps a heading text in a spreadsheet', async () => {
    for (const heading of ['=1+1', '+a', '-a', '@a', '\t=a', ' =a', '2020', '1e5', '1/2', 'TRUE', "'=a"])
      expect(await written(new Map([[heading, [1]]]))).toBe(`"'${heading}"\n1\n`);
  });

  it('refuses what a table cannot hold', async () => {
    await expectRefusal('SHAPE', written({ a: [1], b: [1, 2] }), /column "b": expected a vector of length 1/);
    for (const value of [{ a: [[1]] }, { a: 1 }, {}, 1, Matrix.zeros(0, 2)])
      await expectRefusal('SHAPE', written(value), /^toBytes/);
    await expectRefusal('ARGUMENT', written({ 'a\0': [1] }), /heading/);
  });

  it('gives back every value of every dtype', async () => {
    const inputs = fc.tuple(
      fc.constantFrom(...DTYPE_NAMES),
      fc.integer({ min: 1, max: 4 }),
      fc.constantFrom(1, 3, 120),
      fc.constantFrom('csv', 'tsv'),
      fc.uint8Array({ minLength: 97, maxLength: 97 }),
    );
    const property = fc.asyncProperty(inputs, async ([dtype, cols, rows, format, noise]) => {
      const matrix = Matrix.zeros(rows, cols, dtype);
      const bytes = new Uint8Array(matrix.data.buffer, matrix.data.byteOffset, matrix.data.byteLength);
      for (let k = 0; k < bytes.length; k++) bytes[k] = noise[k % 97] & (dtype === 'bool' ? 1 : 255);
      expect(await rowsOf(await toBytes(matrix, format), { dtype })).toEqual(matrix.toArray());
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('gives back each column of a record in a dtype that holds it', async () => {
    const record = {
      id: BigInt64Array.of(2n ** 62n + 1n, -1n),
      x: [2 ** 62, 1],
      z: Vector.from([1, 2], 'complex64'),
    };
    expect(await columnsOf(await written(record))).toEqual([
      ['id', [2n ** 62n + 1n, -1n]],
      ['x', [2 ** 62, 1]],
      ['z', record.z.toArray()],
    ]);
  });

  it('gives back any headings', async () => {
    const marks = [
      ...'a1é重 \t\n",;|#%[]{}\'=-.',
      'NA',
      'sep=',
      'nan',
      '__proto__',
      'PAR1',
      '%%MatrixMarket',
      '<html',
    ];
    const headings = fc.uniqueArray(fc.string({ unit: fc.constantFrom(...marks), maxLength: 5 }), {
      minLength: 1,
      maxLength: 3,
    });
    const property = fc.asyncProperty(
      headings,
      fc.constantFrom('csv', 'tsv'),
      fc.constantFrom([], [1], [NAN, 0.5]),
      async (keys, format, column) => {
        const record = Object.fromEntries(keys.map((key) => [key, column]));
        const bytes = await toBytes(record, format);
        expect(await columnsOf(bytes)).toEqual(Object.entries(record));
        if (column.length > 0) expect(await rowsOf(bytes)).toEqual(column.map((x) => keys.map(() => x)));
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });

  it('gives back a row of more than 1 MiB', async () => {
    const row = Matrix.zeros(1, 6e4).add(Math.PI).eval();
    expect((await load(await toBytes(row, 'csv'))).equals(row)).toBe(true);
  });
});
