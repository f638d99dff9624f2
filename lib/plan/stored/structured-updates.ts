// Updates of rank 1, 2, k and 2k, which write one triangle of a symmetric or hermitian matrix and need no square one.
import { panelsOf, repack, unpacked } from '../../backend/panels.ts';
import type { ProductTerm } from '../../backend/products.ts';
import { currentBackend } from '../../backend/registry.ts';
import { alongRows, makeDiagonalReal, runsAlongRows, slotsOf } from '../../core/bands.ts';
import { isComplex } from '../../core/dtype.ts';
import { Grid } from '../../core/grid.ts';
import { part, transposed } from '../../core/matrix-views.ts';
import { overlaps } from '../../core/overlap.ts';
import { matrixShape } from '../../core/shape.ts';
import { requireLive, type Strided } from '../../core/strided.ts';
import { isMirrored, type Structured } from '../../core/structured.ts';
import { stepsOf } from '../../graph/apply.ts';
import { arrayNode, type Node } from '../../graph/node.ts';
import { evaluate } from '../evaluate.ts';
import { symmetryOf } from '../multiplications.ts';
import { isProductSum } from '../product-stage.ts';
import { absorbed } from '../settle.ts';
import { newStorage } from '../storage.ts';
import { type AnyTerm, isDenseTerm } from './multiply.ts';

/** A formula as one or two products, and what they are added to, if anything. */
export interface Update {
  readonly products: Node;
  readonly rest: Node | undefined;
}

/** Whether `a` stores a whole triangle that stands for its mirror image too. */
export function takesUpdates(a: Structured): boolean {
  return isMirrored(a) && a.high - a.low >= a.rows - 1;
}

/** `source` as an update, if it is products, or a sum or a difference with products at the top. */
export function asUpdate(caller: string, source: Node): Update | undefined {
  const root = absorbed(caller, source);
  if (isProductSum(root)) return { products: root, rest: undefined };
  const outer = splitSum(caller, root);
  const inner = outer && splitSum(caller, outer.rest);
  const both = inner && absorbed(caller, stepsOf(caller)('add', inner.products, outer.products));
  return both && isProductSum(both) ? { products: both, rest: inner.rest } : outer;
}

/** Whether `terms` are dense, and their sum is sure to have the symmetry of `a`. */
export function haveSymmetryOf(a: Structured, terms: readonly AnyTerm[]): terms is readonly ProductTerm[] {
  const symmetry = symmetryOf(terms);
  if (!terms.every(isDenseTerm) || symmetry === undefined) return false;
  return terms[0].a.rows === a.rows && (!isComplex(a.dtype) || symmetry === a.rest);
}

/** `terms` as {@link update} takes them, or undefined unless their sum is sure to have the symmetry of `a`. */
export function termsFitFor(
  caller: string,
  a: Structured,
  terms: readonly AnyTerm[],
): ProductTerm[] | undefined {
  if (!haveSymmetryOf(a, terms)) return undefined;
  const apart = (factor: Strided): Strided =>
    overlaps(slotsOf(a), factor) ? evaluate(caller, arrayNode(factor)) : factor;
  return terms.map((term) => ({ ...term, a: apart(term.a), b: apart(term.b) }));
}

/** Adds the sum of `terms` to the stored triangle, or overwrites the triangle with it. */
export function update(caller: string, a: Structured, terms: readonly ProductTerm[], adds: boolean): void {
  for (const term of terms) for (const factor of [term.a, term.b]) requireLive(caller, factor);
  if (terms.every((term) => term.a.cols === 1) && alongRows(a).colStride === 1) {
    const [u, v] = rowsOfFactors(caller, terms);
    currentBackend().routines.updateBand(a, u, v, adds);
  } else {
    updateByPanels(alongRows(a), runsAlongRows(a) ? terms : terms.map(transposedTerm), adds);
  }
  if (a.rest === 'hermitian') makeDiagonalReal(a);
}

function splitSum(caller: string, sum: Node): (Update & { readonly rest: Node }) | undefined {
  if (sum.kind !== 'apply' || (sum.detail !== 'add' && sum.detail !== 'sub')) return undefined;
  const [left, right] = sum.operands;
  if (!isProductSum(left) && !isProductSum(right)) return undefined;
  const second = sum.detail === 'sub' ? absorbed(caller, stepsOf(caller)('neg', right)) : right;
  return isProductSum(second) ? { products: second, rest: left } : { products: left, rest: second };
}

/** The vectors of outer products as contiguous rows, conjugated as asked, and the left ones scaled. */
function rowsOfFactors(caller: string, terms: readonly ProductTerm[]): readonly [Strided, Strided] {
  const [rank, n] = [terms.length, terms[0].a.rows];
  const rows = newStorage(caller, terms[0].a.dtype, matrixShape(2 * rank, n));
  const out = new Grid(rows);
  for (const [k, { alpha, a, b, conjugateA, conjugateB }] of terms.entries()) {
    const [left, right] = [new Grid(a), new Grid(b)];
    const { re, im } = typeof alpha === 'number' ? { re: alpha, im: 0 } : alpha;
    for (let i = 0; i < n; i++) {
      const x = left.re(i, 0);
      const y = conjugateA ? -left.im(i, 0) : left.im(i, 0);
      if (im === 0) out.set(k, i, re * x, re * y);
      else out.set(k, i, re * x - im * y, re * y + im * x);
      out.set(rank + k, i, right.re(0, i), conjugateB ? -right.im(0, i) : right.im(0, i));
    }
  }
  return [part(rows, 0, 0, rank), part(rows, rank, 0)];
}

function updateByPanels(a: Structured, terms: readonly ProductTerm[], adds: boolean): void {
  const half = a.high <= 0 ? 'lower' : 'upper';
  for (const panel of panelsOf({ ...a, rest: 'zero' })) {
    const out = unpacked(panel);
    const pieces = terms.map((term) => ({
      ...term,
      a: part(term.a, panel.top, 0, out.rows),
      b: part(term.b, 0, panel.left, term.b.rows, out.cols),
    }));
    const triangle = panel.isDiagonal ? half : undefined;
    currentBackend().routines.multiply({ out, terms: pieces, addend: adds ? out : undefined, triangle });
    repack(panel, out);
  }
}

function transposedTerm({ alpha, a, b, conjugateA, conjugateB }: ProductTerm): ProductTerm {
  return { alpha, a: transposed(b), b: transposed(a), conjugateA: conjugateB, conjugateB: conjugateA };
}
