// Unions and intersections of patterns that have one shape and one order.
// Which of two lines is ahead cannot be predicted, so masks of 0 or -1 take the place of branches.
import { newIndices, type Pattern, patternOf } from '../core/compressed.ts';

/** Whether `a` and `b` are known at a glance to have the same entries. */
export function isSamePattern(a: Pattern, b: Pattern): boolean {
  return a.indices === b.indices && a.starts === b.starts && a.order === b.order;
}

/** The entries of either pattern, or of both. Where that is all of one and no more, it is that one. */
export function merged(caller: string, a: Pattern, b: Pattern, keep: 'either' | 'both'): Pattern {
  if (isSamePattern(a, b)) return a;
  const [left, right, isUnion] = [a.indices, b.indices, keep === 'either'];
  const starts = newIndices(caller, a.starts.length);
  const indices = newIndices(
    caller,
    isUnion ? left.length + right.length : Math.min(left.length, right.length),
  );
  const dropsUnmatched = isUnion ? 0 : -1;
  let count = 0;
  for (let line = 1, p = 0, q = 0; line < starts.length; line++) {
    const pEnd = a.starts[line];
    const qEnd = b.starts[line];
    while (p < pEnd && q < qEnd) {
      const gap = left[p] - right[q];
      const isBehind = gap >> 31;
      const isAhead = (0 - gap) >> 31;
      indices[count] = right[q] + (gap & isBehind);
      count += 1 + ((isBehind | isAhead) & dropsUnmatched);
      p += 1 + isAhead;
      q += 1 + isBehind;
    }
    if (isUnion) {
      while (p < pEnd) indices[count++] = left[p++];
      while (q < qEnd) indices[count++] = right[q++];
    }
    p = pEnd;
    q = qEnd;
    starts[line] = count;
  }
  if (count === left.length) return a;
  return count === right.length ? b : patternOf(a, a.order, starts, indices.slice(0, count));
}

/** For each entry of `target`, the same entry of `source`; or where there is none, the number of entries there. */
export function matchEntries(caller: string, target: Pattern, source: Pattern): Int32Array {
  const [wanted, held] = [target.indices, source.indices];
  const missing = held.length;
  const matches = newIndices(caller, wanted.length).fill(missing);
  for (let line = 1; line < target.starts.length; line++) {
    const pEnd = target.starts[line];
    const qEnd = source.starts[line];
    for (let p = target.starts[line - 1], q = source.starts[line - 1]; p < pEnd && q < qEnd; ) {
      const gap = wanted[p] - held[q];
      const isBehind = gap >> 31;
      const isAhead = (0 - gap) >> 31;
      matches[p] = q + ((missing - q) & (isBehind | isAhead));
      p += 1 + isAhead;
      q += 1 + isBehind;
    }
  }
  return matches;
}
