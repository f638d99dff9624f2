// Dense storage that is known to be nearly all zeros, as an identity matrix is, and so can be read as sparse.
import {
  type Compressed,
  compressed,
  copyOfIndices,
  newIndices,
  patternOf,
  requireIndexable,
} from '../core/compressed.ts';
import { positionOf } from '../core/matrix-views.ts';
import { type Memory, readElement, type Strided } from '../core/strided.ts';
import { isZero } from '../core/value.ts';
import { gathered } from './values.ts';

const soleElements = new WeakMap<Memory, number>();

/** Notes that `memory`, which nothing will write again, holds zeros everywhere but at `position`. */
export function markSoleElement(memory: Memory, position: number): void {
  soleElements.set(memory, position);
}

/** Live storage as sparse rows, if its zeros are known without reading it. */
export function knownSparse(caller: string, dense: Strided): Compressed | undefined {
  const { rows, cols, rowStride, colStride } = dense;
  const isConstant = rowStride === 0 && colStride === 0 && rows * cols > 1;
  const sole = isConstant && isZero(readElement(dense, dense.offset)) ? -1 : soleElements.get(dense.memory);
  if (sole === undefined || (sole >= 0 && colStride === 0)) return undefined;
  requireIndexable(caller, dense);
  const [indptr, found] = [newIndices(caller, rows + 1), newIndices(caller, rows)];
  for (let i = 0, count = 0; i < rows && sole >= 0; i++) {
    const j = (sole - positionOf(dense, i, 0)) / colStride;
    if (Number.isInteger(j) && j >= 0 && j < cols) found[count++] = j;
    indptr[i + 1] = count;
  }
  const indices = copyOfIndices(caller, found, indptr[rows]);
  const element = { ...dense, rank: 1, rows: 1, cols: 1, offset: Math.max(sole, 0), colStride: 1 } as const;
  const values = gathered(caller, element, newIndices(caller, indices.length));
  return compressed(patternOf(dense, 'row-major', indptr, indices), values);
}
