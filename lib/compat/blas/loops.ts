// Levels 2 and 3 as plain loops, for calls that take less time than a kernel's overhead. Each sums in float64
// before it writes anything, so the operands may overlap the result.
import { endOfRow, startOfRow } from '../../core/bands.ts';
import { partsOf, type Strided } from '../../core/strided.ts';
import { type Structured, storedAt } from '../../core/structured.ts';

/** The most steps that a call here may take, counting a product by a structural zero as one. */
export const MAX_STEPS = 256;

/** The result, row after row. */
const sums = new Float64Array(MAX_STEPS);

/** `out = alpha a b + beta out` */
export function multiplyDense(out: Strided, alpha: number, a: Strided, b: Strided, beta: number): void {
  const { rows, cols } = out;
  for (let i = 0; i < rows; i++)
    for (let j = 0; j < cols; j++) sums[i * cols + j] = rowTimesColumn(a, i, b, j);
  store(out, alpha, beta);
}

/** `out = alpha a b + beta out`, from only what `a` stores. */
export function multiplyBand(out: Strided, alpha: number, a: Structured, b: Strided, beta: number): void {
  const { rows, cols } = out;
  const values = partsOf(a);
  const x = partsOf(b);
  const isSymmetric = a.rest === 'symmetric';
  if (a.rest === 'unit') load(b, 1);
  else for (let k = 0; k < rows * cols; k++) sums[k] = 0;
  for (let col = 0, top = b.offset; col < cols; col++, top += b.colStride) {
    for (let i = 0; i < rows; i++) {
      const first = startOfRow(a, i);
      const end = endOfRow(a, i);
      let sum = 0;
      for (let j = first, at = storedAt(a, i, j); j < end; j++, at += a.colStride + a.colBend * j) {
        sum += values[at] * x[top + j * b.rowStride];
        if (isSymmetric && j !== i) sums[j * cols + col] += values[at] * x[top + i * b.rowStride];
      }
      sums[i * cols + col] += sum;
    }
  }
  store(out, alpha, beta);
}

/** Overwrites `b` with the solution of `a z = alpha b`, for a triangle. */
export function substitute(alpha: number, a: Structured, b: Strided): void {
  const { rows, cols } = b;
  const values = partsOf(a);
  load(b, alpha);
  for (let step = 0; step < rows; step++) {
    const i = a.high > 0 ? rows - 1 - step : step;
    const first = a.high > 0 ? i + 1 : startOfRow(a, i);
    const end = a.high > 0 ? endOfRow(a, i) : i;
    const pivot = a.rest === 'unit' ? 1 : values[storedAt(a, i, i)];
    for (let col = 0; col < cols; col++) {
      let rest = sums[i * cols + col];
      for (let j = first, at = storedAt(a, i, j); j < end; j++, at += a.colStride + a.colBend * j)
        rest -= values[at] * sums[j * cols + col];
      sums[i * cols + col] = rest / pivot;
    }
  }
  store(b, 1, 0);
}

/** What `out` stores of `alpha a b + beta out`. If `isDoubled`, the product is added to its transpose first. */
// biome-ignore format: the order of the formula
export function updateBand(
  out: Structured, alpha: number, a: Strided, b: Strided, isDoubled: boolean, beta: number,
): void {
  const values = partsOf(out);
  for (let i = 0, k = 0; i < out.rows; i++) {
    for (let j = startOfRow(out, i), end = endOfRow(out, i); j < end; j++)
      sums[k++] = rowTimesColumn(a, i, b, j) + (isDoubled ? rowTimesColumn(a, j, b, i) : 0);
  }
  for (let i = 0, k = 0; i < out.rows; i++) {
    const end = endOfRow(out, i);
    for (let j = startOfRow(out, i), at = storedAt(out, i, j); j < end; j++, at += out.colStride + out.colBend * j)
      values[at] = alpha * sums[k++] + (beta === 0 ? 0 : beta * values[at]);
  }
}

function rowTimesColumn(a: Strided, i: number, b: Strided, j: number): number {
  const left = partsOf(a);
  const right = partsOf(b);
  let p = a.offset + i * a.rowStride;
  let q = b.offset + j * b.colStride;
  let sum = 0;
  for (let k = a.cols; k > 0; k--, p += a.colStride, q += b.rowStride) sum += left[p] * right[q];
  return sum;
}

function load(b: Strided, alpha: number): void {
  const { rows, cols, offset, rowStride, colStride } = b;
  const values = partsOf(b);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = offset + i * rowStride; j < cols; j++, at += colStride)
      sums[k++] = alpha * values[at];
  }
}

function store(out: Strided, alpha: number, beta: number): void {
  const { rows, cols, offset, rowStride, colStride } = out;
  const values = partsOf(out);
  for (let i = 0, k = 0; i < rows; i++) {
    for (let j = 0, at = offset + i * rowStride; j < cols; j++, at += colStride)
      values[at] = beta === 0 ? alpha * sums[k++] : alpha * sums[k++] + beta * values[at];
  }
}
