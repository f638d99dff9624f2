// Writes into a structured matrix, each of which is checked in full before anything changes.

import { bandOf, clearBand, copyBand, isStoredAt, slotsOf } from '../core/bands.ts';
import { type Compressed, compressed, findEntry } from '../core/compressed.ts';
import { widthOf } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { positionOf } from '../core/matrix-views.ts';
import { overlaps } from '../core/overlap.ts';
import { requireElementLimit } from '../core/sizes.ts';
import { isNonDense } from '../core/store.ts';
import { firstPosition, lastPosition, type Parts, partsOf, type Strided } from '../core/strided.ts';
import { isMirrored, nonzeroDiagonals, type Structured, storedAt } from '../core/structured.ts';
import { firstWritten, isWholeWindow, type Window } from '../core/window.ts';
import { evaluateFused } from '../fusion/evaluate.ts';
import { arrayNode } from '../graph/node.ts';
import { newValues, numericPartsOf } from '../sparse/values.ts';

/** The position of a sparse source's structural zeros. */
const ABSENT = -1;

type Source = Strided | Compressed;

/** As `Store.write`. */
export function writeWindow(caller: string, a: Structured, window: Window, given: Source): void {
  requireElementLimit(caller, valuesOf(given));
  const source = apartFrom(caller, a, given);
  requireFit(caller, a, window, source);
  if (!isNonDense(source) && isWholeWindow(window, a)) {
    copyBand(a, bandOf(source));
    return;
  }
  if (isNonDense(source)) clearWindow(caller, a, window);
  const values = partsOf(valuesOf(source));
  const [firstRow, firstCol] = firstWritten(window);
  forEachValue(source, (i, j, at) => {
    if (i >= firstRow && j >= firstCol)
      put(a, positionOf(window.row, i, j), positionOf(window.col, i, j), values, at);
  });
}

/** Stores element 0 of `value` at (i, j). */
export function writeOne(caller: string, a: Structured, i: number, j: number, value: Strided): void {
  requireHeld(caller, a, i, j, numericPartsOf(value), 0);
  put(a, i, j, partsOf(value), 0);
}

/** Calls `visit` with the indices of each element that `source` stores, and with its position. */
export function forEachValue(source: Source, visit: (i: number, j: number, at: number) => void): void {
  if (!isNonDense(source)) {
    for (let i = 0; i < source.rows; i++)
      for (let j = 0; j < source.cols; j++) visit(i, j, positionOf(source, i, j));
    return;
  }
  const { indptr, indices, order } = source;
  for (let outer = 0; outer < indptr.length - 1; outer++) {
    for (let entry = indptr[outer]; entry < indptr[outer + 1]; entry++) {
      if (order === 'row-major') visit(outer, indices[entry], entry);
      else visit(indices[entry], outer, entry);
    }
  }
}

/** The storage in which the positions of {@link forEachValue} count. */
function valuesOf(source: Source): Strided {
  return isNonDense(source) ? source.values : source;
}

/** The lowest and the highest diagonal that hold anything but zeros, with the main one between them. */
export function occupiedBy(caller: string, source: Source): readonly [low: number, high: number] {
  requireElementLimit(caller, valuesOf(source));
  const [values, width] = [numericPartsOf(valuesOf(source)), widthOf(source.dtype)];
  let [low, high] = [0, 0];
  forEachValue(source, (i, j, at) => {
    if ((j - i >= low && j - i <= high) || equalsReal(values, width, at, 0)) return;
    low = Math.min(low, j - i);
    high = Math.max(high, j - i);
  });
  return [low, high];
}

function apartFrom(caller: string, a: Structured, source: Source): Source {
  if (!overlaps(slotsOf(a), valuesOf(source))) return source;
  const copy = evaluateFused(caller, arrayNode(valuesOf(source)));
  return isNonDense(source) ? compressed(source, copy) : copy;
}

function requireFit(caller: string, a: Structured, window: Window, source: Source): void {
  const [values, width] = [numericPartsOf(valuesOf(source)), widthOf(a.dtype)];
  /** Where the source has its value for element (row, col) of `a`, if the window shows that. */
  const find = (row: number, col: number): number | undefined =>
    atShown(window, row, col, (i, j) =>
      isNonDense(source) ? findEntry(source, i, j) : positionOf(source, i, j),
    );

  forEachValue(source, (i, j, at) => {
    const row = positionOf(window.row, i, j);
    const col = positionOf(window.col, i, j);
    requireHeld(caller, a, row, col, values, at);
    const opposite = isMirrored(a) && row !== col ? find(col, row) : undefined;
    if (opposite === undefined) return;
    const sign = a.rest === 'hermitian' ? -1 : 1;
    const isImage =
      opposite === ABSENT
        ? equalsReal(values, width, at, 0)
        : isSame(values[width * at], values[width * opposite]) &&
          (width === 1 || isSame(values[2 * at + 1], sign * values[2 * opposite + 1]));
    if (isImage) return;
    const adaptor = a.rest === 'hermitian' ? 'asHermitian' : 'asSymmetric';
    const detail = `the values for (${row}, ${col}) and (${col}, ${row}) are not ${a.rest}. To take one triangle of a dense matrix, use ${adaptor}.`;
    throw new LanewiseError('STRUCTURE', caller, detail);
  });
  if (a.rest !== 'unit' || !isNonDense(source)) return;
  const [first, end] = rowsCrossed(a, window);
  for (let i = first; i < end; i++) if (find(i, i) === ABSENT) throw notStored(caller, a, i, i);
}

