// Unions and intersections of patterns that have one shape and one order.
// Which of two indices is smaller cannot be predicted, so masks of 0 or -1 replace branches.
import { copyOfIndices, newIndices, type Pattern, patternOf } from '../core/compressed.ts';

/** Whether `a` and `b` share their index arrays. */
export function isSamePattern(a: Pattern, b: Pattern): boolean {
  return a.indices === b.indices && a.indptr === b.indptr && a.order === b.order;
}

/** A pattern, and what {@link matchEntries} gives for some of those that it was made from. */
export interface Merge {
  readonly pattern: Pattern;
  readonly matches?: ReadonlyMap<Pattern, Int32Array>;
}

/** The entries of either pattern, or of both. Where that is all of one and no more, it is that one. */
export function merged(caller: string, a: Pattern, b: Pattern, keep: 'either' | 'both'): Merge {
  if (isSamePattern(a, b)) return { pattern: a };
  const [sizeA, sizeB, isUnion] = [a.indices.length, b.indices.length, keep === 'either'];
  const most = isUnion ? sizeA + sizeB : Math.min(sizeA, sizeB);
  const indptr = newIndices(caller, a.indptr.length);
  const [indices, inA, inB] = [newIndices(caller, most), newIndices(caller, most), newIndices(caller, most)];
  const count = (isUnion ? unite : intersect)(a, b, indptr, indices, inA, inB);
  const matches = new Map([
    [a, inA.subarray(0, count)],
    [b, inB.subarray(0, count)],
  ]);
  const whole = count === sizeA ? a : count === sizeB ? b : undefined;
  return { pattern: whole ?? patternOf(a, a.order, indptr, copyOfIndices(caller, indices, count)), matches };
}

/** Writes a pattern and the matches of its entries, and gives their count. */
type Walk = (
  a: Pattern,
  b: Pattern,
  indptr: Int32Array,
  indices: Int32Array,
  inA: Int32Array,
  inB: Int32Array,
) => number;

const unite: Walk = (a, b, indptr, indices, inA, inB) => {
  const [left, right] = [a.indices, b.indices];
  const [notInA, notInB] = [left.length | 0, right.length | 0];
  let count = 0;
  for (let outer = 1, p = 0, q = 0; outer < indptr.length; outer++) {
    const pEnd = a.indptr[outer];
    const qEnd = b.indptr[outer];
    for (; p < pEnd && q < qEnd; count++) {
      const gap = (left[p] - right[q]) | 0;
      const isBehind = gap >> 31;
      const isAhead = (0 - gap) >> 31;
      indices[count] = right[q] + (gap & isBehind);
      inA[count] = p + ((notInA - p) & isAhead);
      inB[count] = q + ((notInB - q) & isBehind);
      p = (p + 1 + isAhead) | 0;
      q = (q + 1 + isBehind) | 0;
    }
    for (; p < pEnd; p++, count++) {
      indices[count] = left[p];
      inA[count] = p;
      inB[count] = notInB;
    }
    for (; q < qEnd; q++, count++) {
      indices[count] = right[q];
      inA[count] = notInA;
      inB[count] = q;
    }
    indptr[outer] = count;
  }
  return count;
};

const intersect: Walk = (a, b, indptr, indices, inA, inB) => {
  const [left, right] = [a.indices, b.indices];
  let count = 0;
  for (let outer = 1; outer < indptr.length; outer++) {
    const pEnd = a.indptr[outer];
    const qEnd = b.indptr[outer];
    for (let p = a.indptr[outer - 1], q = b.indptr[outer - 1]; p < pEnd && q < qEnd; ) {
      const gap = (left[p] - right[q]) | 0;
      const isBehind = gap >> 31;
      const isAhead = (0 - gap) >> 31;
      indices[count] = left[p];
      inA[count] = p;
      inB[count] = q;
      count += 1 + (isBehind | isAhead);
      p = (p + 1 + isAhead) | 0;
      q = (q + 1 + isBehind) | 0;
    }
    indptr[outer] = count;
  }
  return count;
};

/** For each entry of `target`, the same entry of `source`; or where there is none, the number of entries there. */
export function matchEntries(caller: string, target: Pattern, source: Pattern): Int32Array {
  const [wanted, held] = [target.indices, source.indices];
  const missing = held.length;
  const matches = newIndices(caller, wanted.length).fill(missing);
  for (let outer = 1; outer < target.indptr.length; outer++) {
    const pEnd = target.indptr[outer];
    const qEnd = source.indptr[outer];
    for (let p = target.indptr[outer - 1], q = source.indptr[outer - 1]; p < pEnd && q < qEnd; ) {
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
