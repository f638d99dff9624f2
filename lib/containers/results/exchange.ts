import { LanewiseError } from '../../core/errors.ts';
import { requireSameShape } from '../../core/shape.ts';
import { type Node, shapeOf } from '../../graph/node.ts';
import { Matrix } from '../matrix.ts';
import { toArrayNode } from '../operand.ts';
import { OwningSparseMatrix, OwningSparseVector } from '../sparse/owners.ts';
import { PackedMatrix } from '../structured/structured-matrix.ts';
import { storeIn } from '../target.ts';
import { Vector } from '../vector.ts';
import { evaluated } from './evaluated.ts';

const CALLER = 'swap';

/** Exchanges what two targets hold. Containers that can take on each other's shape exchange that too. */
export function exchange(a: unknown, b: unknown): void {
  const [left, right] = [toArrayNode(CALLER, a), toArrayNode(CALLER, b)];
  if (left.dtype !== right.dtype)
    throw new LanewiseError(
      'DTYPE',
      CALLER,
      `expected one dtype, but got ${left.dtype} and ${right.dtype}. To convert, use assign.`,
    );
  if (a instanceof Vector && b instanceof Vector) a.exchange(b);
  else if (a instanceof Matrix && b instanceof Matrix) a.exchange(b);
  else if (a instanceof OwningSparseVector && b instanceof OwningSparseVector) a.exchange(b);
  else if (a instanceof OwningSparseMatrix && b instanceof OwningSparseMatrix) a.exchange(b);
  else if (a instanceof PackedMatrix && b instanceof PackedMatrix && a.constructor === b.constructor)
    a.exchange(b);
  else exchangeElements(a, b, left, right);
}

function exchangeElements(a: unknown, b: unknown, left: Node, right: Node): void {
  requireSameShape(CALLER, shapeOf(left), shapeOf(right));
  const [oldA, oldB] = [left, right].map((node) => toArrayNode(CALLER, evaluated(CALLER, node)));
  storeIn(CALLER, a, oldB);
  try {
    storeIn(CALLER, b, oldA);
  } catch (error) {
    // Whether a structure can hold its new values shows only when they are stored.
    storeIn(CALLER, a, oldA);
    throw error;
  }
}
