// The fast path, which reads nearly every line of a large file. It raises no errors: it stops before any unusual
// line, and leaves that to `Body`.
import type { Coordinates } from '../../sparse/triplets.ts';
import { MINUS, readDecimal, readDigits } from '../text/digits.ts';
import type { NumberList } from '../text/number-list.ts';
import { CR, LF, type Scanner } from '../text/scanner.ts';
import type { Header } from './header.ts';

const SPACE = 32;
const TAB = 9;
const SCRATCH = new Int32Array(1);

/**
 * Reads entries until `values` has `limit`, which must be within the arrays' capacity. In a file with a symmetry,
 * `side` is 1 if the entries are below the diagonal, -1 if they are above it, and 0 while that is not known.
 */
export function readRegularLines(
  scanner: Scanner,
  header: Header,
  { rows, cols }: Coordinates,
  values: NumberList,
  limit: number,
  side: number,
): void {
  const { bytes, view } = scanner;
  const { first, second = first } = values;
  const { rows: rowCount, cols: colCount } = header.shape;
  const { isCoordinate } = header;
  const hasRow = isCoordinate && header.rank === 2;
  const hasSide = isCoordinate && header.symmetry !== 'general';
  const isAnyDiagonal = header.symmetry === 'symmetric';
  const isPattern = header.kind === 'pattern';
  const isInteger = header.kind === 'integer';
  const isComplex = header.kind === 'complex';
  let next = scanner.at;
  let k = values.length;
  for (; k < limit && next < bytes.length; k++) {
    let at = pastBlanks(bytes, next);
    let row = 0;
    if (hasRow) {
      at = readDigits(bytes, at, rows, k);
      if (at < 0) break;
      row = --rows[k];
      if (row >>> 0 >= rowCount) break;
      at = pastBlanks(bytes, at);
    }
    if (isCoordinate) {
      at = readDigits(bytes, at, cols, k);
      if (at < 0 || bytes[at] > SPACE) break;
      const col = --cols[k];
      if (col >>> 0 >= colCount) break;
      if (hasSide && (row === col ? !isAnyDiagonal : Math.imul(row - col, side) <= 0)) break;
      at = pastBlanks(bytes, at);
    }

    if (isPattern) {
      first[k] = 1;
    } else if (isInteger) {
      const minuses = +(bytes[at] === MINUS);
      at = readDigits(bytes, at + minuses, SCRATCH, 0);
      first[k] = Math.imul(1 - 2 * minuses, SCRATCH[0]);
    } else {
      at = readDecimal(bytes, view, at, first, k);
      if (isComplex) {
        if (at < 0 || bytes[at] > SPACE) break;
        at = readDecimal(bytes, view, pastBlanks(bytes, at), second, k);
      }
    }
    if (at < 0) break;

    at = pastBlanks(bytes, at);
    if (bytes[at] === CR && at + 1 < bytes.length && bytes[at + 1] === LF) at++;
    if (bytes[at] !== LF && bytes[at] !== CR) break;
    next = at + 1;
  }
  scanner.at = next;
  scanner.line += k - values.length;
  values.length = k;
}

function pastBlanks(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] === SPACE || bytes[at] === TAB) at = (at + 1) | 0;
  return at;
}
