import { currentBackend } from '../backend/registry.ts';
import { newStorage } from '../backend/storage.ts';
import { type DType, holdsNumbers, isBigInt } from '../core/dtype.ts';
import { vectorShape } from '../core/shape.ts';
import { isContiguous, requireLive, type Strided, writeElement } from '../core/strided.ts';
import { heldAs } from '../graph/matching.ts';
import type { Node } from '../graph/node.ts';
import { isTracing } from './present.ts';

/** The searches that are routines. */
export type SearchName =
  'firstEqual' | 'lastEqual' | 'countEqual' | 'firstDescent' | 'firstNaN' | 'firstNonFinite';

/** One element of each dtype that has been searched, through which a value goes to the back end. */
const slots: { [D in DType]?: Strided } = {};

/**
 * Searches real numbers that are contiguous, without a formula or a mask. For any other operand, or any
 * `value` but a number or a bigint that an element can equal, it gives undefined.
 */
export function searchDirectly(
  caller: string,
  name: SearchName,
  x: Node,
  value: unknown,
): number | undefined {
  if (x.kind !== 'array' || x.detail.rank !== 1 || !isContiguous(x.detail) || isTracing()) return undefined;
  const { dtype } = x;
  if (!holdsNumbers(dtype) && !isBigInt(dtype)) return undefined;
  const held =
    typeof value === 'number' || typeof value === 'bigint' ? heldAs(caller, value, dtype) : undefined;
  if (held === undefined || Number.isNaN(held)) return undefined;

  requireLive(caller, x.detail);
  const slot = slots[dtype] ?? newStorage(caller, dtype, vectorShape(1));
  slots[dtype] = slot;
  writeElement(caller, slot, 0, held);
  return currentBackend().routines[name](x.detail, slot);
}
