import { isComplex, widthOf } from '../../core/dtype.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { formatShape } from '../../core/shape.ts';
import type { Strided } from '../../core/strided.ts';
import { CHUNK_BYTES } from '../core/byte-stream.ts';
import { formatNumber, quote } from '../core/spelling.ts';
import { denseOf, evaluated, piecesOf } from '../core/writing.ts';
import { headingCell } from './headings.ts';
import { MAX_ROW_BYTES } from './rows.ts';

/** The text of a matrix, or of a vector as one column, in pieces. */
export function matrixText(caller: string, dense: Strided, delimiter: string): Iterable<string> {
  if (dense.rows * dense.cols === 0)
    throw new LanewiseError(
      'SHAPE',
      caller,
      `a table without headings cannot hold ${formatShape(dense)}. Use npy.`,
    );
  const [rows, cols] = dense.rank === 1 ? [dense.cols, 1] : [dense.rows, dense.cols];
  const cells = cellsOf(caller, dense);
  return linesOf(caller, rows, cols, delimiter, (): string => cells.next().value);
}

/** The text of vectors of one length, as columns under their keys, in pieces. */
export function recordText(
  caller: string,
  record: Iterable<readonly [unknown, unknown]>,
  delimiter: string,
): Iterable<string> {
  const columns: Iterator<string>[] = [];
  let rows: number | undefined;
  for (const [key, value] of record) {
    if (typeof key !== 'string' || /(?![\t\n])\p{Cc}|\p{Cs}/u.test(key))
      throw unexpected('ARGUMENT', caller, 'text without control characters for a heading', key);
    const own = `${caller}, column ${quote(key)}`;
    const { storage, isScalar } = evaluated(own, value);
    if (isScalar || storage.rank !== 1 || storage.cols !== (rows ?? storage.cols)) {
      const detail = `expected a vector${rows === undefined ? '' : ` of length ${rows}`}, but got ${isScalar ? 'a scalar' : formatShape(storage)}. An .npz holds arrays of any shapes.`;
      throw new LanewiseError('SHAPE', own, detail);
    }
    rows = storage.cols;
    columns.push(cellsOf(own, denseOf(own, storage), headingCell(key)));
  }
  if (rows === undefined) throw new LanewiseError('SHAPE', caller, 'a table needs at least one column.');
  return linesOf(caller, rows + 1, columns.length, delimiter, (j: number): string => columns[j].next().value);
}

function* linesOf(
  caller: string,
  rows: number,
  cols: number,
  delimiter: string,
  nextCell: (column: number) => string,
): Generator<string> {
  let text = '';
  for (let i = 0; i < rows; i++) {
    const start = text.length;
    for (let j = 0; j < cols; j++) {
      text += nextCell(j) + (j < cols - 1 ? delimiter : '\n');
      if (text.length - start > MAX_ROW_BYTES)
        throw new LanewiseError('LIMIT', caller, `a row takes more than ${MAX_ROW_BYTES} bytes. Use npy.`);
    }
    if (text.length < CHUNK_BYTES && i < rows - 1) continue;
    yield text;
    text = '';
  }
}

/** The text of each element, row after row, after any heading. A complex number is written as Python reads it. */
function* cellsOf(caller: string, dense: Strided, ...heading: string[]): Generator<string> {
  yield* heading;
  for (const piece of piecesOf(caller, dense)) {
    for (let at = 0; at < piece.length; at += widthOf(dense.dtype)) {
      const imaginary = isComplex(dense.dtype) ? `+${cellOf(piece[at + 1])}j`.replace('+-', '-') : '';
      yield cellOf(piece[at]) + imaginary;
    }
  }
}

/** The shortest digits of a large float, padded with zeros, would be read as another integer. */
function cellOf(value: number | bigint): string {
  const isLarge = typeof value === 'number' && Number.isFinite(value) && Math.abs(value) >= 2 ** 53;
  return isLarge ? value.toExponential() : formatNumber(value);
}
