// What a view shows of structured or sparse storage, at a cost in proportion to the outer indices and the entries in view.
import {
  type Compressed,
  compressed,
  copyOfIndices,
  findEntry,
  firstAtOrAfter,
  mapIndices,
  newIndices,
  type Pattern,
  patternOf,
  requireIndexable,
  transposedCompressed,
} from '../core/compressed.ts';
import { positionOf } from '../core/matrix-views.ts';
import { Selection } from '../core/selection.ts';
import { matrixShape } from '../core/shape.ts';
import { type NonDense, transposedNonDense } from '../core/store.ts';
import { nonzeroDiagonals, type Structured } from '../core/structured.ts';
import { isWholeWindow, type Window, wholeWindow } from '../core/window.ts';
import { elementCopier } from './elements.ts';
import { inOrder } from './reorder.ts';
import { type Coordinates, coordinatesOf } from './triplets.ts';
import { gathered, newValues } from './values.ts';

/** The entries that `window` shows, in its shape. The whole of sparse storage, or its transpose, is not copied. */
export function entriesIn(caller: string, a: NonDense, window: Window): Compressed {
  if (a.kind === 'compressed' && a.rank === window.rank && isWholeWindow(window, a)) return a;
  requireIndexable(caller, window);
  const { rows, cols, row, col } = window;
  const along = (offset: number, stride: number, count: number): Selection =>
    new Selection(offset, count > 1 ? stride : 1, count);
  let shown: Compressed;
  if ((cols <= 1 || row.colStride === 0) && (rows <= 1 || col.rowStride === 0)) {
    shown = block(caller, a, along(row.offset, row.rowStride, rows), along(col.offset, col.colStride, cols));
  } else if ((cols <= 1 || col.colStride === 0) && (rows <= 1 || row.rowStride === 0)) {
    const [down, across] = [along(col.offset, col.rowStride, rows), along(row.offset, row.colStride, cols)];
    shown = block(caller, transposedNonDense(a), down, across);
  } else {
    shown = alongLine(caller, a, window);
  }
  return window.rank === 1 ? asSparseVector(caller, shown) : shown;
}

/** Every element of structured storage that is not a structural zero, mirror images and a unit diagonal included. */
export function compressStructured(caller: string, a: Structured): Compressed {
  return entriesIn(caller, a, wholeWindow(a));
}

/** A matrix of one row as a vector. */
export function asSparseVector(caller: string, row: Compressed): Compressed {
  const sorted = inOrder(caller, row, 'row-major');
  return compressed({ ...sorted, rank: 1 }, sorted.values);
}

/** The container's indices for each entry of a pattern in the shape of `window`. */
export function coordinatesShown(caller: string, window: Window, pattern: Pattern): Coordinates {
  const { rows, cols } = coordinatesOf(caller, pattern);
  return {
    rows: mapIndices(caller, rows, (i, entry) => positionOf(window.row, i, cols[entry])),
    cols: mapIndices(caller, rows, (i, entry) => positionOf(window.col, i, cols[entry])),
  };
}

function block(caller: string, a: NonDense, rows: Selection, cols: Selection): Compressed {
  if (a.kind === 'structured') return blockOfStructured(caller, a, rows, cols);
  const isAll = ({ start, step, count }: Selection, extent: number): boolean =>
    start === 0 && step === 1 && count === extent;
  if (isAll(rows, a.rows) && isAll(cols, a.cols)) return compressed({ ...a, rank: 2 }, a.values);
  return a.order === 'row-major'
    ? blockOfRows(caller, a, rows, cols)
    : transposedCompressed(blockOfRows(caller, transposedCompressed(a), cols, rows));
}

