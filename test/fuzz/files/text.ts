// Matrix Market, uBLAS and CSV files, as people and programs write them, each with the elements that it holds.
import fc from 'fast-check';
import { editsOf, swapOf } from '../edits.ts';

/** The factors of the two parts of a mirror image. */
const MIRRORED = { symmetric: [1, 1], 'skew-symmetric': [-1, -1], hermitian: [1, -1] };
const SYMMETRIES = Object.keys(MIRRORED);

/** A number's text, and its value by the engine's own parser. */
const reals = fc.oneof(
  fc.integer({ min: -99, max: 99 }).map((x) => [String(x), x]),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => [String(x), x]),
  fc
    .tuple(
      fc.constantFrom('', '-', '+'),
      fc.bigInt(0n, 10n ** 25n),
      fc.nat(26),
      fc.constantFrom(...'eEdD'),
      fc.integer({ min: -330, max: 280 }),
    )
    .map(([sign, whole, point, letter, exponent]) => {
      const digits = `${sign}${String(whole).slice(0, point)}.${String(whole).slice(point)}`;
      return [`${digits}${letter}${exponent}`, Number(`${digits}e${exponent}`)];
    }),
);
const integers = fc.integer({ min: -(2 ** 40), max: 2 ** 40 }).map((x) => [String(x), x]);
const sizes = fc.integer({ min: 0, max: 4 });
const cells = fc.array(fc.record({ re: reals, im: reals, whole: integers, rank: fc.nat(9) }), {
  minLength: 16,
  maxLength: 16,
});
const table = (rows, cols, at) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: cols }, (_, j) => at(i, j)));

function matrixMarket({ isCoordinate, field, symmetry, rows, width, cells, blank, lineEnd, filler }) {
  const cols = symmetry === 'general' ? width : rows;
  const elements = table(rows, cols, () => [0, 0]);
  const lines = [];
  for (let j = 0; j < cols; j++) {
    for (let i = symmetry === 'general' ? 0 : j + Number(symmetry === 'skew-symmetric'); i < rows; i++) {
      const { re, im, whole, rank } = cells[4 * i + j];
      if (isCoordinate && rank < 3) continue;
      const imaginary = symmetry === 'hermitian' && i === j ? ['0', 0] : im;
      const parts = { real: [re], integer: [whole], complex: [re, imaginary], pattern: [] }[field];
      elements[i][j] = [parts[0]?.[1] ?? 1, parts[1]?.[1] ?? 0];
      if (symmetry !== 'general' && i !== j)
        elements[j][i] = elements[i][j].map((part, k) => part * MIRRORED[symmetry][k]);
      const words = [...(isCoordinate ? [i + 1, j + 1] : []), ...parts.map(([text]) => text)];
      lines.push({ rank: isCoordinate ? rank : 0, text: words.join(blank) });
    }
  }
  const banner = `%%MatrixMarket matrix ${isCoordinate ? 'coordinate' : 'array'} ${field} ${symmetry}`;
  const size = [rows, cols, ...(isCoordinate ? [lines.length] : [])].join(blank);
  const body = lines.sort((a, b) => a.rank - b.rank).map(({ text }) => text);
  return {
    text: [banner, ...filler, size, ...body.slice(0, 1), ...filler, ...body.slice(1)].join(lineEnd),
    elements,
  };
}

function ublas({ rows, cols, isVector, isComplex, cells, blank }) {
  const cellAt = (i, j) => cells[4 * i + j];
  const list = (items) => `(${blank}${items.join(`${blank},`)})`;
  const height = isVector ? 1 : rows;
  const texts = table(height, cols, (i, j) =>
    isComplex ? list([cellAt(i, j).re[0], cellAt(i, j).im[0]]) : cellAt(i, j).re[0],
  );
  const elements = table(height, cols, (i, j) => [cellAt(i, j).re[1], isComplex ? cellAt(i, j).im[1] : 0]);
  const text = isVector
    ? `[${cols}]${blank}${list(texts[0])}`
    : `[${rows},${blank}${cols}]${list(texts.map(list))}`;
  return { text, elements };
}

