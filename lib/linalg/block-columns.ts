// Block-column triangular storage: a lower triangle as dense panels of columns, each of which starts at the diagonal.
// It takes little over half of a square's memory, and so of the page faults that new memory costs.
import { newStorage } from '../backend/storage.ts';
import type { DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { asRows, part } from '../core/matrix-views.ts';
import { matrixShape, type Shape, vectorShape } from '../core/shape.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { copyInto } from './matrices.ts';
import type { Workspace } from './workspace.ts';

/** There are about this many panels, and the width of all but the last is a multiple of `WIDTH_UNIT`. */
const PANELS = 8;
const WIDTH_UNIT = 64;

/** The lower triangle of a square matrix. Above the diagonal, a panel's elements are unspecified. */
export interface BlockColumns extends Shape {
  readonly dtype: DType;
  /** From left to right. All end at the last row. */
  readonly panels: readonly Strided[];
}

/** A copy of the lower triangle of a square matrix of a float or complex dtype. */
export function blockColumnsOf(workspace: Workspace, a: Strided): BlockColumns {
  const { dtype, rows, cols } = a;
  const width = WIDTH_UNIT * Math.max(1, Math.round(cols / (PANELS * WIDTH_UNIT)));
  const count = Math.ceil(cols / width);
  const stack = workspace.uninitialized(
    dtype,
    count * rows - (width * count * (count - 1)) / 2,
    Math.min(width, cols),
  );
  const panels: Strided[] = [];
  for (let first = 0, top = 0; first < cols; top += rows - first, first += width) {
    const panel = part(stack, top, 0, rows - first, Math.min(width, cols - first));
    copyInto(workspace.caller, panel, part(a, first, first, panel.rows, panel.cols));
    panels.push(panel);
  }
  return { dtype, rank: 2, rows, cols, panels };
}

/** The square at the top of a panel, through which the diagonal runs. */
export function diagonalBlock(panel: Strided): Strided {
  return part(panel, 0, 0, panel.cols);
}

/** The rest of a panel, which for the last has no rows. */
export function belowDiagonalBlock(panel: Strided): Strided {
  return part(panel, panel.cols, 0);
}

/** A new square matrix with the triangle, and zeros above it. */
export function squareOf(caller: string, { dtype, rows, panels }: BlockColumns): Resizable {
  const square = newStorage(caller, dtype, matrixShape(rows, rows));
  const grid = new Grid(square);
  for (const panel of panels) {
    const first = rows - panel.rows;
    const end = first + panel.cols;
    copyInto(caller, part(square, first, first, panel.rows, panel.cols), panel);
    for (let i = first; i + 1 < end; i++) grid.data.fill(0, grid.at(i, i + 1), grid.at(i, end));
  }
  return square;
}

/** A square matrix that has the same diagonal, since each of its rows is that diagonal. */
export function withSameDiagonal(caller: string, { dtype, rows, panels }: BlockColumns): Strided {
  const diagonal = asRows(newStorage(caller, dtype, vectorShape(rows)), rows);
  const to = new Grid(diagonal);
  for (const panel of panels) {
    const from = new Grid(panel);
    for (let j = 0; j < panel.cols; j++) to.set(0, rows - panel.rows + j, from.re(j, j), from.im(j, j));
  }
  return diagonal;
}
