// What the text of a cell means: a number, a missing value or a word.
import { parseReal, quote } from '../core/spelling.ts';

/** The character between the whole part of a number and its fraction. */
export type DecimalMark = '.' | ',';

const USUAL = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/;
const MISSING = /^(|na|#?n\/a|null|none|<na>)$/i;
const COMPLEX = /^(?=.*\d|.*(?:nan|inf))([+-]?(?:e[+-]|[^+-])+?(?=[+-]))?(?:\+(?=-))?(.+)[ij]$/i;
/** A number whose one mark may as well separate thousands. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** For each decimal mark, a whole part in groups of three digits, or of two before the last as in India. */
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:([,'’\s])(?:\d{2,3}\1)*\d{3})(?=\.|$)/,
  ',': /^[+-]?[1-9]\d{0,2}(?:([.'’\s])(?:\d{3}\1)*\d{3})(?=,|$)/,
};
/** No float64 needs more characters, even with all its digits. */
const MAX_NUMBER_LENGTH = 2500;

/** The real part, the imaginary part if one is written, and the text with a point and without groups. */
export type Reading = readonly [re: number, im: number | undefined, plain: string];

/** The number in a trimmed cell, which is NaN for a missing value. Thousands may be separated if `mayGroup`. */
export function readNumber(cell: string, mark: DecimalMark, mayGroup: boolean): Reading | undefined {
  if (USUAL.test(cell) && (mark === '.' || !cell.includes('.'))) return [Number(cell), undefined, cell];
  if (MISSING.test(cell)) return [Number.NaN, undefined, cell];
  // The second test keeps a range such as 1.5-200 from being read as Fortran's exponent without a letter.
  if (cell.length > MAX_NUMBER_LENGTH || /[\d.,][+-]\d+$/.test(cell)) return undefined;
  let text = cell.replaceAll('\u2212', '-');
  if (mayGroup) text = text.replace(GROUPED[mark], (whole: string): string => whole.replace(/[^\d+-]/g, ''));
  if (mark === ',') {
    if (text.includes('.')) return undefined;
    text = text.replaceAll(',', '.');
  }
  const real = parseReal(text);
  if (real !== undefined) return [real, undefined, text];
  const [, first = '0', second = ''] = COMPLEX.exec(text.replace(/^\((.*)\)$/, '$1')) ?? [];
  const [re, im] = [parseReal(first), parseReal(second)];
  return re === undefined || im === undefined ? undefined : [re, im, text];
}

/** Whether a cell is neither empty nor, with either decimal mark, a number or a missing value. */
export function isWord(cell: string): boolean {
  const text = cell.trim();
  return readNumber(text, '.', true) === undefined && readNumber(text, ',', true) === undefined;
}

/** Whether a word starts as a number does, or is a spreadsheet's error value. */
export function isFaultyNumber(word: string): boolean {
  return /^\s*([+-]?[$.]?\d|#[A-Z/0]+[!?])/.test(word);
}

/** Whether a cell holds anything but blanks. */
export function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

/** Whether a cell holds a number, or names a missing value. */
export function isValue(cell: string): boolean {
  return isFilled(cell) && !isWord(cell);
}

/** Reads the cells of one file, all with the same decimal mark. Unless it is stated, the first cell with a mark gives it. */
export class CellReader {
  mark: DecimalMark | undefined;
  /** Thousands are read once the mark is stated, or a cell such as 1,234.5 has shown both. */
  private mayGroup: boolean;
  /** The first cell with a mark, for as long as every such mark may as well separate thousands. */
  doubt: { readonly line: number; readonly column: number; readonly detail: string } | undefined;

  /** Semicolons are the delimiter where a point separates thousands, so beside them a point is doubted too. */
  constructor(
    stated: DecimalMark | undefined,
    private readonly delimiter: string,
  ) {
    this.mark = stated;
    this.mayGroup = stated !== undefined;
  }

  /** The number in `cell`, unless there is none with this file's mark. */
  read(cell: string, line: number, column: number): Reading | undefined {
    const text = cell.trim();
    const own = text.lastIndexOf(',') > text.lastIndexOf('.') ? ',' : text.includes('.') ? '.' : undefined;
    if (this.mayGroup || own === undefined) return readNumber(text, this.mark ?? '.', this.mayGroup);
    const isGrouped = GROUPED[own].test(text);
    const reading = (this.mark ?? own) === own ? readNumber(text, own, isGrouped) : undefined;
    if (reading === undefined) return undefined;
    this.mayGroup = isGrouped;
    if (!AMBIGUOUS.test(reading[2]) || (own === '.' && this.delimiter !== ';')) this.doubt = undefined;
    else if (this.mark === undefined) {
      const detail = `${quote(text)} is ambiguous. Give decimal: '${own}' if it has a fraction, or decimal: '${own === ',' ? '.' : ','}' if it has thousands.`;
      this.doubt = { line, column, detail };
    }
    this.mark = own;
    return reading;
  }
}
