// Gustavson's A B (SpGEMM): row by row in a dense float64 accumulator. CSC counts as the CSR of the transpose.
import { type Compressed, innerSizeOf, MAX_INDEX, newIndices, type Pattern } from '../../core/compressed.ts';
import { widthOf } from '../../core/dtype.ts';
import { floatsOf, zeroSums } from './sparse-dense.ts';

/** Rows up to this long are sorted by insertion. */
const SHORT_ROW = 32;

/** `Routines.countSparseProduct`. */
export function countSparseProduct(indptr: Int32Array, a: Pattern, b: Pattern): number {
  const marks = newMarks(b);
  const { indptr: indptrOfB, indices: columns } = b;
  let count = 0;
  indptr[0] = 0;
  for (let row = 1; row < indptr.length && count <= MAX_INDEX; row++) {
    for (let entry = a.indptr[row - 1]; entry < a.indptr[row]; entry++) {
      const rowOfB = a.indices[entry];
      for (let k = indptrOfB[rowOfB], end = indptrOfB[rowOfB + 1]; k < end; k++) {
        if (marks[columns[k]] !== row) count++;
        marks[columns[k]] = row;
      }
    }
    indptr[row] = count;
  }
  return count;
}

/** `Routines.fillSparseProduct`. */
export function fillSparseProduct(out: Compressed, a: Compressed, b: Compressed): void {
  const { indptr, indices } = out;
  const { indptr: indptrOfB, indices: columns } = b;
  const [values, scales, x] = [floatsOf(out.values), floatsOf(a.values), floatsOf(b.values)];
  const width = widthOf(out.dtype);
  const marks = newMarks(b);
  const sums = zeroSums(width * marks.length);
  for (let row = 1, count = 0; row < indptr.length; row++) {
    for (let entry = a.indptr[row - 1]; entry < a.indptr[row]; entry++) {
      const rowOfB = a.indices[entry];
      const re = scales[width * entry];
      const im = width === 2 ? scales[2 * entry + 1] : 0;
      for (let k = indptrOfB[rowOfB], end = indptrOfB[rowOfB + 1]; k < end; k++) {
        const column = columns[k];
        if (marks[column] !== row) indices[count++] = column;
        marks[column] = row;
        if (width === 1) {
          sums[column] += re * x[k];
        } else {
          sums[2 * column] += re * x[2 * k] - im * x[2 * k + 1];
          sums[2 * column + 1] += re * x[2 * k + 1] + im * x[2 * k];
        }
      }
    }
    sortRange(indices, indptr[row - 1], count);
    for (let k = indptr[row - 1]; k < count; k++) {
      for (let part = 0; part < width; part++) {
        values[width * k + part] = sums[width * indices[k] + part];
        sums[width * indices[k] + part] = 0;
      }
    }
  }
}

/** For each column, the last row that had an entry there, counted from 1. */
function newMarks(b: Pattern): Int32Array {
  return newIndices('matmul', innerSizeOf(b));
}

function sortRange(indices: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_ROW) {
    indices.subarray(start, end).sort();
    return;
  }
  for (let k = start + 1; k < end; k++) {
    const index = indices[k];
    let at = k;
    for (; at > start && indices[at - 1] > index; at--) indices[at] = indices[at - 1];
    indices[at] = index;
  }
}