/** With `repeats`, most rows lie past those from which the layout is detected. */
function csv({ rows, cols, cells, marks: [delimiter, point], repeats, hasHeader, lineEnd, filler }) {
  const cellAt = (i, j) => cells[4 * (i % rows) + j];
  const isMissing = (i, j) => j > 0 && cellAt(i, j).rank === 0;
  const textAt = (i, j) => {
    // Alone, a number such as 1,234 is ambiguous.
    const number = cellAt(i, j)
      .re[0].replace(/\.\d{3}$/, '$&0')
      .replace('.', point);
    if (isMissing(i, j)) return delimiter === ' ' || i === 0 ? 'NA' : '';
    return cellAt(i, j).rank === 1 || point === delimiter ? `"${number}"` : number;
  };
  const header = hasHeader ? table(1, cols, (_, j) => ['é', '"a,b"', 'c', '"d\n""e"""'][j]) : [];
  const lines = [...header, ...table(rows * repeats, cols, textAt)].map((row) => row.join(delimiter));
  return {
    text: [...filler, ...lines.slice(0, -1), ...filler, lines.at(-1)].join(lineEnd),
    elements: table(rows * repeats, cols, (i, j) => [isMissing(i, j) ? Number.NaN : cellAt(i, j).re[1], 0]),
  };
}

/** `elements` has the real and the imaginary part of each, by rows. */
export const texts = fc.oneof(
  {
    weight: 3,
    arbitrary: fc
      .record({
        isCoordinate: fc.boolean(),
        field: fc.constantFrom('real', 'integer', 'complex', 'pattern'),
        symmetry: fc.constantFrom('general', 'general', ...SYMMETRIES),
        rows: sizes,
        width: sizes,
        cells,
        blank: fc.constantFrom(' ', '\t', '   '),
        lineEnd: fc.constantFrom('\n', '\r\n', '\r', ' \n'),
        filler: fc.subarray(['', '% 1 1 1', '%é']),
      })
      .filter(
        ({ field, isCoordinate, symmetry }) =>
          field !== 'pattern' || (isCoordinate && symmetry !== 'skew-symmetric'),
      )
      .map(matrixMarket),
  },
  {
    weight: 1,
    arbitrary: fc
      .record({
        rows: sizes,
        cols: sizes,
        isVector: fc.boolean(),
        isComplex: fc.boolean(),
        cells,
        blank: fc.constantFrom('', ' ', '\r\n'),
      })
      .map(ublas),
  },
  {
    weight: 3,
    arbitrary: fc
      .record({
        rows: fc.integer({ min: 1, max: 4 }),
        cols: fc.integer({ min: 1, max: 4 }),
        cells,
        marks: fc.constantFrom(',.', ',,', ';.', ';,', '\t.', '\t,', ' .'),
        repeats: fc.constantFrom(1, 1, 60),
        hasHeader: fc.boolean(),
        lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
        filler: fc.subarray(['', '# 1;2,"3', ' ']),
      })
      // One column with decimal commas is the same text as two columns, and three with blanks may be Matrix Market.
      .filter(({ cols, marks }) => (cols > 1 || marks[1] === '.') && (cols !== 3 || marks[0] !== ' '))
      .map(csv),
  },
);

/** The words, marks and blanks of a text. */
export function tokensOf(text: string): string[] {
  return text.match(/[\w.+-]+|./gs);
}

const NUMBERS = [
  ...'0 1 1 2 2 3 4 5 -1 -0 1.5 1e3 1e-3 007 1,5 3.14-114 nan -inf 1e999 1e-999 1e99999999999 0x10 . - e'.split(
    ' ',
  ),
  ...[
    2 ** 31 - 1,
    2 ** 31,
    2 ** 32 + 1,
    2n ** 53n + 1n,
    2n ** 63n - 1n,
    -(2n ** 63n),
    2n ** 64n - 1n,
    10n ** 400n,
  ].map(String),
];
const FIELDS = ['real', 'integer', 'unsigned-integer', 'complex', 'pattern'];
const MARKS = [...' \t\n\r%#";()[],\0\x1a\ufeff\u00a0', '\n1 1 1\n'];

const swaps = fc.oneof(
  { weight: 6, arbitrary: swapOf(/\d/, NUMBERS) },
  swapOf(/^(real|integer|complex|pattern)$/, FIELDS),
  swapOf(/^general$|symmetric$|^hermitian$/, ['general', ...SYMMETRIES]),
  swapOf(/^(matrix|coordinate|array)$/, ['vector', 'coordinate', 'array']),
);

/** Edits of the tokens of a text. */
export const textEdits = fc.oneof(
  fc.array(swaps, { minLength: 1, maxLength: 3 }),
  editsOf(fc.constantFrom(...NUMBERS, ...MARKS)),
);

export const ENCODINGS = {
  utf8: (text: string) => Buffer.from(text),
  'utf8 with a mark': (text: string) => Buffer.from(`\ufeff${text}`),
  latin1: (text: string) => Buffer.from(text, 'latin1'),
  utf16le: (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  utf16be: (text: string) => Buffer.from(text, 'utf16le').swap16(),
};
