// The stored band of a structured matrix: where its rows start and end, its parts, and copies of it.
import { isBigInt, isComplex, widthOf } from './dtype.ts';
import { LanewiseError } from './errors.ts';
import type { Shape } from './shape.ts';
import { layout, partsOf, requireLive, type Strided, writeElement } from './strided.ts';
import {
  isMirrored,
  nonzeroDiagonals,
  type Structured,
  storedAt,
  transposedStructured,
} from './structured.ts';

/** A run of this many entries is worth a call of `set` or `fill`. */
const LONG_RUN = 48;
/** Up to this many diagonals are copied one by one, for as many rows at a time as stay in the L1 cache. */
const FEW_DIAGONALS = 16;
const CACHED_ROWS = 128;

/** The diagonals that are stored, and what the rest of the matrix is. */
export type Structure = Pick<Structured, 'low' | 'high' | 'rest'>;

/** The first stored column of row `i`. The row is empty unless this is below {@link endOfRow}. */
export function startOfRow(a: Structured, i: number): number {
  return Math.max(0, i + a.low);
}

/** One past the last stored column of row `i`. */
export function endOfRow(a: Structured, i: number): number {
  return Math.min(a.cols, i + a.high + 1);
}

/** Whether element (i, j) is in the stored band. */
export function isStoredAt(a: Structured, i: number, j: number): boolean {
  return j - i >= a.low && j - i <= a.high;
}

/** How many of the stored diagonals meet the matrix. */
export function diagonalCount({ rows, cols, low, high }: Structured): number {
  return Math.max(0, Math.min(high, cols - 1) - Math.max(low, 1 - rows) + 1);
}

/** Whether the elements of a stored row are evenly spaced, and no further apart than those of a column. */
export function runsAlongRows({ rowStride, colStride, rowBend, colBend }: Structured): boolean {
  if (rowBend !== 0 || colBend !== 0) return colBend === 0;
  return colStride === 1 || (rowStride !== 1 && Math.abs(colStride) <= Math.abs(rowStride));
}

/** `a` or its transpose, whichever {@link runsAlongRows}. */
export function alongRows(a: Structured): Structured {
  return runsAlongRows(a) ? a : transposedStructured(a);
}

/** Dense storage, of which only `structure` counts: all of it unless stated. */
export function bandOf(dense: Strided, structure?: Structure): Structured {
  const { dtype, memory, rows, cols, offset, rowStride, colStride } = dense;
  const { low = -rows, high = cols, rest = 'zero' } = structure ?? {};
  return {
    kind: 'structured',
    dtype,
    memory,
    rank: 2,
    rows,
    cols,
    low,
    high,
    rest,
    offset,
    rowStride,
    colStride,
    rowBend: 0,
    colBend: 0,
  };
}

/** The stored elements from diagonal `low` to diagonal `high`, with `rest` around them. */
export function within(a: Structured, { low, high, rest }: Structure): Structured {
  return { ...a, low: Math.max(a.low, low), high: Math.min(a.high, high), rest };
}

/** What is stored of the block of `shape` at (`top`, `left`), with zeros around it. */
export function blockOfBand(a: Structured, top: number, left: number, { rows, cols }: Shape): Structured {
  return {
    ...a,
    rows,
    cols,
    low: a.low + top - left,
    high: a.high + top - left,
    rest: 'zero',
    offset: storedAt(a, top, left),
    rowStride: a.rowStride + a.rowBend * top,
    colStride: a.colStride + a.colBend * left,
  };
}

/** A band without bends as if it were dense. Only the elements in the band may be touched. */
export function skewed(a: Structured): Strided {
  return layout(a, a, a.offset, a.rowStride, a.colStride);
}

/** All the memory in which `a` lies, as a vector. */
export function slotsOf(a: Structured): Strided {
  return layout(a, { rank: 1, rows: 1, cols: a.memory.size }, 0, 0, 1);
}

/** Checks that the memory of `a` still exists. A matrix that is resized empties its old memory. */
export function requireLiveBand(caller: string, a: Structured): void {
  if (a.memory.size === 0 && a.rows > 0 && a.cols > 0) {
    throw new LanewiseError('BOUNDS', caller, 'the adapted matrix has been resized. Make the adaptor again.');
  }
  requireLive(caller, slotsOf(a));
}

/** Copies the elements that both store. They have one shape and one dtype, and do not overlap. */
export function copyBand(target: Structured, source: Structured): void {
  const isTurned = !runsAlongRows(target);
  const to = isTurned ? transposedStructured(target) : target;
  const from = isTurned ? transposedStructured(source) : source;
  const [low, high] = [Math.max(to.low, from.low), Math.min(to.high, from.high)];
  if (high - low < FEW_DIAGONALS && to.rowBend === 0 && from.rowBend === 0 && from.colBend === 0) {
    copyDiagonals(to, from, low, high);
    return;
  }
  const [out, values, width] = [partsOf(to), partsOf(from), widthOf(to.dtype)];
  const [outStep, bend, cols] = [width * to.colStride, width * from.colBend, to.cols];
  const areContiguous = to.colStride === 1 && from.colStride === 1 && bend === 0;
  for (let i = Math.max(0, -high), last = Math.min(to.rows, cols - low); i < last; i++) {
    const first = Math.max(0, i + low);
    const count = Math.min(cols, i + high + 1) - first;
    let y = width * storedAt(to, i, first);
    let x = width * storedAt(from, i, first);
    if (areContiguous && width * count >= LONG_RUN) {
      out.set(values.subarray(x, x + width * count), y);
      continue;
    }
    let step = width * from.colStride + bend * (first + 1);
    for (let left = count; left > 0; left--, y += outStep, x += step, step += bend) {
      out[y] = values[x];
      if (width === 2) out[y + 1] = values[x + 1];
    }
  }
}

