// The fast path, which reads nearly every line of a large table straight from its bytes. It raises no errors: it stops
// before a comment, an empty or a faulty row, or a quote that is more than a pair around a cell.
import { MINUS, readDecimal, ZERO } from '../text/digits.ts';
import { byteSet, CR, LF, type Scanner } from '../text/scanner.ts';
import { isFilled } from './cells.ts';
import { decoded } from './rows.ts';
import type { Table } from './table.ts';
import { isWideInteger } from './values.ts';

const TAB = 9;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const ENDS_QUOTED = byteSet('"\r\n');
/** Ten to the power of each count of decimals, and then the negatives of these. */
const DIVISORS = Float64Array.from({ length: 20 }, (_, k): number => Number(`${k < 10 ? 1 : -1}e${k % 10}`));

/** Reads rows into `table`, up to the capacity of its values. */
export function readRegularLines(scanner: Scanner, table: Table): void {
  const { values } = table;
  while (values.rows < values.capacity && scanner.at < scanner.bytes.length && readLine(scanner, table))
    values.rows++;
}

function readLine(scanner: Scanner, table: Table): boolean {
  const { bytes, view } = scanner;
  const { values, slots, endsCell } = table;
  const { reals } = values;
  const delimiter = table.delimiter.charCodeAt(0);
  const otherBlank = delimiter === TAB ? SPACE : TAB;
  const base = values.rows * values.cols;
  const last = slots.length - 1;
  const point = table.point();
  let { at } = scanner;
  let isEmpty = true;
  let isShort = true;
  for (let j = 0; ; j++) {
    const slot = slots[j];
    let byte = bytes[at];
    while (byte === SPACE || byte === otherBlank) byte = bytes[++at];
    const isQuoted = byte === QUOTE;
    const start = isQuoted ? at + 1 : at;
    const ends = isQuoted ? ENDS_QUOTED : endsCell;
    at = slot >= 0 && isShort ? readShortDecimal(bytes, start, reals, base + slot, point) : -1;
    if (at < 0 || ends[bytes[at]] === 0) {
      at = slot < 0 ? -1 : readDecimal(bytes, view, start, reals, base + slot, point);
      // The numbers of a row tend to be alike, and reading a long one twice is slow.
      if (at >= 0) isShort = at - start < 12;
      if (at >= 0 && isWideInteger(reals[base + slot])) at = -1;
      while (at >= 0 && bytes[at] === SPACE && delimiter !== SPACE) at++;
    }
    if (at >= 0 && ends[bytes[at]] === 1) {
      isEmpty = false;
    } else {
      for (at = start; ends[bytes[at]] === 0; ) at++;
      if (byte === HASH || (at === start && delimiter === SPACE)) return false;
      if (slot >= 0 && (at === start || isNotAvailable(bytes, start, at))) {
        reals[base + slot] = Number.NaN;
        isEmpty &&= at === start;
      } else if (slot >= 0) {
        const cell = decoded(bytes, start, at);
        if (!table.readCell(cell, scanner.line, j)) return false;
        isEmpty &&= !isFilled(cell);
      }
    }
    if (isQuoted && bytes[at++] !== QUOTE) return false;
    if (j === last) break;
    if (bytes[at] !== delimiter && !(delimiter === SPACE && bytes[at] === TAB)) return false;
    at = (at + 1) | 0;
  }
  while (bytes[at] === SPACE || bytes[at] === TAB || bytes[at] === delimiter) at++;
  if (isEmpty || (bytes[at] !== LF && bytes[at] !== CR)) return false;
  scanner.at = at;
  scanner.skipLine();
  return true;
}

/** As `readDecimal`, for up to nine digits and no exponent. Both operands of the division are exact, so it rounds once. */
function readShortDecimal(bytes: Buffer, start: number, out: Float64Array, k: number, point: number): number {
  const minuses = +(bytes[start] === MINUS);
  const first = (start + minuses) | 0;
  let at = first;
  let digits = 0;
  let fraction = 0;
  for (; ; at = (at + 1) | 0) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 < 10) digits = (Math.imul(digits, 10) + digit) | 0;
    else if (bytes[at] === point && fraction === 0) fraction = at + 1;
    else break;
  }
  const count = fraction === 0 ? at - first : at - first - 1;
  if (count < 1 || count > 9) return -1;
  out[k] = digits / DIVISORS[10 * minuses + (fraction === 0 ? 0 : at - fraction)];
  return at;
}

/** Whether a cell is NA or NaN, in any case. */
function isNotAvailable(bytes: Buffer, start: number, end: number): boolean {
  if (end - start < 2 || end - start > 3) return false;
  for (let at = start; at < end; at++) if ((bytes[at] | 32) !== 'nan'.charCodeAt(at - start)) return false;
  return true;
}