function blockOfRows(caller: string, a: Compressed, rows: Selection, cols: Selection): Compressed {
  const { start, step, count } = cols;
  const last = start + step * (count - 1);
  const visitRow = (i: number, visit: (index: number, entry: number) => void): void => {
    const outer = rows.start + i * rows.step;
    const from = firstAtOrAfter(a.indices, a.indptr[outer], a.indptr[outer + 1], Math.min(start, last));
    const to = firstAtOrAfter(a.indices, from, a.indptr[outer + 1], Math.max(start, last) + 1);
    if (step === 0) {
      if (from < to) for (let index = 0; index < count; index++) visit(index, from);
      return;
    }
    for (let k = 0; k < to - from; k++) {
      const entry = step > 0 ? from + k : to - 1 - k;
      const index = (a.indices[entry] - start) / step;
      if (Number.isInteger(index)) visit(index, entry);
    }
  };

  const indptr = newIndices(caller, rows.count + 1);
  let total = 0;
  for (let i = 0; i < rows.count && count > 0; i++) {
    visitRow(i, () => total++);
    indptr[i + 1] = total;
  }
  const [indices, sources] = [newIndices(caller, total), newIndices(caller, total)];
  for (let i = 0, position = 0; position < total; i++) {
    visitRow(i, (index, entry) => {
      indices[position] = index;
      sources[position++] = entry;
    });
  }
  const pattern = patternOf(matrixShape(rows.count, count), 'row-major', indptr, indices);
  return compressed(pattern, gathered(caller, a.values, sources));
}

function blockOfStructured(caller: string, a: Structured, rows: Selection, cols: Selection): Compressed {
  const [low, high] = nonzeroDiagonals(a);
  const indptr = newIndices(caller, rows.count + 1);
  const firsts = newIndices(caller, rows.count);
  let total = 0;
  for (let i = 0; i < rows.count; i++) {
    const row = rows.start + i * rows.step;
    const [first, end] = positionsWithin(cols, row + low, row + high);
    firsts[i] = first;
    total += Math.max(end - first, 0);
    indptr[i + 1] = total;
  }
  const indices = newIndices(caller, total);
  const values = newValues(caller, a.dtype, total);
  const copy = elementCopier(a, values);
  for (let i = 0; i < rows.count; i++) {
    for (let entry = indptr[i], j = firsts[i]; entry < indptr[i + 1]; entry++, j++) {
      indices[entry] = j;
      copy(rows.start + i * rows.step, cols.start + j * cols.step, entry);
    }
  }
  return compressed(patternOf(matrixShape(rows.count, cols.count), 'row-major', indptr, indices), values);
}

/** The first position in `selection` whose index is from `low` to `high`, and the one after the last. */
function positionsWithin(
  { start, step, count }: Selection,
  low: number,
  high: number,
): readonly [number, number] {
  if (step === 0) return [0, start >= low && start <= high ? count : 0];
  const [near, far] = step > 0 ? [low, high] : [high, low];
  return [
    Math.max(Math.ceil((near - start) / step), 0),
    Math.min(Math.floor((far - start) / step) + 1, count),
  ];
}

/** A diagonal, or any other line that crosses both rows and columns. */
function alongLine(caller: string, a: NonDense, { cols, row, col }: Window): Compressed {
  const [low, high] = a.kind === 'structured' ? nonzeroDiagonals(a) : [0, 0];
  const [found, sources] = [newIndices(caller, cols), newIndices(caller, cols)];
  let count = 0;
  for (let k = 0; k < cols; k++) {
    const [i, j] = [positionOf(row, 0, k), positionOf(col, 0, k)];
    if (a.kind === 'compressed') sources[count] = findEntry(a, i, j);
    if (a.kind === 'compressed' ? sources[count] >= 0 : j - i >= low && j - i <= high) found[count++] = k;
  }
  const indices = copyOfIndices(caller, found, count);
  const pattern = patternOf(matrixShape(1, cols), 'row-major', Int32Array.of(0, count), indices);
  if (a.kind === 'compressed')
    return compressed(pattern, gathered(caller, a.values, sources.subarray(0, count)));
  const values = newValues(caller, a.dtype, count);
  const copy = elementCopier(a, values);
  for (const [entry, k] of indices.entries()) copy(positionOf(row, 0, k), positionOf(col, 0, k), entry);
  return compressed(pattern, values);
}
