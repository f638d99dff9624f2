// The one place where a product chooses its kernel, by the dtype and by the kinds of its factors.

import type { ProductTerm } from '../backend/common/routines.generated.ts';
import { currentBackend } from '../backend/registry.ts';
import { multiplyStructured } from '../backend/structured-product.ts';
import { requireLiveBand } from '../core/bands.ts';
import { transposedCompressed } from '../core/compressed.ts';
import type { Complex } from '../core/dtype.ts';
import { asMatrix, asRows, columnOf, rowOf, transposed } from '../core/matrix-views.ts';
import { MAX_DENSE_RESULT, requireDenseSize, requireElementLimit } from '../core/sizes.ts';
import { isNonDense, type NonDense, transposeOfStorage, transposeOfTerm } from '../core/store.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { storeFused } from '../fusion/evaluate.ts';
import { applier, apply } from '../graph/apply.ts';
import { arrayNode, storageNode } from '../graph/node.ts';
import { hasKernel } from '../graph/product.ts';
import { EVERYTHING, Reduction, type Scope } from '../graph/reductions.ts';
import type { Placement } from '../graph/routine.ts';
import { multiplySparse } from '../sparse/multiply.ts';
import { multiplyByTerms } from '../sparse/multiply-by-terms.ts';
import { asSparseVector } from '../sparse/windows.ts';
import { asStructuredProduct, multiplyWide } from '../structured/multiply.ts';
import { type AnyTerm, isDenseTerm, type ProductCall, symmetryOf } from './product-call.ts';
import { asDense, toCompressed } from './read.ts';
import { reduceEachRow } from './reduce.ts';

/** The methods of a product. `dense` and `mixed` run on the BLAS-like kernels, `mixed` with a non-dense factor. */
type Method = 'dense' | 'mixed' | 'sparse' | 'dots';

/** The method that `call` gets. */
export function methodOf(call: ProductCall): Method {
  if (call.isNonDense) return 'sparse';
  if (!hasKernel(call.dtype, call.isPrecise)) return 'dots';
  return call.terms.every(isDenseTerm) ? 'dense' : 'mixed';
}

/** Computes `call`. A dense result goes where `place` says. */
export function multiply(call: ProductCall, place: Placement): Strided | NonDense {
  const { caller, shape, terms, addend, beta } = call;
  const method = methodOf(call);
  if (method === 'sparse') return multiplyNonDense(call);
  if (method !== 'dense' && !terms.every(isDenseTerm)) requireDenseSize(caller, shape, MAX_DENSE_RESULT);
  for (let i = 0; i < terms.length; i++) {
    requireFactor(caller, terms[i].a);
    requireFactor(caller, terms[i].b);
  }
  const result = place(shape);
  const out = asMatrix(result);
  if (method === 'dense') {
    // `methodOf` has seen that every factor is dense.
    const dense = terms as readonly ProductTerm[];
    currentBackend().routines.multiply({ out, terms: dense, addend, beta, symmetry: symmetryOf(terms) });
  } else if (method === 'mixed') {
    // Whatever can fail comes first, so that a refused call has written nothing.
    const [first, second] = terms.map((term) => kernelFor(caller, out, term));
    first(addend, beta);
    second?.(out, 1);
  } else {
    multiplyByDots(call, out);
  }
  return result;
}

function requireFactor(caller: string, factor: Strided | NonDense): void {
  if (!isNonDense(factor)) {
    requireLive(caller, factor);
    requireElementLimit(caller, factor);
  } else if (factor.kind === 'structured') {
    requireLiveBand(caller, factor);
  }
}

type Kernel = (addend: Strided | undefined, beta: number | Complex | undefined) => void;

function kernelFor(caller: string, out: Strided, term: AnyTerm): Kernel {
  const { routines } = currentBackend();
  if (isDenseTerm(term)) return (addend, beta) => routines.multiply({ out, terms: [term], addend, beta });
  const { alpha, a, conjugateA = false, conjugateB = false } = term;
  if (!isNonDense(a)) {
    const kernel = kernelFor(caller, transposed(out), transposeOfTerm(term));
    return (addend, beta) => kernel(addend && transposed(addend), beta);
  }
  const right = storageNode(term.b);
  const b = asDense(caller, conjugateB ? apply('conj', [right]) : right);
  if (a.kind === 'compressed')
    return (addend, beta) => routines.multiplyCompressed({ out, alpha, a, conjugateA, b, addend, beta });
  return (addend, beta) => multiplyStructured({ out, alpha, a, conjugateA, b, addend, beta });
}

/** The product of two structured or sparse factors, which is structured if both are. */
function multiplyNonDense({ caller, dtype, shape, isPrecise, terms: [term] }: ProductCall): NonDense {
  const onKernels = hasKernel(dtype, isPrecise);
  const [x, y] = [term.a, term.b].map(ifStructured);
  const wide = x && y && onKernels ? multiplyWide(caller, x, y) : undefined;
  if (wide !== undefined) return wide;
  const [a, b] = [toCompressed(caller, term.a), toCompressed(caller, term.b)];
  const product = onKernels ? multiplySparse(caller, a, b) : multiplyByTerms(caller, a, b, isPrecise);
  if (shape.rank === 2) return x && y ? asStructuredProduct(caller, product, x, y) : product;
  return asSparseVector(caller, product.rows === 1 ? product : transposedCompressed(product));
}

/** For integers and for precise products: each row of the result is a set of dot products. */
function multiplyByDots({ caller, shape, isPrecise, terms: [term] }: ProductCall, result: Strided): void {
  // A call for each row costs more than its arithmetic when rows are short, so they are made the longer side.
  const isTurned =
    shape.rank === 2 && (isNonDense(term.a) || (!isNonDense(term.b) && shape.rows > shape.cols));
  const [out, { a, b }] = isTurned ? [transposed(result), transposeOfTerm(term)] : [result, term];
  const left = asDense(caller, storageNode(a));
  if (left.cols === 1 && !isPrecise) {
    const columns = transposed(asRows(columnOf(caller, left, 0), out.cols));
    const rows = asRows(rowOf(caller, asDense(caller, storageNode(b)), 0), out.rows);
    storeFused(caller, out, applier(caller)('mul', arrayNode(columns), arrayNode(rows)));
    return;
  }
  const reduce: Scope['reduce'] = (name, dtype, operands) =>
    arrayNode(reduceEachRow(caller, name, dtype, operands));
  const reduction = new Reduction(caller, isPrecise, { ...EVERYTHING, reduce });
  const columns = storageNode(transposeOfStorage(b));
  for (let i = 0; i < out.rows; i++) {
    const repeated = arrayNode(asRows(rowOf(caller, left, i), out.cols));
    storeFused(caller, rowOf(caller, out, i), reduction.dot(repeated, columns));
  }
}

function ifStructured(storage: Strided | NonDense): Structured | undefined {
  return isNonDense(storage) && storage.kind === 'structured' ? storage : undefined;
}
