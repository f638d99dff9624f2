// The band storage in which LU and Cholesky work (LAPACK's gbtrf and pbtrf), and its 1-norm (langb, lanhb).
import { newBand } from '../backend/new-band.ts';
import { expandBand, skewed, within } from '../core/bands.ts';
import type { DType } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import { matrixShape } from '../core/shape.ts';
import { requireDenseSize } from '../core/sizes.ts';
import { footprintOf, isNonDense, type NonDense } from '../core/store.ts';
import type { Strided } from '../core/strided.ts';
import { nonzeroDiagonals, type Structured } from '../core/structured.ts';
import { scatter } from '../sparse/dense.ts';
import { forEachValue } from '../structured/writes.ts';
import { withSlotsIn } from './band-substitution.ts';

/**
 * A square structured or sparse matrix as the band that `luBand` or `choleskyBand` overwrites. It is undefined for any
 * other matrix, and for one so wide that the dense factorization is quicker.
 */
export function workingBand(
  caller: string,
  a: Strided | NonDense,
  dtype: DType,
  purpose: 'lu' | 'cholesky',
): Structured | undefined {
  if (!isNonDense(a) || a.rows !== a.cols) return undefined;
  const [low, top] = reachOfStored(a);
  // A sparse matrix is copied whole, though Cholesky reads only its lower half.
  const high = purpose === 'lu' ? top - low : a.kind === 'compressed' ? top : 0;
  if (2 * (high - low + 1) > a.rows) return undefined;
  requireDenseSize(caller, matrixShape(a.rows, high - low + 1), footprintOf(a).cols);
  const band = newBand(caller, { low, high, rest: 'zero', order: 'column-major' }, a, a.dtype);
  if (a.kind === 'compressed') scatter(skewed(band), a);
  else expandBand(band, a);
  return withSlotsIn(caller, purpose === 'lu' ? band : within(band, { low, high: 0, rest: 'zero' }), dtype);
}

/** The largest column sum of magnitudes. A hermitian matrix is given by its lower half. */
export function norm1OfBand(band: Structured, isHermitian: boolean): number {
  const grid = new Grid(skewed(band));
  const { data, down, across, isComplex } = grid;
  const { rows, low, high } = band;
  let norm = 0;
  for (let j = 0; j < rows; j++) {
    const pivot = grid.at(j, j);
    let sum = isComplex && !isHermitian ? grid.abs(j, j) : Math.abs(data[pivot]);
    for (let k = Math.min(-low, rows - 1 - j); k > 0; k--)
      sum += isComplex ? grid.abs(j + k, j) : Math.abs(data[pivot + k * down]);
    // Above the diagonal, a hermitian column is the start of a row.
    for (let k = Math.min(isHermitian ? -low : high, j); k > 0; k--) {
      if (isComplex) sum += isHermitian ? grid.abs(j, j - k) : grid.abs(j - k, j);
      else sum += Math.abs(data[pivot - k * (isHermitian ? across : down)]);
    }
    norm = Math.max(norm, sum);
  }
  return norm;
}

/** The lowest and the highest diagonal that may hold nonzeros, with the main one between them. */
function reachOfStored(a: NonDense): readonly [low: number, high: number] {
  let [low, high] = a.kind === 'structured' ? nonzeroDiagonals(a) : [0, 0];
  if (a.kind === 'compressed') {
    forEachValue(a, (i, j) => {
      low = Math.min(low, j - i);
      high = Math.max(high, j - i);
    });
  }
  return [Math.min(low, 0), Math.max(high, 0)];
}
