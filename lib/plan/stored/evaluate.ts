// Evaluating a formula without making it dense.

import { type Compressed, compressed } from '../../core/compressed.ts';
import type { Order } from '../../core/shape.ts';
import { isStored, type Stored } from '../../core/store.ts';
import type { Strided } from '../../core/strided.ts';
import { isContainer, type Node } from '../../graph/node.ts';
import { compressDense } from '../../sparse/dense.ts';
import { knownSparse } from '../../sparse/nearly-zero.ts';
import { inOrder } from '../../sparse/reorder.ts';
import { compressStructured } from '../../sparse/windows.ts';
import { materialize, shaped } from '../evaluate.ts';
import { absorbed, settleStages } from '../settle.ts';
import { findForm, formOf, isSparse, valuesOf } from './form.ts';
import { readStage } from './stages.ts';
import { fuseStructured } from './structured-formulas.ts';

/** A formula with a shape in the leanest storage that holds it, for reading: a container is not copied. */
export function readAny(caller: string, source: Node): Strided | Stored {
  if (!source.stored) return materialize(caller, source);
  if (isContainer(source)) return readStage(source);
  const settled = shaped(caller, source);
  return readSettled(caller, settled) ?? materialize(caller, settled);
}

/** As {@link readAny}, for a reader that wants entries: to it `identity(n).mul(2)` and the like are sparse too. */
export function readSparsely(caller: string, source: Node): Strided | Stored {
  if (source.stored) return readAny(caller, source);
  const settled = settleStages(caller, absorbed(caller, source));
  const form = findForm(caller, settled);
  return form !== undefined && isSparse(form)
    ? compressed(form.pattern, valuesOf(caller, form))
    : materialize(caller, settled);
}

/** As {@link readAny}, but undefined for a formula that is dense. */
export function storedOf(caller: string, source: Node): Stored | undefined {
  return source.stored && readSettled(caller, shaped(caller, source));
}

/** The entries of any formula with a shape: in `order`, or else as they come. Their values may be a container's own. */
export function compressedOf(caller: string, source: Node, order?: Order): Compressed {
  return toCompressed(caller, readSparsely(caller, source), order);
}

/** As {@link compressedOf}, for storage. */
export function toCompressed(caller: string, storage: Strided | Stored, order?: Order): Compressed {
  const wanted = storage.rank === 1 ? 'row-major' : order;
  let entries: Compressed;
  if (isStored(storage))
    entries = storage.kind === 'compressed' ? storage : compressStructured(caller, storage);
  else entries = knownSparse(caller, storage) ?? compressDense(caller, storage, wanted ?? 'row-major');
  return inOrder(caller, entries, wanted ?? entries.order);
}

function readSettled(caller: string, settled: Node): Stored | undefined {
  if (settled.kind === 'stage') return readStage(settled);
  const fused = fuseStructured(caller, settled);
  if (fused !== undefined) return fused;
  const form = formOf(caller, settled);
  return isSparse(form) ? compressed(form.pattern, valuesOf(caller, form)) : undefined;
}
