// Evaluation of formulas that are bound and fusible, for the code that the steps of a plan run.

import type { Value } from '../core/dtype.ts';
import { isContiguous, type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { storedIn } from '../graph/formulas.ts';
import { arrayNode, type Datum, type Node } from '../graph/node.ts';
import { FusedFormula } from './fused-formula.ts';

const NO_VARIABLES: readonly Datum[] = [];

/** Stores `source` in `target`, as if `source` were evaluated first. */
export function storeFused(caller: string, target: Strided, source: Node): void {
  const formula = new FusedFormula(caller, storedIn(caller, source, target), 'elements');
  if (!formula.tryInto(NO_VARIABLES, target))
    storeFused(caller, target, arrayNode(formula.intoNew(NO_VARIABLES)));
}

/** The elements of a formula with a shape, in new storage. That of a matrix is row-major. */
export function evaluateFused(caller: string, source: Node): Resizable {
  return new FusedFormula(caller, source, 'elements').intoNew(NO_VARIABLES);
}

/** As {@link evaluateFused}, for reading: an array is not copied. */
export function readFused(caller: string, source: Node): Strided {
  if (source.kind !== 'array') return evaluateFused(caller, source);
  requireLive(caller, source.detail);
  return source.detail;
}

/** As {@link readFused}, with the elements side by side in memory. They are copied only if they must be. */
export function readContiguous(caller: string, source: Node): Strided {
  const storage = readFused(caller, source);
  return isContiguous(storage) ? storage : evaluateFused(caller, arrayNode(storage));
}

/** The value of a scalar formula. */
export function valueOfFused(caller: string, source: Node): Value {
  return new FusedFormula(caller, source, 'value').value(NO_VARIABLES);
}
