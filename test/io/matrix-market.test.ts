import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CompressedMatrix, CompressedVector, Matrix, Vector } from '../../lib/index.ts';
import { load } from '../../lib/io/index.ts';
import { expectSame } from '../support/assertions.ts';
import { seededRandom } from '../support/samples.ts';
import { expectRefusal, inPieces, mtx } from './files.ts';

const REAL = 'matrix coordinate real general';
const elements = async (source, options?) => (await load(source, options)).toArray();
const column = (field: string, words: string[]) =>
  mtx(`vector array ${field} general`, `${words.length}`, ...words);
const z = (re: number, im: number) => ({ re, im });

describe('a Matrix Market file', () => {
  it('loads as the container that suits its object and format', async () => {
    expect(await load(mtx(REAL, '2 3 0'))).toBeInstanceOf(CompressedMatrix);
    expect(await load(mtx('matrix array real general', '0 0'))).toBeInstanceOf(Matrix);
    expect(await load(mtx('vector coordinate real general', '4 1', '2 5'))).toBeInstanceOf(CompressedVector);
    expect(await load(column('real', ['1']))).toBeInstanceOf(Vector);
  });

  // biome-ignore format: one case a line
  it.each([
    [REAL, '2 2 5; 2 2 1; 1 2 2; 2 2 3; 1 1 4; 2 2 5', [[4, 2], [0, 9]]],
    ['matrix coordinate pattern symmetric', '2 2 2; 2 1; 2 2', [[0, 1], [1, 1]]],
    ['matrix coordinate real symmetric', '3 3 2; 1 2 5; 1 3 6', [[0, 5, 6], [5, 0, 0], [6, 0, 0]]],
    ['matrix coordinate real symmetric', '3 3 3; 2 1 5; 1 3 6; 2 1 1', [[0, 6, 6], [6, 0, 0], [6, 0, 0]]],
    ['matrix coordinate integer skew-symmetric', '2 2 2; 2 1 -3; 1 1 0', [[0, 3], [-3, 0]]],
    ['matrix coordinate complex hermitian', '2 2 2; 1 1 1 0; 2 1 2 3', [[z(1, 0), z(2, -3)], [z(2, 3), z(0, 0)]]],
    ['matrix array real general', '2 3; 1; 2; 3; 4; 5; 6', [[1, 3, 5], [2, 4, 6]]],
    ['matrix array integer symmetric', '3 3; 1; 2; 3; 4; 5; 6', [[1, 2, 3], [2, 4, 5], [3, 5, 6]]],
    ['matrix array real skew-symmetric', '3 3; 1; 2; 3', [[0, -1, -2], [1, 0, -3], [2, 3, 0]]],
    ['matrix array complex hermitian', '2 2; 1 0; 2 3; 4 0', [[z(1, 0), z(2, -3)], [z(2, 3), z(4, 0)]]],
    ['matrix array complex skew-symmetric', '2 2; 2 3', [[z(0, 0), z(-2, -3)], [z(2, 3), z(0, 0)]]],
    ['vector coordinate double general', '3 3; 3 1; 1 2; 3 4', [2, 0, 5]],
    [REAL, '2.0 1e0 1; 2.000e+00 +1 7', [[0], [7]]],
  ])('gives the elements of %s: %s', async (kind, lines, expected) => {
    expect(await elements(mtx(kind, ...lines.split('; ')))).toEqual(expected);
  });

  it('keeps a stored zero as an entry', async () => {
    expect((await load(mtx(REAL, '2 2 3', '1 1 0', '2 2 1', '2 2 -1'))).nnz).toBe(2);
  });

  const clean = mtx(REAL, '% é', '2 2 3', '1 1 1.5', '2 1 -2e1', '2 2 3').toString();
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');
  const spellings = (text: string) => ({
    CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
    'bare CR': Buffer.from(text.replaceAll('\n', '\r')),
    'a byte-order mark': Buffer.from(`\ufeff${text}`),
    'UTF-16 LE': utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
    'UTF-16 BE': utf16(`\ufeff${text}`).swap16(),
    'UTF-16 without a mark': utf16(text),
    'Latin-1': Buffer.from(text, 'latin1'),
    'tabs and indents': Buffer.from(text.replaceAll(' ', '\t ').replaceAll('\n', ' \n\t')),
    'upper case': Buffer.from(text.toUpperCase()),
    'trailing comments': Buffer.from(text.replaceAll('\n', ' % 1 2 3\n')),
    'no last line end': Buffer.from(text.trimEnd()),
    "DOS's end mark": Buffer.from(`${text}\x1a`),
    gzip: gzipSync(text),
    'gzip in two members': Buffer.concat([gzipSync(text.slice(0, 60)), gzipSync(text.slice(60))]),
  });

  it.each(Object.keys(spellings(clean)))('reads alike, and counts lines alike, with %s', async (name) => {
    // The long comment takes the data past the bytes that are read ahead to tell the format.
    const whole = (text: string) => spellings(text)[name];
    const cut = (text: string) => {
      const bytes = whole(text.replace('é', 'e'.repeat(4200)));
      return inPieces(bytes, 1, Math.max(0, bytes.length - 100));
    };
    for (const source of [whole, cut]) {
      expect((await elements(source(clean))).flat()).toEqual([1.5, 0, -20, 3]);
      await expectRefusal('FORMAT', load(source(clean.replace('2 2 3', '2 2 2'))), /line 6: there are more/);
    }
  });

  it('may have blank lines and comments anywhere, and comments of any length', async () => {
    const text = `\n% first\n${clean.replaceAll('\n', '\n\n%\n')}%${'x'.repeat(3e6)}\n`;
    expect((await elements(Buffer.from(text))).flat()).toEqual([1.5, 0, -20, 3]);
  });

  it.each([
    ['matrix coordinate real', '1 1 0', /line 1: .*symmetry, but the line ends/],
    ['matrix array pattern general', '1 1', /line 1: a pattern has no values/],
    ['vector array real symmetric', '1; 1', /line 1: a vector cannot be symmetric/],
    ['matrix array real symmetric', '2 3', /line 2: a symmetric matrix is square/],
    [REAL, '% only this', /line 2: the file ends without its size line/],
    [REAL, '2 2', /line 2: expected the size line \(rows, columns, entries\)/],
    [REAL, '2 -2 0', /line 2: .* for the columns, but got "-2"/],
    [REAL, '2 2 3; 1 1 1; 2 2 1', /line 4: the file ends after 2 of the 3 entries/],
    [REAL, '2 2 400000000; 1 1 1; 2 2 1', /ends after 2 of the 400000000 entries/],
    ['matrix array real general', '20000 20000; 1', /ends after 1 of the 400000000 entries/],
    ['matrix array real general', '2 2; 1 2; 3 4', /line 3: expected one entry a line \(value\)/],
    ['matrix array complex hermitian', '2 2; 1 0; 2 3; 4 1', /line 5: the diagonal of a hermitian/],
    ['matrix coordinate real symmetric', '2 2 3; 2 1 5; 1 1 1; 1 2 5', /line 5: both \(2, 1\) and \(1, 2\)/],
    ['matrix coordinate real skew-symmetric', '2 2 2; 2 1 1; 1 1 5', /line 4: the diagonal of a skew/],
    ['matrix coordinate complex general', '2 2 2; 1 1 1 1; 1 1 1.5-2.5', /line 4: expected a number/],
    ['matrix coordinate pattern general', '2 2 2; 1 1; 1 1 5', /line 4: .*"5" follows/],
    ['vector array integer general', '2; 1; 1.5', /line 4: expected an integer for the value/],
    ['vector array integer general', '1; 18446744073709551616', /line 3: .* needs more than 64 bits/],
  ])('is refused with its line and cause for %s: %s', async (kind, lines, message) => {
    await expectRefusal('FORMAT', load(mtx(kind, ...lines.split('; '))), message);
  });

  it.each([
    ['0 1 1', /the row 0 is out of the range 1 to 2\. Matrix Market counts from 1/],
    ['1 3 1', /the column 3 is out of the range/],
    ['4294967297 1 1', /the row 4294967297 is out of the range/],
    ['1 1.5 1', /an integer for the column/],
    ['1 1.5', /an integer for the column/],
    ['1 1-5', /an integer for the column/],
    ['1 1', /the line ends early/],
    ['1 1 1 000', /"000" follows/],
    ['1 1 1,5', /got "1,5"\. .*decimal point/],
    ...[
      '1.2.3',
      '1e',
      '1e+',
      '-',
      '.',
      'e5',
      '0x10',
      '1_0',
      '50%',
      '1-2',
      '1.5-2',
      '1.#INF',
      '1.5f',
      '\u22121',
      '1.25:5',
      '1.2/55',
    ].map((word) => [`1 1 ${word}`, /expected a number, but got/]),
  ])('never takes %s for an entry, first or later', async (line, cause) => {
    await expectRefusal(
      'FORMAT',
      load(mtx(REAL, '2 2 2', line, '1 1 1')),
      new RegExp(`line 3: .*${cause.source}`),
    );
    await expectRefusal(
      'FORMAT',
      load(mtx(REAL, '2 2 2', '1 1 1', line)),
      new RegExp(`line 4: .*${cause.source}`),
    );
  });

  it('is refused promptly for a huge word or line', async () => {
    await expectRefusal('FORMAT', load(column('real', [`1.${'0'.repeat(9e5)}x`])), /expected a number/);
    await expectRefusal('FORMAT', load(column('real', ['1'.repeat(2e6)])), /line 3: .*without a break/);
  });
});

