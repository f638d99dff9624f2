// Writing a bound formula into a structured or sparse container.

import type { ProductTerm } from '../backend/common/routines.generated.ts';
import { newStorage } from '../backend/storage.ts';
import { slotsOf } from '../core/bands.ts';
import { isComplex } from '../core/dtype.ts';
import { overlaps } from '../core/overlap.ts';
import { requireSameShape } from '../core/shape.ts';
import { requireDenseSize, requireElementLimit } from '../core/sizes.ts';
import { isNonDense } from '../core/store.ts';
import { layout, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { requireShown, wholeWindow } from '../core/window.ts';
import { evaluateFused, storeFused } from '../fusion/evaluate.ts';
import { applier } from '../graph/apply.ts';
import { arrayNode, type Container, type Node, storageNode } from '../graph/node.ts';
import { newValues } from '../sparse/values.ts';
import { assignStructured } from '../structured/assign.ts';
import { updateTriangle } from '../structured/rank-update.ts';
import { multiply } from './multiply.ts';
import { isDenseTerm, type ProductCall, symmetryOf } from './product-call.ts';
import { asSparseStorage, toCompressed } from './read.ts';

/** Stores `formula`, which has the container's dtype. */
export function write(caller: string, target: Container, formula: Node): void {
  const whole = formula.nonDense ? wholeStructured(caller, target) : undefined;
  const rest = whole === undefined ? formula : assignStructured(caller, whole, formula);
  if (rest !== undefined) writeElements(caller, target, rest);
}

/** Stores `product`, plus `addend` if there is one. Where it can, it computes only the triangle that is stored. */
export function writeProduct(
  caller: string,
  target: Container,
  product: ProductCall,
  addend: Node | undefined,
): void {
  const update = asRankUpdate(caller, target, product);
  if (update === undefined) {
    const result = storageNode(multiply(product, (shape) => newStorage(caller, product.dtype, shape)));
    writeElements(caller, target, addend ? applier(caller)('add', addend, result) : result);
    return;
  }
  const { matrix } = update;
  const apart = (factor: Strided): Strided => {
    requireElementLimit(caller, factor);
    return overlaps(slotsOf(matrix), factor) ? evaluateFused(caller, arrayNode(factor)) : factor;
  };
  const terms = update.terms.map((term) => ({ ...term, a: apart(term.a), b: apart(term.b) }));
  if (addend !== undefined) write(caller, target, addend);
  updateTriangle(caller, matrix, terms, addend !== undefined);
}

/** `product` as a rank update, if its factors are dense and it is sure to have the symmetry of `target`. */
export function asRankUpdate(
  caller: string,
  target: Container,
  { terms }: ProductCall,
): { matrix: Structured; terms: readonly ProductTerm[] } | undefined {
  const [matrix, symmetry] = [wholeStructured(caller, target), symmetryOf(terms)];
  if (matrix === undefined || symmetry === undefined || !terms.every(isDenseTerm)) return undefined;
  const fits = terms[0].a.rows === matrix.rows && (!isComplex(matrix.dtype) || symmetry === matrix.rest);
  return fits ? { matrix, terms } : undefined;
}

/** What `container` holds, if it is all of a structured matrix. */
export function wholeStructured(caller: string, { store, window }: Container): Structured | undefined {
  const storage = store.kind === 'structured' && window === undefined ? store.read(caller) : undefined;
  return storage?.kind === 'structured' ? storage : undefined;
}

function writeElements(caller: string, { store, window: shown }: Container, formula: Node): void {
  let elements = formula;
  if (formula.shape === undefined) {
    const value = newValues(caller, store.dtype, 1);
    storeFused(caller, value, formula);
    elements = arrayNode(layout(value, shown ?? store, 0, 0, 0));
  }
  const storage = asSparseStorage(caller, elements);
  // A callback in an earlier step may have resized the target.
  const window = shown ?? wholeWindow(store);
  requireShown(caller, window, store);
  requireSameShape(caller, window, storage);
  if (isNonDense(storage)) {
    store.write(caller, window, toCompressed(caller, storage));
  } else {
    requireDenseSize(caller, window, storage.memory.size);
    store.write(caller, window, storage);
  }
}
