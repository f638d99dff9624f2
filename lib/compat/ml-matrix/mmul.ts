import type { AbstractMatrix, Matrix } from 'ml-matrix';
import { setProduct } from '../../linalg/blocks.ts';
import { toMatrix, toStorage, workspaceFor } from './conversion.ts';
import { library, type MaybeMatrix } from './library.ts';

/** The cost of a call, in multiplications of ml-matrix's own loop. */
const CALL_COST = 400;
/** A row costs as many of them to copy as it has elements, and at most about this. */
const ROW_COST = 24;

const plainMmul = library.AbstractMatrix.prototype.mmul;

/** `AbstractMatrix.mmul`. Shapes that do not fit are left to ml-matrix, whose behaviour for them is kept. */
export function mmul(this: AbstractMatrix, other: MaybeMatrix): Matrix {
  const right = library.Matrix.checkMatrix(other);
  const usesKernels = this.columns === right.rows && isWorthCopying(this.rows, this.columns, right.columns);
  return usesKernels ? multiply(this, right) : plainMmul.call(this, right);
}

function isWorthCopying(m: number, k: number, n: number): boolean {
  const work = m * k * n;
  return work > CALL_COST && work > CALL_COST + m * Math.min(k, ROW_COST) + (k + m) * n;
}

function multiply(left: AbstractMatrix, right: AbstractMatrix): Matrix {
  const workspace = workspaceFor('mmul', left, right);
  const out = workspace.uninitialized('float64', left.rows, right.columns);
  setProduct(out, 1, toStorage(workspace, left), toStorage(workspace, right));
  return toMatrix(out);
}
