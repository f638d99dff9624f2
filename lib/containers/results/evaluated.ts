import { compressed } from '../../core/compressed.ts';
import type { Node } from '../../graph/node.ts';
import { bound, evaluate } from '../../plan/evaluate.ts';
import { isSparse, splitFormula, valuesOf } from '../../sparse/formula.ts';
import { structuredInputs } from '../../structured/formulas.ts';
import { own } from '../present.ts';
import { CompressedMatrix, CompressedVector } from '../sparse/compressed.ts';
import { evaluatedStructured } from '../structured/evaluated.ts';

/** The elements of a formula with a shape, in a new container: a sparse one if the formula has structural zeros. */
export function evaluated<R>(caller: string, formula: Node): R {
  if (!formula.nonDense) return own(evaluate(caller, formula));
  const ready = bound(caller, formula);
  const isNew = formula.kind === 'product';
  const inputs = structuredInputs(caller, ready);
  // As in present.ts, the static type follows the same rules.
  if (inputs) return (evaluatedStructured(caller, ready, inputs, isNew) ?? own(evaluate(caller, ready))) as R;
  const split = splitFormula(caller, ready);
  if (!isSparse(split)) return own(evaluate(caller, ready));
  const owned = compressed(split.pattern, isNew ? valuesOf(caller, split) : evaluate(caller, split.values));
  return (owned.rank === 1 ? new CompressedVector(owned) : new CompressedMatrix(owned)) as R;
}