describe('a number in a file', () => {
  it('may be spelt as Fortran and C print it', async () => {
    const words = '1.5D+02 3.14-114 +1.5 1.0+100 2q1 .5 5. -0 1d-2 NaN -nan(ind) -Inf INFINITY 1e999 1e-999';
    const values = [
      150,
      3.14e-114,
      1.5,
      1e100,
      20,
      0.5,
      5,
      -0,
      0.01,
      NaN,
      NaN,
      -Infinity,
      Infinity,
      Infinity,
      0,
    ];
    expect(await elements(column('real', words.split(' ')))).toEqual(values);
  });

  it('is correctly rounded, at ties and beside them too', async () => {
    const random = seededRandom(6);
    const below = (n: number) => Math.floor(random() * n);
    const words = ['9007199254740993', '2.4703282292062328e-324', '1.7976931348623158e308', '1e23', '0e999'];
    for (let k = 0; k < 4000; k++) {
      const digits = Array.from({ length: 1 + below(32) }, () => below(10)).join('');
      const point = below(digits.length + 1);
      words.push(
        `${digits.slice(0, point)}.${digits.slice(point)}e${k % 2 ? below(660) - 340 : below(50) - 25}`,
      );
      // The exact decimal of a point halfway between two floats, cut short, and one unit above that.
      const odd = 2n * BigInt(2 ** 52 + below(2 ** 52)) + 1n;
      const twos = k % 2 ? below(1700) - 850 : below(30) - 15;
      const tie = String(twos < 0 ? odd * 5n ** BigInt(-twos) : odd << BigInt(twos));
      const kept = tie.slice(0, 17 + below(13));
      const power = Math.min(twos, 0) + tie.length - kept.length;
      words.push(`${kept}e${power}`, `-0.${BigInt(kept) + 1n}e${power + kept.length}`);
    }
    expectSame(await elements(column('real', words)), words.map(Number), (k) => words[k]);
  });

  it('has the same bits after 17 digits', async () => {
    const values = fc.sample(fc.double(), { seed: 6, numRuns: 5000 }).filter((x) => x !== 0);
    const words = values.map((x) => x.toExponential(16));
    expectSame(await elements(inPieces(column('real', words), 999)), values);
  });

  it('of an integer file is float64 where that is exact, and otherwise has 64 bits', async () => {
    const read = (words: string, options?) => elements(column('integer', words.split(' ')), options);
    expect(await read('1 -0 -7 3.0 12345678901 1152921504606846976')).toEqual([
      1,
      0,
      -7,
      3,
      12345678901,
      2 ** 60,
    ]);
    expect(await read('-1 9007199254740993')).toEqual([-1n, 9007199254740993n]);
    expect(await read('1 18446744073709551615')).toEqual([1n, 2n ** 64n - 1n]);
    expect(await read('5', { dtype: 'int64' })).toEqual([5n]);
    await expectRefusal('FORMAT', read('-1 18446744073709551615'), /no dtype holds integers from -1/);
    expect(await read('-1 18446744073709551615', { dtype: 'float64' })).toEqual([-1, 2 ** 64]);
  });

  it('of an integer file adds up and is mirrored exactly', async () => {
    const sum = (...values: bigint[]) =>
      elements(
        mtx('vector coordinate integer general', `1 ${values.length}`, ...values.map((x) => `1 ${x}`)),
      );
    expect(await sum(2n ** 53n, 1n)).toEqual([2n ** 53n + 1n]);
    expect(await sum(2n ** 62n + 1n, -(2n ** 62n))).toEqual([1]);
    await expectRefusal('FORMAT', sum(2n ** 64n - 1n, 2n), /no dtype holds/);
    const skew = mtx('matrix coordinate integer skew-symmetric', '2 2 1', '2 1 9007199254740993');
    expect((await elements(skew)).flat()).toEqual([0n, -9007199254740993n, 9007199254740993n, 0n]);
  });
});