/** Checks that element (i, j) of `a` can take the value at position `at`. */
function requireHeld(caller: string, a: Structured, i: number, j: number, values: Parts, at: number): void {
  const width = widthOf(a.dtype);
  if (!isStoredAt(a, i, j) && !(isMirrored(a) && isStoredAt(a, j, i))) {
    if (!equalsReal(values, width, at, Number(i === j && a.rest === 'unit')))
      throw notStored(caller, a, i, j);
  } else if (i === j && a.rest === 'hermitian' && width === 2) {
    // Arithmetic on a NaN spreads it to both parts.
    if (values[2 * at + 1] === 0 || Number.isNaN(values[2 * at])) return;
    throw new LanewiseError('STRUCTURE', caller, `element (${i}, ${i}) of a hermitian matrix must be real.`);
  }
}

function notStored(caller: string, a: Structured, i: number, j: number): LanewiseError {
  const isOne = i === j && a.rest === 'unit';
  const where = isOne ? 'on a unit diagonal' : 'outside the stored triangle or band';
  const detail = `element (${i}, ${j}) is ${where}, so it can only be ${Number(isOne)}. For other values use a Matrix.`;
  return new LanewiseError('STRUCTURE', caller, detail);
}

function put(a: Structured, i: number, j: number, values: Parts, at: number): void {
  const isDirect = isStoredAt(a, i, j);
  if (!isDirect && !(isMirrored(a) && isStoredAt(a, j, i))) return;
  const [out, width] = [partsOf(a), widthOf(a.dtype)];
  const to = width * (isDirect ? storedAt(a, i, j) : storedAt(a, j, i));
  out[to] = values[width * at];
  if (width === 2)
    out[to + 1] = isDirect || a.rest !== 'hermitian' ? values[2 * at + 1] : -values[2 * at + 1];
}

/** Iterates over the window or through the part of the band that it crosses, whichever is smaller. */
function clearWindow(caller: string, a: Structured, window: Window): void {
  if (isWholeWindow(window, a)) {
    clearBand(a);
    return;
  }
  const zero = partsOf(newValues(caller, a.dtype, 1));
  const [low, high] = nonzeroDiagonals(a);
  const [first, end] = rowsCrossed(a, window);
  if (window.rows * window.cols <= (end - first) * (high - low + 1)) {
    forEachValue(window.row, (i, j, row) => put(a, row, positionOf(window.col, i, j), zero, 0));
    return;
  }
  for (let i = first; i < end; i++) {
    for (let j = Math.max(i + low, 0); j <= Math.min(i + high, a.cols - 1); j++) {
      if (atShown(window, i, j, Number) !== undefined) put(a, i, j, zero, 0);
    }
  }
}

/** The first row in which `window` may show more than structural zeros, and the one after the last. */
function rowsCrossed(a: Structured, { rows, cols, row, col }: Window): readonly [first: number, end: number] {
  if (rows === 0 || cols === 0) return [0, 0];
  const [low, high] = nonzeroDiagonals(a);
  const first = Math.max(firstPosition(row), firstPosition(col) - high);
  return [first, Math.max(first, Math.min(lastPosition(row), lastPosition(col) - low) + 1)];
}

/** `use` of the indices at which `window` shows element (row, col), if it does. */
function atShown(
  window: Window,
  row: number,
  col: number,
  use: (i: number, j: number) => number,
): number | undefined {
  const down = row - window.row.offset;
  const across = col - window.col.offset;
  const i = stepsTo(down, across, window.rows, window.row.rowStride, window.col.rowStride);
  const j = stepsTo(down, across, window.cols, window.row.colStride, window.col.colStride);
  const isShown =
    i >= 0 && j >= 0 && positionOf(window.row, i, j) === row && positionOf(window.col, i, j) === col;
  return isShown ? use(i, j) : undefined;
}

/** The index along one axis of a window that covers a distance, or -1. Two axes never move the same coordinate. */
function stepsTo(down: number, across: number, extent: number, rowStep: number, colStep: number): number {
  if (extent <= 1 || (rowStep === 0 && colStep === 0)) return extent - 1;
  const steps = rowStep === 0 ? across / colStep : down / rowStep;
  return Number.isInteger(steps) && steps < extent ? steps : -1;
}

/** Whether the element at position `at` is `real`. */
export function equalsReal(values: Parts, width: number, at: number, real: number): boolean {
  return Number(values[width * at]) === real && (width === 1 || values[2 * at + 1] === 0);
}

function isSame(x: number, y: number): boolean {
  return x === y || Object.is(x, y);
}
