// A product node over actual storage.

import type { Multiplication, ProductTerm } from '../backend/common/routines.generated.ts';
import { type Complex, type DType, isComplex } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { asMatrix, transposed } from '../core/matrix-views.ts';
import { isHazard, overlaps, repeatsElements } from '../core/overlap.ts';
import {
  formatShape,
  matrixShape,
  requireSameShape,
  type Shape,
  UNKNOWN,
  vectorShape,
} from '../core/shape.ts';
import {
  asNonDenseMatrix,
  footprintOf,
  isNonDense,
  type NonDense,
  transposeOfStorage,
} from '../core/store.ts';
import { isSameLayout, type Strided } from '../core/strided.ts';
import { asComplex } from '../core/value.ts';
import { type Datum, type ProductNode, shapeOf } from '../graph/node.ts';
import type { Factor, Term } from '../graph/product.ts';
import * as complex from '../graph/scalar/complex.ts';

/** A term whose factors may be of any kind. */
export interface AnyTerm extends Omit<ProductTerm, 'a' | 'b'> {
  readonly a: Strided | NonDense;
  readonly b: Strided | NonDense;
}

/** The sum of `terms` and of `beta * addend`. All are matrices, whose shapes have been checked. */
export interface ProductCall {
  readonly caller: string;
  readonly dtype: DType;
  readonly shape: Shape;
  readonly terms: readonly AnyTerm[];
  readonly addend: Strided | undefined;
  readonly beta: number | Complex | undefined;
  readonly isPrecise: boolean;
  /** Whether the result is structured or sparse. */
  readonly isNonDense: boolean;
}

/** The call for a node whose products have two factors each. `data` are its operands. */
export function productCall(node: ProductNode, data: readonly Datum[]): ProductCall {
  const { name: caller, combination, isPrecise } = node.detail;
  const { dtype } = node;
  const terms = combination.products.map((term): AnyTerm => {
    const [left, right] = [term.factors[0], term.factors[1]];
    const [a, b] = [matrixOf(left, data), matrixOf(right, data)];
    // Only `explain` has extents that are not known.
    if (a.cols !== b.rows && a.cols !== UNKNOWN && b.rows !== UNKNOWN) {
      const detail = `the left operand is ${formatShape(a)}, so the right needs ${a.cols} rows, but it is ${formatShape(b)}.`;
      throw new LanewiseError('SHAPE', caller, detail);
    }
    const conjugateA = left.isConjugated && isComplex(dtype);
    return {
      alpha: scaleOf(term, data),
      a,
      b,
      conjugateA,
      conjugateB: right.isConjugated && isComplex(dtype),
    };
  });
  const matrix = matrixShape(terms[0].a.rows, terms[0].b.cols);
  if (terms.length > 1) requireSameShape(caller, matrix, matrixShape(terms[1].a.rows, terms[1].b.cols));
  // Only a dense operand is made an addend.
  const addend = combination.addend && (matrixOf(combination.addend.factors[0], data) as Strided);
  if (addend !== undefined) requireSameShape(caller, matrix, addend);
  const beta = combination.addend && scaleOf(combination.addend, data);
  const shape = shapeOf(node).rank === 1 ? vectorShape(matrix.rows * matrix.cols) : matrix;
  return { caller, dtype, shape, terms, addend, beta, isPrecise, isNonDense: node.nonDense };
}

/** Whether the call can write straight into `target` while it reads the rest. */
export function canWriteProduct({ terms, addend }: ProductCall, target: Strided): boolean {
  for (let i = 0; i < terms.length; i++) {
    if (overlaps(target, footprintOf(terms[i].a)) || overlaps(target, footprintOf(terms[i].b))) return false;
  }
  return !repeatsElements(target) && !(addend && isHazard(asMatrix(target), addend));
}

/** Whether both factors of `term` are dense. */
export function isDenseTerm(term: AnyTerm): term is ProductTerm {
  return !isNonDense(term.a) && !isNonDense(term.b);
}

/** Whether the sum of `terms` is sure to equal its transpose or its adjoint, as in a rank k or rank 2k update. */
export function symmetryOf(terms: readonly AnyTerm[]): Multiplication['symmetry'] {
  const x = terms[0];
  const y = terms[terms.length - 1];
  if (!isDenseTerm(x) || !isDenseTerm(y) || x.a.memory.data !== y.b.memory.data) return undefined;
  if (!isSameLayout(x.a, transposed(y.b)) || !isSameLayout(y.a, transposed(x.b))) return undefined;
  const [p, q] = [asComplex(x.alpha), asComplex(y.alpha)];
  const flips = Number(x.conjugateA !== y.conjugateB) + Number(y.conjugateA !== x.conjugateB);
  if (p.re !== q.re) return undefined;
  if (flips === 0 && p.im === q.im) return 'symmetric';
  return flips === 2 && p.im === -q.im ? 'hermitian' : undefined;
}

function matrixOf({ operand, isTransposed }: Factor<number>, data: readonly Datum[]): Strided | NonDense {
  // A factor has a shape, and so is storage.
  const storage = data[operand] as Strided | NonDense;
  if (isTransposed) return transposeOfStorage(storage);
  return isNonDense(storage) ? asNonDenseMatrix(storage) : asMatrix(storage);
}

function scaleOf({ isNegated, scales }: Term<number>, data: readonly Datum[]): number | Complex {
  let alpha: number | Complex = isNegated ? -1 : 1;
  // A scale has the product's dtype, which is float or complex.
  for (let i = 0; i < scales.length; i++) alpha = times(alpha, data[scales[i]] as number | Complex);
  return alpha;
}

function times(a: number | Complex, b: number | Complex): number | Complex {
  if (typeof a === 'number') return typeof b === 'number' ? a * b : { re: a * b.re, im: a * b.im };
  return typeof b === 'number' ? times(b, a) : complex.mul(a, b);
}
