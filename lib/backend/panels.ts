// A wide band as dense panels of bounded size, so that work on many columns runs on the dense kernels.
import {
  bandOf,
  blockOfBand,
  clearBand,
  copyBand,
  diagonalCount,
  endOfRow,
  expandBand,
  skewed,
  startOfRow,
} from '../core/bands.ts';
import { DTYPES, type DType, type TypedArray, widthOf } from '../core/dtype.ts';
import { matrixShape } from '../core/shape.ts';
import { layout, type Memory, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { allocate } from './allocate.ts';

/** A panel's height is a whole number of every target's tiles. */
const HEIGHT_UNIT = 24;
const MOST_ROWS = 8 * HEIGHT_UNIT;
const MOST_COLS = 504;
/** Copying into panels pays from this many diagonals, and this many columns on the other side. */
const WIDE = 48;
const MANY_COLUMNS = 12;

/** One panel at a time is unpacked here. */
let workspace: TypedArray | undefined;
const views = new Map<DType, Memory>();

/** A block of a band. One on the diagonal keeps the band's `rest`. */
export interface Panel {
  readonly top: number;
  readonly left: number;
  readonly isDiagonal: boolean;
  readonly block: Structured;
}

/** Whether work on `a` and that many dense columns is quicker by panels. */
export function suitsPanels(a: Structured, columns: number): boolean {
  return columns >= MANY_COLUMNS && diagonalCount(a) >= WIDE;
}

/** The panels that cover a band which runs along rows: strip after strip, each from left to right. */
export function panelsOf(a: Structured): Panel[] {
  // The zeros in a strip's corners are an eighth of the work.
  const height = Math.min(
    MOST_ROWS,
    HEIGHT_UNIT * Math.max(1, Math.round(diagonalCount(a) / 8 / HEIGHT_UNIT)),
  );
  const panels: Panel[] = [];
  for (let top = 0; top < a.rows; top += height) {
    const bottom = Math.min(top + height, a.rows);
    const end = Math.min(a.cols, Math.max(bottom, endOfRow(a, bottom - 1)));
    for (let left = Math.min(top, startOfRow(a, top)), right = left; left < end; left = right) {
      const isDiagonal = left === top;
      right = Math.min(end, isDiagonal ? bottom : left + MOST_COLS, left < top ? top : end);
      const block = blockOfBand(a, top, left, matrixShape(bottom - top, right - left));
      panels.push({ top, left, isDiagonal, block: isDiagonal ? { ...block, rest: a.rest } : block });
    }
  }
  return panels;
}

/** The elements of a panel as a dense matrix, which is valid until the next is unpacked. It may be the band's own. */
export function unpacked({ block }: Panel): Strided {
  const { rows, cols, dtype } = block;
  const isFull = block.low <= 1 - rows && block.high >= cols - 1 && block.rest === 'zero';
  if (isFull && block.rowBend === 0) return skewed(block);
  // An odd multiple of 8 spreads the rows over the cache.
  const dense = layout({ dtype, memory: workspaceFor(dtype) }, block, 0, 8 * (Math.ceil(cols / 8) | 1), 1);
  if (!isFull) clearBand(bandOf(dense));
  expandBand(bandOf(dense), block);
  return dense;
}

/** Stores what {@link unpacked} gave back in its panel. */
export function repack({ block }: Panel, dense: Strided): void {
  if (dense.memory !== block.memory) copyBand(block, bandOf(dense));
}

function workspaceFor(dtype: DType): Memory {
  let memory = views.get(dtype);
  if (memory === undefined) {
    const size = MOST_ROWS * MOST_COLS;
    workspace ??= allocate('matmul', 'complex128', size);
    const data = new DTYPES[dtype].array(workspace.buffer, workspace.byteOffset, widthOf(dtype) * size);
    memory = { data, size, growable: false };
    views.set(dtype, memory);
  }
  return memory;
}
