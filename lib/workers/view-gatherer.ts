// Gathers views that use little of their address range, such as a column of a large matrix, into compact copies.

import { newStorage } from '../backend/storage.ts';
import { asMatrix, part, transposed } from '../core/matrix-views.ts';
import { vectorShape } from '../core/shape.ts';
import { firstPosition, lastPosition, layout, type Memory, type Strided } from '../core/strided.ts';
import { isShared } from '../core/typed-array.ts';
import { arrayNode } from '../graph/node.ts';
import { store } from '../plan/evaluate.ts';

/** A view is gathered if its copy is smaller than its address range by at least this factor. */
const MIN_SAVING = 4;
/** Each element may be a cache miss. */
const ELEMENTS_PER_SLICE = 2 ** 13;

/** Gathers the views of one job. A view and its transpose share a copy, as they shared their memory. */
export class ViewGatherer {
  private readonly copies = new Map<Memory['data'], Map<string, Memory>>();

  constructor(private readonly caller: string) {}

  /** The same elements in new memory with narrow gaps; or undefined if that saves too little, or `view` needs no copy. */
  *gathered(view: Strided): Generator<void, Strided | undefined> {
    const { data } = view.memory;
    if (view.rows * view.cols === 0 || isShared(data.buffer)) return undefined;
    const isTransposed =
      view.cols === 1 || (view.rows > 1 && Math.abs(view.rowStride) < Math.abs(view.colStride));
    const source = withoutRepeats(isTransposed ? transposed(view) : asMatrix(view));
    const narrow = withNarrowGaps(source);
    if (MIN_SAVING * rangeLength(narrow) > rangeLength(source)) return undefined;

    const known = this.copies.get(data) ?? new Map<string, Memory>();
    this.copies.set(data, known);
    const key = `${view.dtype} ${source.offset} ${source.rows} ${source.cols} ${source.rowStride} ${source.colStride}`;
    const memory = known.get(key) ?? (yield* this.copy(source, narrow));
    known.set(key, memory);
    const { offset, rowStride, colStride } = isTransposed ? transposed(narrow) : narrow;
    return layout({ dtype: view.dtype, memory }, view, offset, rowStride, colStride);
  }

  private *copy(source: Strided, narrow: Strided): Generator<void, Memory> {
    const { memory } = newStorage(this.caller, source.dtype, vectorShape(rangeLength(narrow)));
    const { rows, cols } = source;
    const height = Math.ceil(ELEMENTS_PER_SLICE / cols);
    for (let top = 0; top < rows; top += height) {
      for (let left = 0; left < cols; left += ELEMENTS_PER_SLICE) {
        const piece = (whole: Strided): Strided =>
          part(whole, top, left, Math.min(height, rows - top), Math.min(ELEMENTS_PER_SLICE, cols - left));
        yield store(this.caller, piece({ ...narrow, memory }), arrayNode(piece(source)));
      }
    }
    return memory;
  }
}

/** With one row or column in the place of equal ones, and a stride of 0 for it. */
function withoutRepeats(a: Strided): Strided {
  const [rows, cols] = [a.rowStride === 0 ? 1 : a.rows, a.colStride === 0 ? 1 : a.cols];
  return layout(a, { rank: 2, rows, cols }, a.offset, rows > 1 ? a.rowStride : 0, cols > 1 ? a.colStride : 0);
}

/**
 * A layout from position 0 on for a matrix that runs along its rows. Directions stay, and so does a gap, though only of
 * one element: the order of a sum, and the kernel of a product, depend on those.
 */
function withNarrowGaps(a: Strided): Strided {
  const colStride = Math.sign(a.colStride) * Math.min(2, Math.abs(a.colStride));
  const isOneStride = a.rowStride === a.cols * a.colStride;
  const rowStride =
    Math.sign(a.rowStride) * (a.cols * Math.max(1, Math.abs(colStride)) + (isOneStride ? 0 : 1));
  return layout(a, a, 0 - firstPosition(layout(a, a, 0, rowStride, colStride)), rowStride, colStride);
}

function rangeLength(a: Strided): number {
  return lastPosition(a) - firstPosition(a) + 1;
}
