// Splits a call along one extent, as the `split` of its record says, so that each piece fits the staging area.
import { DTYPES } from '../../core/dtype.ts';
import { part } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { stagedBytes, stagingLimit } from './staging.ts';

/** A piece of this size is still in the cache when its kernel runs. */
const CACHED_BYTES = 2 ** 16;

/** How the results of the pieces give that of the call. The last three stop at a result that is not -1. */
type Combination = 'sum' | 'max' | 'firstIndex' | 'lastIndex' | 'firstFailure';

/** Calls `run` on pieces of at most `most`, each of which also takes in `overlap` of the next. */
export function inPieces(
  extent: number,
  most: number,
  run: (start: number, length: number) => number,
  combination: Combination = 'sum',
  overlap = 0,
): number {
  if (extent <= most) return run(0, extent);
  let result = combination === 'sum' ? 0 : combination === 'max' ? -Infinity : -1;
  for (let done = 0; done < extent; done += most) {
    const length = Math.min(most + overlap, extent - done);
    const start = combination === 'lastIndex' ? extent - done - length : done;
    const own = run(start, length);
    if (combination === 'sum') result += own;
    else if (combination === 'max') result = Math.max(result, own);
    else if (own >= 0) return combination === 'firstFailure' ? own : start + own;
  }
  return result;
}

/** The length of the pieces of a vector that stay in the cache. */
export function cachedLength({ dtype }: Strided): number {
  return Math.floor(Math.min(CACHED_BYTES, stagingLimit.bytes / 4) / DTYPES[dtype].bytes);
}

/** The length of the pieces of operands that together fill at most half of the staging area, or 1. */
export function stagedLength(operands: readonly (Strided | undefined)[], extent: number): number {
  return Math.max(1, Math.floor((extent * stagingLimit.bytes) / 2 / stagedBytes(operands)));
}

/** `length` rows from `start` on. */
export function someRows(a: Strided, start: number, length: number): Strided {
  return part(a, start, 0, length);
}

/** `length` columns from `start` on. */
export function someColumns(a: Strided, start: number, length: number): Strided {
  return part(a, 0, start, a.rows, length);
}
