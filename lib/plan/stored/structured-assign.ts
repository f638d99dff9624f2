// The quick ways to store a formula in the whole of a structured matrix.
import { compactCopy } from '../../backend/new-band.ts';
import { clearBand, expandBand, holdsAllOf, isSameBand, slotsOf } from '../../core/bands.ts';
import { overlaps } from '../../core/overlap.ts';
import { matrixShape, requireSameShape } from '../../core/shape.ts';
import type { Store } from '../../core/store.ts';
import type { Structured } from '../../core/structured.ts';
import { stepsOf } from '../../graph/apply.ts';
import { arrayNode, type Node, shapeOf } from '../../graph/node.ts';
import { shaped } from '../evaluate.ts';
import { termsOfProductSum } from '../product-stage.ts';
import { settleStages } from '../settle.ts';
import { newStorage } from '../storage.ts';
import { multiplyAny } from './multiply.ts';
import { readStage, snapshotNode } from './stages.ts';
import { fuseStructured } from './structured-formulas.ts';
import { asUpdate, takesUpdates, termsFitFor, update } from './structured-updates.ts';

/**
 * Stores `source`, which has the dtype of `target`. What has no quicker way goes to `storeSlowly`, with all that has
 * been evaluated so far in its place.
 */
export function storeStructured(
  caller: string,
  target: Store,
  source: Node,
  storeSlowly: (source: Node) => void,
): void {
  // The store is a structured one. It is read anew after each step that can run a caller's function.
  const current = (): Structured => target.read(caller) as Structured;
  const storeElementwise = (formula: Node): void => {
    const left = formula.stored ? copyOrFuse(caller, shaped(caller, formula), current) : formula;
    if (left !== undefined) storeSlowly(left);
  };
  const split =
    source.staged && !source.symbolic && takesUpdates(current()) ? asUpdate(caller, source) : undefined;
  if (split === undefined) {
    storeElementwise(source);
    return;
  }
  const rest = split.rest && settleStages(caller, split.rest);
  const terms = termsOfProductSum(caller, split.products);
  const fitting = termsFitFor(caller, current(), terms);
  if (fitting !== undefined) {
    if (rest !== undefined) storeElementwise(rest);
    update(caller, current(), fitting, rest !== undefined);
    return;
  }
  const shape = matrixShape(terms[0].a.rows, terms[0].b.cols);
  const out = newStorage(caller, source.dtype, shape);
  multiplyAny(caller, { out, terms });
  storeSlowly(rest ? stepsOf(caller)('add', rest, arrayNode(out)) : arrayNode(out));
}

/** Stores a settled formula over packed or sparse operands, or gives what is left to store. */
function copyOrFuse(caller: string, formula: Node, current: () => Structured): Node | undefined {
  const target = current();
  requireSameShape(caller, target, shapeOf(formula));
  const result = formula.kind === 'stage' ? readStage(formula) : fuseStructured(caller, formula, target);
  if (result?.kind !== 'structured') return formula;
  if (isSameBand(result, target)) return undefined;
  if (!holdsAllOf(target, result)) return snapshotNode(result);
  const source = overlaps(slotsOf(target), slotsOf(result)) ? compactCopy(caller, result) : result;
  clearBand(target);
  expandBand(target, source);
  return undefined;
}
