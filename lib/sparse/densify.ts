import { newStorage } from '../backend/storage.ts';
import { bandOf, clearBand, expandBand, requireLiveBand, slotsOf } from '../core/bands.ts';
import { compressed } from '../core/compressed.ts';
import { overlaps, repeatsElements } from '../core/overlap.ts';
import { requireDenseSize } from '../core/sizes.ts';
import { isSameLayout, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { isZero } from '../core/value.ts';
import { storeFused } from '../fusion/evaluate.ts';
import type { Node } from '../graph/node.ts';
import { inputsOf } from '../graph/rewrite.ts';
import { scatter } from './dense.ts';
import { type SplitFormula, valuesOf } from './formula.ts';

/** Past the usual limit, a dense copy may be this many times as large as an operand already is. */
const MAX_GROWTH = 4;

/** All the elements of `split`: in `target`, which is live and of its shape and dtype, if that suits; or else new. */
export function densify(caller: string, split: SplitFormula, target?: Strided): Strided {
  const { pattern, fill } = split;
  const values = valuesOf(caller, split);
  const isDirect = target !== undefined && !repeatsElements(target) && !overlaps(target, values);
  if (target === undefined)
    requireDenseSize(caller, pattern, MAX_GROWTH * Math.max(values.cols, largestInput(caller, fill)));
  const out = isDirect ? target : newStorage(caller, values.dtype, pattern);
  const isFilled =
    fill.kind === 'array'
      ? isSameLayout(fill.detail, out)
      : !isDirect && fill.kind === 'constant' && isZero(fill.detail);
  if (!isFilled) storeFused(caller, out, fill);
  scatter(out, compressed(pattern, values));
  return out;
}

/** As {@link densify}, for a structured matrix. */
export function densifyStructured(caller: string, a: Structured, target?: Strided): Strided {
  requireLiveBand(caller, a);
  if (target === undefined) requireDenseSize(caller, a, a.memory.size);
  const isDirect = target !== undefined && !repeatsElements(target) && !overlaps(target, slotsOf(a));
  const out = isDirect ? target : newStorage(caller, a.dtype, a);
  if (isDirect) clearBand(bandOf(out));
  expandBand(bandOf(out), a);
  return out;
}

function largestInput(caller: string, formula: Node): number {
  const sizes = inputsOf(caller, formula).map(({ kind, detail }) =>
    kind === 'array' ? detail.memory.size : 0,
  );
  return sizes.reduce((largest, size) => Math.max(largest, size), 0);
}
