import type { Compressed } from '../core/compressed.ts';
import type { Strided } from '../core/strided.ts';
import { linesOfEntries } from './reorder.ts';
import { newValues, partsOf } from './values.ts';

/**
 * The sum of the entries in each row of a float matrix, in either order, without sorting them. Each sum is taken in
 * float64 and carries its rounding errors along, so a long row does no harm.
 */
export function sumRows(caller: string, a: Compressed): Strided {
  const rows = a.order === 'row-major' ? linesOfEntries(caller, a) : a.indices;
  const pairs = partsOf(newValues(caller, 'float64', 2 * a.rows));
  accumulate(pairs, rows, partsOf(a.values));
  const out = newValues(caller, a.dtype, a.rows);
  const sums = partsOf(out);
  for (let row = 0; row < a.rows; row++) {
    // Beside an infinite sum the error is NaN.
    const lost = pairs[2 * row + 1];
    sums[row] = pairs[2 * row] + (Number.isFinite(lost) ? lost : 0);
  }
  return out;
}

/** Knuth's two-sum. A row's sum and its error lie side by side, in one line of the cache. */
function accumulate(pairs: Float64Array, rows: Int32Array, values: Float64Array): void {
  for (let k = 0; k < rows.length; k++) {
    const at = 2 * rows[k];
    const before = pairs[at];
    const sum = before + values[k];
    const taken = sum - before;
    pairs[at + 1] += before - (sum - taken) + (values[k] - taken);
    pairs[at] = sum;
  }
}
