import { compressed } from '../core/compressed.ts';
import type { Node } from '../graph/node.ts';
import { evaluate, shaped } from '../plan/evaluate.ts';
import { formOf, isSparse, valuesOf } from '../plan/stored/form.ts';
import { structuredInputs } from '../plan/stored/structured-formulas.ts';
import { own } from './present.ts';
import { CompressedMatrix, CompressedVector } from './sparse/compressed.ts';
import { evaluatedStructured } from './structured/evaluated.ts';

/** The elements of a formula with a shape, in a new container: a sparse one if the formula has structural zeros. */
export function evaluated<R>(caller: string, formula: Node): R {
  if (!formula.stored) return own(evaluate(caller, formula));
  const settled = shaped(caller, formula);
  const isNew = formula.kind === 'stage' && formula.detail.read && formula.detail.isNew;
  const inputs = structuredInputs(caller, settled);
  // As in present.ts, the static type follows the same rules.
  if (inputs)
    return (evaluatedStructured(caller, settled, inputs, isNew === true) ??
      own(evaluate(caller, settled))) as R;
  const form = formOf(caller, settled);
  if (!isSparse(form)) return own(evaluate(caller, settled));
  const owned = compressed(form.pattern, isNew ? valuesOf(caller, form) : evaluate(caller, form.values));
  return (owned.rank === 1 ? new CompressedVector(owned) : new CompressedMatrix(owned)) as R;
}
