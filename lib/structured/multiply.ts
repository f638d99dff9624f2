// Products of two structured matrices.

import { newBand } from '../backend/new-band.ts';
import { newStorage } from '../backend/storage.ts';
import { isAllFinite, multiplyStructured } from '../backend/structured-product.ts';
import { bandOf, copyBand } from '../core/bands.ts';
import type { Compressed } from '../core/compressed.ts';
import { matrixShape } from '../core/shape.ts';
import { nonzeroDiagonals, type Structured } from '../core/structured.ts';
import { wholeWindow } from '../core/window.ts';
import { densifyStructured } from '../sparse/densify.ts';
import { formatOfProduct } from './result-formats.ts';
import { writeWindow } from './writes.ts';

/** A band is wide if its dense copy is at most this many times as large. */
const MOST_GROWTH = 4;

/** `a b` on the dense kernels, or undefined unless both are wide, and of a float or complex dtype. */
export function multiplyWide(caller: string, a: Structured, b: Structured): Structured | undefined {
  if (!isWide(a) || !isWide(b)) return undefined;
  // The zeros of the dense copy of b would turn an infinity in a into NaN.
  const sums = newStorage(caller, a.dtype, matrixShape(a.rows, 1));
  const zeros = newStorage(caller, a.dtype, matrixShape(a.cols, 1));
  multiplyStructured({ out: sums, alpha: 1, a, conjugateA: false, b: zeros });
  if (!isAllFinite(sums)) return undefined;

  const out = newStorage(caller, a.dtype, matrixShape(a.rows, b.cols));
  multiplyStructured({ out, alpha: 1, a, conjugateA: false, b: densifyStructured(caller, b) });
  const format = formatOfProduct(a, b);
  if (format === undefined) return bandOf(out);
  const product = newBand(caller, format, out, a.dtype);
  copyBand(product, bandOf(out));
  return product;
}

/** The `entries` of the product of `a` and `b`, as a structured matrix. One without a structure has a full band. */
export function asStructuredProduct(
  caller: string,
  entries: Compressed,
  a: Structured,
  b: Structured,
): Structured {
  const format = formatOfProduct(a, b);
  const { dtype } = entries;
  const product = format
    ? newBand(caller, format, entries, dtype)
    : bandOf(newStorage(caller, dtype, entries));
  writeWindow(caller, product, wholeWindow(product), entries);
  return product;
}

function isWide(a: Structured): boolean {
  const [low, high] = nonzeroDiagonals(a);
  return MOST_GROWTH * (Math.min(high, a.cols) - Math.max(low, -a.rows) + 1) >= Math.max(a.rows, a.cols);
}
