// The random sparse matrices that are timed: where their entries are.
import { type Pattern, uniform } from '#harness';

/** `n` rows, each with the diagonal and random other columns. Their counts are uniform, and add up to `mean` each. */
export function scattered(n: number, mean: number): Pattern {
  return atRandom(n, uniform(Int32Array, n, 3, [0, 2 * mean - 1]));
}

/** As in a social graph, most rows are short and a few are long: one in k has over 2 k entries. */
export function skewed(n: number): Pattern {
  const counts = Int32Array.from(uniform(Float64Array, n, 3, [0, 1]), (share) => Math.min(2 / share, n / 8));
  return atRandom(n, counts);
}

function atRandom(n: number, counts: Int32Array): Pattern {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const columns = uniform(Int32Array, total, 4, [0, n]);
  let used = 0;
  return fromRows(n, (row) => {
    used += counts[row];
    return [...new Set([row, ...columns.subarray(used - counts[row], used)])].sort((a, b) => a - b);
  });
}

function fromRows(n: number, columnsOf: (row: number) => readonly number[]): Pattern {
  const indptr = new Int32Array(n + 1);
  const indices: number[] = [];
  for (let row = 0; row < n; row++) {
    for (const index of columnsOf(row)) indices.push(index);
    indptr[row + 1] = indices.length;
  }
  return { indptr, indices: Int32Array.from(indices) };
}
