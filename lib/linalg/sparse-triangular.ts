// Substitution with a compressed triangle and dense right sides: CSparse's lsolve and usolve.
import { currentBackend } from '../backend/registry.ts';
import { type Compressed, compressed, transposedCompressed } from '../core/compressed.ts';
import { type DType, widthOf } from '../core/dtype.ts';
import { transposed } from '../core/matrix-views.ts';
import { overlaps } from '../core/overlap.ts';
import { partsOf, type Strided } from '../core/strided.ts';
import { newValues } from '../sparse/values.ts';
import { copyInto } from './matrices.ts';
import { columnsOf } from './operands.ts';
import { filledHalf, singular } from './substitution.ts';

/** The options of `solveTriangular`, checked. */
export interface SparseTriangle {
  /** Without it, the other half must hold only zeros. */
  readonly triangle: 'lower' | 'upper' | undefined;
  readonly isUnit: boolean;
  readonly isRight: boolean;
}

/**
 * Overwrites the right sides `x` with the solution. They are a live vector or matrix that fits the square `a`, has a
 * float or complex dtype that holds `a`'s, and repeats no element. If this throws, nothing has been written.
 */
export function solveCompressedTriangular(
  caller: string,
  a: Compressed,
  x: Strided,
  { triangle, isUnit, isRight }: SparseTriangle,
): void {
  const matrix = a.dtype === x.dtype && !overlaps(a.values, x) ? a : copyIn(caller, a, x.dtype);
  const transpose = transposedCompressed(matrix);
  const isUpper = (triangle ?? filledHalf(caller, matrix, transpose, isZeroAboveDiagonal)) === 'upper';
  const { routines } = currentBackend();
  // x A = b is transpose(A) transpose(x) = transpose(b).
  const i = isRight
    ? routines.substituteCompressed(transposed(x), transpose, !isUpper, isUnit)
    : routines.substituteCompressed(columnsOf(x), matrix, isUpper, isUnit);
  if (i >= 0) throw singular(caller, i);
}

function copyIn(caller: string, a: Compressed, dtype: DType): Compressed {
  const values = newValues(caller, dtype, a.indices.length);
  copyInto(caller, values, a.values);
  return compressed(a, values);
}

/** What lies above the diagonal is at the end of a row and at the start of a column. */
function isZeroAboveDiagonal(a: Compressed): boolean {
  const { indptr, indices } = a;
  const [parts, width] = [partsOf(a.values), widthOf(a.dtype)];
  const step = a.order === 'row-major' ? -1 : 1;
  for (let outer = 0; outer < a.rows; outer++) {
    let k = step > 0 ? indptr[outer] : indptr[outer + 1] - 1;
    for (let left = indptr[outer + 1] - indptr[outer]; left > 0 && step * (outer - indices[k]) > 0; left--) {
      if (parts[width * k] !== 0 || parts[width * k + width - 1] !== 0) return false;
      k += step;
    }
  }
  return true;
}
