// Unions and intersections of patterns that have one shape and one order.
import { newIndices, type Pattern, patternOf } from '../core/compressed.ts';
import type { Strided } from '../core/strided.ts';
import { partsOf, widthOf } from './values.ts';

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
  let count = 0;
  for (let line = 1, p = 0, q = 0; line < starts.length; line++) {
    const pEnd = a.starts[line];
    const qEnd = b.starts[line];
    while (p < pEnd && q < qEnd) {
      const x = left[p];
      const y = right[q];
      if (isUnion || x === y) indices[count++] = Math.min(x, y);
      p += Number(x <= y);
      q += Number(y <= x);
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

/** Copies the value of each entry of `source` that `target` has too. Both lists of values are contiguous. */
export function copyShared(target: Pattern, out: Strided, source: Pattern, values: Strided): void {
  const [to, from, width] = [partsOf(out), partsOf(values), widthOf(out.dtype)];
  const [wanted, held] = [target.indices, source.indices];
  for (let line = 1; line < target.starts.length; line++) {
    const pEnd = target.starts[line];
    const qEnd = source.starts[line];
    for (let p = target.starts[line - 1], q = source.starts[line - 1]; p < pEnd && q < qEnd; ) {
      const x = wanted[p];
      const y = held[q];
      if (x === y) for (let part = 0; part < width; part++) to[width * p + part] = from[width * q + part];
      p += Number(x <= y);
      q += Number(y <= x);
    }
  }
}
