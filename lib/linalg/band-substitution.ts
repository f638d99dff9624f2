// Substitution with one triangle of a structured matrix, without a dense copy: tbsv and tpsv of the BLAS.
import { compactCopy, formatFor, newBand, withUnitStride } from '../backend/new-band.ts';
import { panelsOf, suitsPanels, unpacked } from '../backend/panels.ts';
import { currentBackend } from '../backend/registry.ts';
import { alongRows, expandBand, isStoredAt, runsAlongRows, slotsOf } from '../core/bands.ts';
import { type DType, widthOf } from '../core/dtype.ts';
import { part, transposed } from '../core/matrix-views.ts';
import type { Half } from '../core/storage-format.ts';
import { partsOf, type Strided } from '../core/strided.ts';
import { isMirrored, nonzeroDiagonals, type Structured, storedAt } from '../core/structured.ts';
import { newValues } from '../sparse/values.ts';
import { equalsReal } from '../structured/writes.ts';
import { subtractProduct } from './blocks.ts';
import { copyInto } from './matrices.ts';
import { singular, substitute } from './substitution.ts';

/** One half of a square matrix as a triangle in `dtype`, for reading. Throws `SINGULAR` for a 0 on its diagonal. */
export function invertibleHalf(
  caller: string,
  a: Structured,
  half: Half,
  isUnit: boolean,
  dtype: DType,
): Structured {
  const [low, high] = nonzeroDiagonals(a);
  const rest = isUnit || a.rest === 'unit' ? 'unit' : 'zero';
  const gap = Number(rest === 'unit');
  const diagonals =
    half === 'lower' ? { low: Math.min(low, 0), high: 0 - gap } : { low: gap, high: Math.max(high, 0) };
  let triangle: Structured = { ...a, ...diagonals, rest };
  if (isMirrored(a)) {
    triangle = { ...newBand(caller, formatFor(triangle), a, a.dtype), ...diagonals };
    expandBand(triangle, a);
  }
  const [values, width] = [partsOf(triangle), widthOf(a.dtype)];
  for (let i = 0; rest === 'zero' && i < a.rows; i++) {
    if (!isStoredAt(a, i, i) || equalsReal(values, width, storedAt(triangle, i, i), 0))
      throw singular(caller, i);
  }
  if (a.dtype === dtype) return withUnitStride(caller, triangle);
  return withSlotsIn(caller, compactCopy(caller, triangle), dtype);
}

/** A band in memory of its own, laid out as it is, in `dtype`. It is copied only if it must be. */
export function withSlotsIn(caller: string, a: Structured, dtype: DType): Structured {
  if (a.dtype === dtype) return a;
  const slots = newValues(caller, dtype, a.memory.size);
  copyInto(caller, slots, slotsOf(a));
  return { ...a, dtype, memory: slots.memory };
}

/** Overwrites the columns of `b` with the solutions of `a x = b`. As `BandKernels.substituteBand`. */
export function substituteInBand(a: Structured, b: Strided, isConjugated = false): void {
  if (!suitsPanels(a, b.cols)) {
    currentBackend().routines.substituteBand(b, a, isConjugated);
    return;
  }
  const triangle = { isUpper: a.high > 0, isUnit: a.rest === 'unit', isConjugated };
  const isTransposed = !runsAlongRows(a);
  // In this order a diagonal block comes after the updates of its right sides, and before any use of its solution.
  const panels = panelsOf(alongRows(a));
  for (const panel of triangle.isUpper ? panels.reverse() : panels) {
    const dense = isTransposed ? transposed(unpacked(panel)) : unpacked(panel);
    const [top, left] = isTransposed ? [panel.left, panel.top] : [panel.top, panel.left];
    const sides = part(b, top, 0, dense.rows);
    if (panel.isDiagonal) substitute(dense, triangle, sides);
    else subtractProduct(sides, dense, part(b, left, 0, dense.cols), isConjugated);
  }
}
