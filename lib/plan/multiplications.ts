// Turns a combination of products over actual storage into calls of the product kernel.
import type { Multiplication } from '../backend/products.ts';
import type { Complex } from '../core/dtype.ts';
import { isComplex } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { transposed } from '../core/matrix-views.ts';
import { formatShape, matrixShape, type Shape } from '../core/shape.ts';
import { isStored, type Stored } from '../core/store.ts';
import { isSameLayout, type Strided } from '../core/strided.ts';
import { cheapestSplits } from './chain-order.ts';
import type { AnyMultiplication, AnyTerm } from './stored/multiply.ts';

/** A matrix as the kernel reads it. */
export interface Matrix {
  readonly storage: Strided | Stored;
  readonly isConjugated: boolean;
}

/** `alpha` times a chain of matrices. */
export interface Chain {
  readonly alpha: number | Complex;
  readonly matrices: readonly Matrix[];
}

/** Where calls go: to the back end, or into an account of them. */
export interface Multiplier {
  temporary(shape: Shape): Strided;
  multiply(call: AnyMultiplication): void;
}

/** Checks that `left` has a column for each row of `right`. A vector has been made a row or a column. */
export function requireConformable(caller: string, left: Shape, right: Shape): void {
  if (left.cols === right.rows) return;
  const detail = `the left operand is ${formatShape(left)}, so the right needs ${left.cols} rows, but it is ${formatShape(right)}.`;
  throw new LanewiseError('SHAPE', caller, detail);
}

/** Multiplies a chain down to two matrices, in the order that costs least. */
export function toPair({ alpha, matrices }: Chain, multiplier: Multiplier): AnyTerm {
  return matrices.length === 2
    ? pairOf(alpha, matrices[0], matrices[1])
    : cheapestPair(alpha, matrices, multiplier);
}

function cheapestPair(alpha: number | Complex, matrices: readonly Matrix[], multiplier: Multiplier): AnyTerm {
  const splitOf = cheapestSplits([matrices[0].storage.rows, ...matrices.map(({ storage }) => storage.cols)]);
  const halves = (scale: number | Complex, first: number, end: number): AnyTerm =>
    pairOf(scale, product(first, splitOf(first, end)), product(splitOf(first, end), end));
  const product = (first: number, end: number): Matrix => {
    if (end - first === 1) return matrices[first];
    const terms = [halves(1, first, end)];
    const out = multiplier.temporary(matrixShape(terms[0].a.rows, terms[0].b.cols));
    multiplier.multiply({ out, terms, symmetry: symmetryOf(terms) });
    return { storage: out, isConjugated: false };
  };
  return halves(alpha, 0, matrices.length);
}

/** Whether the sum of `terms` is sure to equal its transpose or its adjoint, as in a rank k or rank 2k update. */
export function symmetryOf(terms: readonly AnyTerm[]): Multiplication['symmetry'] {
  const x = terms[0];
  const y = terms[terms.length - 1];
  if (isStored(x.a) || isStored(x.b) || isStored(y.a) || isStored(y.b)) return undefined;
  if (x.a.memory.data !== y.b.memory.data) return undefined;
  if (!isSameLayout(x.a, transposed(y.b)) || !isSameLayout(y.a, transposed(x.b))) return undefined;
  const [p, q] = [x.alpha, y.alpha].map((alpha) =>
    typeof alpha === 'number' ? { re: alpha, im: 0 } : alpha,
  );
  const flips = Number(x.conjugateA !== y.conjugateB) + Number(y.conjugateA !== x.conjugateB);
  if (p.re !== q.re) return undefined;
  if (flips === 0 && p.im === q.im) return 'symmetric';
  return flips === 2 && p.im === -q.im ? 'hermitian' : undefined;
}

/** A call as `explain` shows it, under the name that BLAS has for its kind. */
export function describeCall({ out, terms, addend, symmetry }: AnyMultiplication): string {
  const isOuter = terms.every(({ a }) => a.cols === 1);
  const rank = `${terms.length === 2 ? '2' : ''}${isOuter ? '' : 'k'}`;
  const general = isOuter ? 'ger' : out.rows === 1 || out.cols === 1 ? 'gemv' : 'gemm';
  const name = symmetry === undefined ? general : `${symmetry === 'hermitian' ? 'her' : 'syr'}${rank}`;
  const factor = (x: Strided | Stored): string => `${isStored(x) ? `${x.kind} ` : ''}${x.rows}x${x.cols}`;
  const products = terms.map(({ a, b }) => `${factor(a)} by ${factor(b)}`);
  return `${name}, ${[...products, ...(addend ? ['an addend'] : [])].join(' plus ')}`;
}

function pairOf(alpha: number | Complex, a: Matrix, b: Matrix): AnyTerm {
  const hasParts = isComplex(a.storage.dtype);
  return {
    alpha,
    a: a.storage,
    b: b.storage,
    conjugateA: hasParts && a.isConjugated,
    conjugateB: hasParts && b.isConjugated,
  };
}
