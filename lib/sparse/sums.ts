import type { Compressed } from '../core/compressed.ts';
import { type Parts, partsOf, type Strided } from '../core/strided.ts';
import { newValues } from './values.ts';

/**
 * The sum of the entries in each row of a float matrix, in either order, without sorting them. Each sum is taken in
 * float64 and is compensated, so its error does not grow with the length of the row.
 */
export function sumRows(caller: string, a: Compressed): Strided {
  const out = newValues(caller, a.dtype, a.rows);
  const [sums, values] = [partsOf(out), partsOf(a.values)];
  if (a.order === 'row-major') sumAlong(sums, a.indptr, values);
  else sumAcross(sums, a.indices, values, partsOf(newValues(caller, 'float64', 2 * a.rows)));
  return out;
}

function sumAlong(sums: Parts, indptr: Int32Array, values: Parts): void {
  for (let row = 0, k = 0; row < sums.length; row++) {
    let sum = 0;
    let lost = 0;
    for (const end = indptr[row + 1]; k < end; k++) {
      lost += lostInAdding(sum, values[k]);
      sum += values[k];
    }
    sums[row] = corrected(sum, lost);
  }
}

/** A row's sum and its error are adjacent in `pairs`, in one cache line. */
function sumAcross(sums: Parts, rows: Int32Array, values: Parts, pairs: Parts): void {
  for (let k = 0; k < rows.length; k++) {
    const at = 2 * rows[k];
    const sum = pairs[at];
    const value = values[k];
    pairs[at + 1] += lostInAdding(sum, value);
    pairs[at] = sum + value;
  }
  for (let row = 0; row < sums.length; row++) sums[row] = corrected(pairs[2 * row], pairs[2 * row + 1]);
}

/** Knuth's two-sum. */
function lostInAdding(a: number, b: number): number {
  const sum = a + b;
  const taken = sum - a;
  return a - (sum - taken) + (b - taken);
}

/** The error of an infinite sum is NaN. */
function corrected(sum: number, lost: number): number {
  return Number.isFinite(lost) ? sum + lost : sum;
}
