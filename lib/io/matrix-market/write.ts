import type { Compressed } from '../../core/compressed.ts';
import { DTYPES, isComplex, type TypedArray, widthOf } from '../../core/dtype.ts';
import { transposed } from '../../core/matrix-views.ts';
import type { Shape } from '../../core/shape.ts';
import { isNonDense, type NonDense } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import { isMirrored } from '../../core/structured.ts';
import { toCompressed } from '../../dispatch/read.ts';
import { formatNumber } from '../core/spelling.ts';
import { piecesOf } from '../core/writing.ts';
import type { Symmetry } from './header.ts';

/**
 * The text of a Matrix Market file, in pieces: an array for dense storage, and coordinates for any other. A vector is
 * a matrix of one column, since SciPy and MATLAB do not read the format's `vector` object.
 */
export function matrixMarketText(
  caller: string,
  storage: Strided | NonDense,
  comment: string,
): Iterable<string> {
  const remarks =
    comment === '' ? [] : comment.split(/\r\n?|\n/).map((line: string): string => `% ${line}\n`);
  const header = (format: string, values: Strided, symmetry: Symmetry): string =>
    `%%MatrixMarket matrix ${format} ${fieldOf(caller, values)} ${symmetry}\n${remarks.join('')}${sizesOf(storage)}`;
  if (!isNonDense(storage)) return arrayText(caller, header('array', storage, 'general'), storage);
  const entries = toCompressed(caller, storage);
  const symmetry = symmetryOf(storage);
  return coordinateText(caller, header('coordinate', entries.values, symmetry), entries, symmetry);
}

function sizesOf({ rank, rows, cols }: Shape): string {
  return rank === 1 ? `${cols} 1` : `${rows} ${cols}`;
}

/** Only the kind of container decides this. Values that happen to be symmetric do not. */
function symmetryOf(storage: NonDense): Symmetry {
  if (storage.kind === 'compressed' || !isMirrored(storage)) return 'general';
  return storage.rest === 'hermitian' && isComplex(storage.dtype) ? 'hermitian' : 'symmetric';
}

/** SciPy reads `integer` as int64, and has its own field name for larger values. */
function fieldOf(caller: string, values: Strided): string {
  if (isComplex(values.dtype)) return 'complex';
  if (DTYPES[values.dtype].kind === 'float') return 'real';
  if (values.dtype === 'uint64')
    for (const piece of piecesOf(caller, values))
      for (const value of piece) if (value >= 2 ** 63) return 'unsigned-integer';
  return 'integer';
}

function formatElement(parts: TypedArray, at: number, width: number): string {
  return width === 1 ? formatNumber(parts[at]) : `${formatNumber(parts[at])} ${formatNumber(parts[at + 1])}`;
}

function* arrayText(caller: string, header: string, dense: Strided): Generator<string> {
  yield `${header}\n`;
  const width = widthOf(dense.dtype);
  for (const piece of piecesOf(caller, dense.rank === 1 ? dense : transposed(dense))) {
    let text = '';
    for (let at = 0; at < piece.length; at += width) text += `${formatElement(piece, at, width)}\n`;
    yield text;
  }
}

function* coordinateText(
  caller: string,
  header: string,
  entries: Compressed,
  symmetry: Symmetry,
): Generator<string> {
  const { indptr, indices, values } = entries;
  const isRowMajor = entries.rank === 2 && entries.order === 'row-major';
  const isListed = (outer: number, inner: number): boolean =>
    symmetry === 'general' || (isRowMajor ? inner <= outer : inner >= outer);
  let count = 0;
  for (let outer = 0; outer < indptr.length - 1; outer++)
    for (let k = indptr[outer]; k < indptr[outer + 1]; k++) if (isListed(outer, indices[k])) count++;
  yield `${header} ${count}\n`;

  const width = widthOf(values.dtype);
  let [outer, k] = [0, 0];
  for (const piece of piecesOf(caller, values)) {
    let text = '';
    for (let at = 0; at < piece.length; at += width, k++) {
      while (k === indptr[outer + 1]) outer++;
      if (!isListed(outer, indices[k])) continue;
      const coordinates = isRowMajor ? `${outer + 1} ${indices[k] + 1}` : `${indices[k] + 1} ${outer + 1}`;
      text += `${coordinates} ${formatElement(piece, at, width)}\n`;
    }
    yield text;
  }
}
