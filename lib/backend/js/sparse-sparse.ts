// Gustavson's product of two sparse matrices: each line is summed in a dense array, in float64 whatever the dtype.
import { type Compressed, lineLength, MAX_INDEX, newIndices, type Pattern } from '../../core/compressed.ts';
import { widthOf } from '../../core/dtype.ts';
import { floatsOf, zeroSums } from './sparse-dense.ts';

/** Lines up to this long are sorted by insertion. */
const SHORT_LINE = 32;

/** `Routines.countSparseProduct`. */
export function countSparseProduct(starts: Int32Array, weights: Pattern, terms: Pattern): number {
  const marks = newMarks(terms);
  const { starts: termStarts, indices: places } = terms;
  let count = 0;
  starts[0] = 0;
  for (let line = 1; line < starts.length && count <= MAX_INDEX; line++) {
    for (let w = weights.starts[line - 1]; w < weights.starts[line]; w++) {
      const term = weights.indices[w];
      for (let k = termStarts[term], end = termStarts[term + 1]; k < end; k++) {
        if (marks[places[k]] !== line) count++;
        marks[places[k]] = line;
      }
    }
    starts[line] = count;
  }
  return count;
}

/** `Routines.fillSparseProduct`. */
export function fillSparseProduct(out: Compressed, weights: Compressed, terms: Compressed): void {
  const { starts, indices } = out;
  const { starts: termStarts, indices: places } = terms;
  const [values, scales, x] = [floatsOf(out.values), floatsOf(weights.values), floatsOf(terms.values)];
  const width = widthOf(out.dtype);
  const marks = newMarks(terms);
  const sums = zeroSums(width * marks.length);
  for (let line = 1, count = 0; line < starts.length; line++) {
    for (let w = weights.starts[line - 1]; w < weights.starts[line]; w++) {
      const term = weights.indices[w];
      const re = scales[width * w];
      const im = width === 2 ? scales[2 * w + 1] : 0;
      for (let k = termStarts[term], end = termStarts[term + 1]; k < end; k++) {
        const place = places[k];
        if (marks[place] !== line) indices[count++] = place;
        marks[place] = line;
        if (width === 1) {
          sums[place] += re * x[k];
        } else {
          sums[2 * place] += re * x[2 * k] - im * x[2 * k + 1];
          sums[2 * place + 1] += re * x[2 * k + 1] + im * x[2 * k];
        }
      }
    }
    sortRange(indices, starts[line - 1], count);
    for (let k = starts[line - 1]; k < count; k++) {
      for (let part = 0; part < width; part++) {
        values[width * k + part] = sums[width * indices[k] + part];
        sums[width * indices[k] + part] = 0;
      }
    }
  }
}

/** For each place in a line, the last line that had an entry there, counted from 1. */
function newMarks(terms: Pattern): Int32Array {
  return newIndices('matmul', lineLength(terms));
}

function sortRange(indices: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_LINE) {
    indices.subarray(start, end).sort();
    return;
  }
  for (let k = start + 1; k < end; k++) {
    const index = indices[k];
    let place = k;
    for (; place > start && indices[place - 1] > index; place--) indices[place] = indices[place - 1];
    indices[place] = index;
  }
}
