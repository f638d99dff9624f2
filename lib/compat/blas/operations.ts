// The operations to which levels 2 and 3 reduce, on checked descriptors. A vector is a column. Here are the BLAS's rules for scales of 0.

import type { ProductTerm } from '../../backend/common/routines.generated.ts';
import { compactCopy, withUnitStride } from '../../backend/new-band.ts';
import { currentBackend } from '../../backend/registry.ts';
import { multiplyStructured } from '../../backend/structured-product.ts';
import { skewed, slotsOf } from '../../core/bands.ts';
import { part, runsDownColumns, transposed } from '../../core/matrix-views.ts';
import { overlaps } from '../../core/overlap.ts';
import { matrixShape, type Shape } from '../../core/shape.ts';
import { layout, type Strided } from '../../core/strided.ts';
import type { Structured } from '../../core/structured.ts';
import { substituteInBand } from '../../linalg/band-substitution.ts';
import { substitute } from '../../linalg/substitution.ts';
import { Workspace } from '../../linalg/workspace.ts';
import type { Triangle } from './flags.ts';
import { partOf, symmetric } from './layouts.ts';
import * as loops from './loops.ts';
import type { Reader } from './reader.ts';

/** `out = alpha a b + beta out` */
// biome-ignore format: the order of the formula
export function multiply(
  on: Reader, out: Strided, alpha: number, a: Strided | Structured, b: Strided, beta: number,
): void {
  alpha = on.scalar('alpha', alpha);
  beta = on.scalar('beta', beta);
  if (isEmpty(out)) return;
  const { routines } = currentBackend();
  const addend = beta === 0 ? undefined : out;
  if (alpha === 0 || a.cols === 0) {
    scale(out, beta);
  } else if (isSmall(out, a.cols)) {
    if ('rest' in a) loops.multiplyBand(out, alpha, a, b, beta);
    else loops.multiplyDense(out, alpha, a, b, beta);
  } else if ('rest' in a) {
    const band = unaliasedBand(on, a, out);
    multiplyStructured({ out, alpha, a: band, conjugateA: false, b: unaliased(on, b, out), addend, beta });
  } else {
    routines.multiply({ out, terms: [{ alpha, a: unaliased(on, a, out), b: unaliased(on, b, out) }], addend, beta });
  }
}

/** One triangle of `out = alpha a aᵀ + beta out`, or with `b`, of `out = alpha (a bᵀ + b aᵀ) + beta out`. */
// biome-ignore format: the order of the formula
export function updateTriangle(
  on: Reader, uplo: Triangle, out: Strided, alpha: number, a: Strided, b: Strided | undefined, beta: number,
): void {
  const triangle = on.triangle(uplo);
  alpha = on.scalar('alpha', alpha);
  beta = on.scalar('beta', beta);
  if (isEmpty(out)) return;
  if (alpha === 0 || a.cols === 0) {
    scale(out, beta, triangle);
    return;
  }
  if (isSmall(out, a.cols)) {
    loops.updateBand(partOf(out, symmetric(on, uplo)), alpha, a, transposed(b ?? a), b !== undefined, beta);
    return;
  }
  const left = unaliased(on, a, out);
  const right = b === undefined ? left : unaliased(on, b, out);
  const terms: ProductTerm[] = [{ alpha, a: left, b: transposed(right) }];
  if (b !== undefined) terms.push({ alpha, a: right, b: transposed(left) });
  currentBackend().routines.multiply({ out, terms, addend: beta === 0 ? undefined : out, beta, triangle });
}