function copyDiagonals(to: Structured, from: Structured, low: number, high: number): void {
  const [out, values, width] = [partsOf(to), partsOf(from), widthOf(to.dtype)];
  const outStep = width * (to.rowStride + to.colStride);
  const step = width * (from.rowStride + from.colStride);
  for (let top = 0; top < to.rows; top += CACHED_ROWS) {
    for (let k = low; k <= high; k++) {
      const first = Math.max(top, -k);
      const count = Math.min(top + CACHED_ROWS, to.rows, to.cols - k) - first;
      const y = width * (to.offset + k * to.colStride) + first * outStep;
      const x = width * (from.offset + k * from.colStride) + first * step;
      for (let part = 0; part < width; part++) copyRun(out, y + part, outStep, values, x + part, step, count);
    }
  }
}

function copyRun(
  out: Float64Array,
  y: number,
  outStep: number,
  values: Float64Array,
  x: number,
  step: number,
  count: number,
): void {
  for (let i = 0; i < count; i++) out[y + i * outStep] = values[x + i * step];
}

/** Makes every stored element zero. */
export function clearBand(target: Structured): void {
  const a = alongRows(target);
  const [out, width] = [partsOf(a), widthOf(a.dtype)];
  // See Parts.
  const zero = (isBigInt(a.dtype) ? 0n : 0) as number;
  for (let i = 0; i < a.rows; i++) {
    const count = endOfRow(a, i) - startOfRow(a, i);
    let y = width * storedAt(a, i, startOfRow(a, i));
    if (a.colStride === 1 && width * count >= LONG_RUN) out.fill(zero, y, y + width * count);
    else
      for (let left = count; left > 0; left--, y += width * a.colStride) out[y] = out[y + width - 1] = zero;
  }
}

/** Negates the imaginary part of every stored element, if there is one. */
function conjugateBand(target: Structured): void {
  if (!isComplex(target.dtype)) return;
  const a = alongRows(target);
  const out = partsOf(a);
  for (let i = 0; i < a.rows; i++) {
    let y = 2 * storedAt(a, i, startOfRow(a, i)) + 1;
    for (let left = endOfRow(a, i) - startOfRow(a, i); left > 0; left--, y += 2 * a.colStride)
      out[y] = -out[y];
  }
}

/** Clears the imaginary parts on the diagonal of a square matrix that stores it, if there are any. */
export function makeDiagonalReal(a: Structured): void {
  if (isComplex(a.dtype)) for (let i = 0; i < a.rows; i++) a.memory.data[2 * storedAt(a, i, i) + 1] = 0;
}

/** Writes all that is not a structural zero in `a` into the diagonals that `target` stores. As {@link copyBand}. */
export function expandBand(target: Structured, a: Structured): void {
  const hasDiagonal = isStoredAt(target, 0, 0);
  if (isMirrored(a)) {
    const mirror = transposedStructured(a);
    copyBand(target, mirror);
    if (a.rest === 'hermitian') conjugateBand(within(target, mirror));
  }
  copyBand(target, a);
  if (a.rest === 'hermitian' && hasDiagonal) makeDiagonalReal(target);
  if (a.rest !== 'unit' || !hasDiagonal) return;
  for (let i = 0; i < a.rows; i++) writeElement('assign', target, storedAt(target, i, i), 1);
}

/** Whether `target` can hold `a`, of its shape, whatever the values that `a` stores. */
export function holdsAllOf(target: Structured, a: Structured): boolean {
  const isAlike = target.rest === a.rest || (isMirrored(target) && isMirrored(a) && !isComplex(a.dtype));
  const [[low, high], [lowest, highest]] = [nonzeroDiagonals(a), nonzeroDiagonals(target)];
  const isWithin = Math.max(low, 1 - a.rows) >= lowest && Math.min(high, a.cols - 1) <= highest;
  return isWithin && (isAlike || target.rest === 'zero');
}

/** Whether `a` and `b` are the same elements, arranged in the same way. */
export function isSameBand(a: Structured, b: Structured): boolean {
  return a.memory.data === b.memory.data && a.rest === b.rest && isSameArrangement(a, b);
}

/** Whether two matrices of one shape store the same elements at the same positions. */
export function isSameArrangement(a: Structured, b: Structured): boolean {
  const haveSameSteps = a.rowStride === b.rowStride && a.colStride === b.colStride;
  const haveSameBends = a.rowBend === b.rowBend && a.colBend === b.colBend;
  return a.low === b.low && a.high === b.high && a.offset === b.offset && haveSameSteps && haveSameBends;
}
