import { LanewiseError } from './errors.ts';
import { transposed } from './matrix-views.ts';
import { formatShape, type Shape } from './shape.ts';
import { lastPosition, layout, type Strided } from './strided.ts';

/**
 * Which elements of a container a view shows: its (i, j) is the container's
 * (`positionOf(row, i, j)`, `positionOf(col, i, j)`). The two maps are descriptors without memory, so that every way of
 * viewing dense storage serves here too. A vector is one row.
 */
export interface Window extends Shape {
  readonly row: Strided;
  readonly col: Strided;
}

const NOTHING = {
  dtype: 'int32',
  memory: { data: new Int32Array(0), size: 0, growable: false },
} as const;

/** All of a container of `shape`. */
export function wholeWindow(shape: Shape): Window {
  return windowOf(layout(NOTHING, shape, 0, 1, 0), layout(NOTHING, shape, 0, 0, 1));
}

/** What `view` shows of `window`. */
export function narrowed({ row, col }: Window, view: (storage: Strided) => Strided): Window {
  return windowOf(view(row), view(col));
}

/** Whether `window` shows all of a container of `shape`, as it is. */
export function isWholeWindow({ rows, cols, row, col }: Window, shape: Shape): boolean {
  const stepsDown = rows <= 1 || (row.rowStride === 1 && col.rowStride === 0);
  const stepsAcross = cols <= 1 || (row.colStride === 0 && col.colStride === 1);
  const isAtCorner = row.offset === 0 && col.offset === 0;
  return rows === shape.rows && cols === shape.cols && isAtCorner && stepsDown && stepsAcross;
}

/** Whether `window` shows all of a matrix of `shape`, transposed. */
export function isTransposingWindow(window: Window, shape: Shape): boolean {
  return window.rank === 2 && isWholeWindow(narrowed(window, transposed), shape);
}

/** Checks that a container, now of `shape`, still has all that `window` shows. */
export function requireShown(caller: string, { rows, cols, row, col }: Window, shape: Shape): void {
  if (rows * cols === 0 || (lastPosition(row) < shape.rows && lastPosition(col) < shape.cols)) return;
  const detail = `a view extends past a container that has shrunk to ${formatShape(shape)}. Take the view again.`;
  throw new LanewiseError('BOUNDS', caller, detail);
}

function windowOf(row: Strided, col: Strided): Window {
  return { rank: row.rank, rows: row.rows, cols: row.cols, row, col };
}

/**
 * The indices in `window` from which a write counts. A step of 0 shows an element many times, and the last of them
 * counts, even if it is a structural zero.
 */
export function firstWritten({ rows, cols, row, col }: Window): readonly [i: number, j: number] {
  return [
    row.rowStride === 0 && col.rowStride === 0 ? rows - 1 : 0,
    row.colStride === 0 && col.colStride === 0 ? cols - 1 : 0,
  ];
}