/** Adds `alpha x xᵀ` to a packed triangle, or with `y`, `alpha (x yᵀ + y xᵀ)`. */
export function updatePacked(on: Reader, a: Structured, alpha: number, x: Strided, y?: Strided): void {
  alpha = on.scalar('alpha', alpha);
  if (alpha === 0 || a.rows === 0) return;
  if (isSmall(a, 1)) {
    loops.updateBand(a, alpha, x, transposed(y ?? x), y !== undefined, 1);
    return;
  }
  const factors = y === undefined ? [x] : [x, y];
  const rank = factors.length;
  const buffer = Workspace.temporary(on.caller).uninitialized(on.dtype, 1, 2 * rank * a.rows);
  const rows = layout(buffer, matrixShape(2 * rank, a.rows), buffer.offset, a.rows, 1);
  for (let k = 0; k < rank; k++) {
    setRow(rows, k, alpha, factors[k]);
    setRow(rows, 2 * rank - 1 - k, 1, factors[k]);
  }
  currentBackend().routines.updateBand(a, part(rows, 0, 0, rank), part(rows, rank, 0), true);
}

/** `b = alpha a b`, for a triangle. */
export function multiplyMatrix(on: Reader, alpha: number, a: Structured, b: Strided): void {
  const needsCopy = on.scalar('alpha', alpha) !== 0 && !isSmall(b, a.cols);
  multiply(on, b, alpha, a, needsCopy ? copyOf(Workspace.temporary(on.caller), b) : b, 0);
}

/** `x = a x`, for a triangle. */
export function multiplyVector(on: Reader, a: Structured, x: Strided): void {
  multiplyMatrix(on, 1, a, x);
}

/** Overwrites `x` with the solution of `a z = x`, for a triangle in any layout. */
export function solveVector(on: Reader, a: Structured, x: Strided): void {
  if (isSmall(x, a.cols)) loops.substitute(1, a, x);
  else substituteInBand(withUnitStride(on.caller, unaliasedBand(on, a, x)), x);
}

/** Overwrites `b` with the solution of `a z = alpha b`, for a triangle of a dense matrix. */
export function solveMatrix(on: Reader, alpha: number, a: Structured, b: Strided): void {
  alpha = on.scalar('alpha', alpha);
  if (isEmpty(b)) return;
  if (alpha === 0) {
    scale(b, 0);
  } else if (isSmall(b, a.cols)) {
    loops.substitute(alpha, a, b);
  } else {
    const dense = unaliased(on, skewed(a), b);
    scale(b, alpha);
    substitute(dense, { isUpper: a.high > 0, isUnit: a.rest === 'unit', isConjugated: false }, b);
  }
}

/** `out = beta out`, as a product with an inner dimension of 0. */
function scale(out: Strided, beta: number, triangle?: Triangle): void {
  if (beta === 1) return;
  const terms = [{ alpha: 1, a: part(out, 0, 0, out.rows, 0), b: part(out, 0, 0, 0) }];
  currentBackend().routines.multiply({ out, terms, addend: beta === 0 ? undefined : out, beta, triangle });
}

function setRow(rows: Strided, row: number, factor: number, column: Strided): void {
  const [to, from] = [rows.memory.data, column.memory.data];
  const start = rows.offset + row * rows.rowStride;
  for (let i = 0, at = column.offset; i < column.rows; i++, at += column.rowStride)
    to[start + i] = factor * Number(from[at]);
}

/** `factor`, or a copy of it if it overlaps `out`. */
function unaliased(on: Reader, factor: Strided, out: Strided): Strided {
  return overlaps(factor, out) ? copyOf(Workspace.persistent(on.caller), factor) : factor;
}

function unaliasedBand(on: Reader, a: Structured, out: Strided): Structured {
  const isPacked = a.rowBend !== 0 || a.colBend !== 0;
  return overlaps(isPacked ? slotsOf(a) : skewed(a), out) ? compactCopy(on.caller, a) : a;
}

/** A copy in the same order. */
function copyOf(workspace: Workspace, a: Strided): Strided {
  return runsDownColumns(a)
    ? transposed(workspace.copyOf(transposed(a), a.dtype))
    : workspace.copyOf(a, a.dtype);
}

/** Starting and storing a sum takes about two steps more than its terms. */
function isSmall({ rows, cols }: Shape, depth: number): boolean {
  return rows * cols * (depth + 2) <= loops.MAX_STEPS;
}

function isEmpty({ rows, cols }: Strided): boolean {
  return rows === 0 || cols === 0;
}
