import { compactCopy } from '../backend/new-band.ts';
import { clearBand, expandBand, holdsAllOf, isSameBand, slotsOf } from '../core/bands.ts';
import { overlaps } from '../core/overlap.ts';
import { requireSameShape } from '../core/shape.ts';
import type { Structured } from '../core/structured.ts';
import { type Node, shapeOf, storageNode } from '../graph/node.ts';
import { fuseStructured } from './formulas.ts';

/** Stores a bound formula over non-dense operands in all of `target` if their structures agree, or gives what is left to store. */
export function assignStructured(caller: string, target: Structured, formula: Node): Node | undefined {
  requireSameShape(caller, target, shapeOf(formula));
  const result = formula.kind === 'nonDense' ? formula.detail : fuseStructured(caller, formula, target);
  if (result?.kind !== 'structured') return formula;
  if (isSameBand(result, target)) return undefined;
  if (!holdsAllOf(target, result)) return storageNode(result);
  const source = overlaps(slotsOf(target), slotsOf(result)) ? compactCopy(caller, result) : result;
  clearBand(target);
  expandBand(target, source);
  return undefined;
}
