// The random sparse matrices that are timed: where their entries are.
import { type Pattern, uniform } from '#harness';

/** `n` lines, each with the diagonal and random other places. Their counts are uniform, and add up to `mean` each. */
export function scattered(n: number, mean: number): Pattern {
  return atRandom(n, uniform(Int32Array, n, 3, [0, 2 * mean - 1]));
}

/** As in a social graph, most lines are short and a few are long: one in k has over 2 k entries. */
export function skewed(n: number): Pattern {
  const counts = Int32Array.from(uniform(Float64Array, n, 3, [0, 1]), (share) => Math.min(2 / share, n / 8));
  return atRandom(n, counts);
}

function atRandom(n: number, counts: Int32Array): Pattern {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const places = uniform(Int32Array, total, 4, [0, n]);
  let used = 0;
  return fromLines(n, (line) => {
    used += counts[line];
    return [...new Set([line, ...places.subarray(used - counts[line], used)])].sort((a, b) => a - b);
  });
}

function fromLines(n: number, lineAt: (line: number) => readonly number[]): Pattern {
  const starts = new Int32Array(n + 1);
  const indices: number[] = [];
  for (let line = 0; line < n; line++) {
    for (const index of lineAt(line)) indices.push(index);
    starts[line + 1] = indices.length;
  }
  return { starts, indices: Int32Array.from(indices) };
}
