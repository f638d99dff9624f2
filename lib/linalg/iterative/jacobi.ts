// The Jacobi, or diagonal, preconditioner.
import { MatrixExpression } from '../../containers/matrix-expression.ts';
import { toMatrixNode } from '../../containers/operand.ts';
import type { MatrixOperand } from '../../containers/operand-types.ts';
import { CompressedMatrix } from '../../containers/sparse/compressed.ts';
import { compressed, countingIndices, patternOf } from '../../core/compressed.ts';
import { DTYPES, floatingOf } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { matrixShape } from '../../core/shape.ts';
import { readElement } from '../../core/strided.ts';
import { applier } from '../../graph/apply.ts';
import { cast } from '../../graph/conversion.ts';
import { arrayNode } from '../../graph/node.ts';
import { evaluate, materialize } from '../../plan/evaluate.ts';
import { requireSquare } from '../operands.ts';
import type { FactorDTypeOf } from '../types.ts';

/**
 * The Jacobi preconditioner of a square matrix: the inverse of its diagonal. A zero there is a `SINGULAR` error.
 * Where an inverse would overflow, all are divided by one power of two, which changes no solver's iterates.
 * @example cg(A, b, { preconditioner: jacobi(A) })
 */
export function jacobi<A extends MatrixOperand>(A: A): CompressedMatrix<FactorDTypeOf<A>>;
export function jacobi(A: MatrixOperand): CompressedMatrix {
  const caller = 'jacobi';
  const matrix = new MatrixExpression(toMatrixNode(caller, A));
  const shape = requireSquare(caller, matrixShape(matrix.rows, matrix.cols));
  const diagonal = materialize(caller, cast(caller, matrix.diagonal().node, floatingOf(matrix.dtype)));
  const indptr = countingIndices(caller, shape.rows + 1);
  const least = 2 ** (1 - DTYPES[diagonal.dtype].maxExponent);
  let numerator = 1;
  for (let k = 0; k < shape.rows; k++) {
    const value = readElement(diagonal, diagonal.offset + k * diagonal.colStride);
    const size =
      typeof value === 'object' ? Math.abs(value.re) + Math.abs(value.im) : Math.abs(Number(value));
    while (size > 0 && size / numerator < least) numerator /= 2;
    if (size !== 0) continue;
    const detail = `element (${k}, ${k}) is 0, so the diagonal has no inverse. Use another preconditioner, or none.`;
    throw new LanewiseError('SINGULAR', caller, detail);
  }
  const inverses = evaluate(caller, applier(caller)('div', numerator, arrayNode(diagonal)));
  return new CompressedMatrix(
    compressed(patternOf(shape, 'row-major', indptr, countingIndices(caller, shape.rows)), inverses),
  );
}
