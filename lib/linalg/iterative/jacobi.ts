import { MatrixExpression } from '../../containers/matrix-expression.ts';
import { toMatrixNode } from '../../containers/operand.ts';
import type { MatrixOperand } from '../../containers/operand-types.ts';
import { CompressedMatrix } from '../../containers/sparse/compressed.ts';
import { compressed, countingIndices, patternOf } from '../../core/compressed.ts';
import { floatingOf } from '../../core/dtype.ts';
import { LanewiseError } from '../../core/errors.ts';
import { matrixShape } from '../../core/shape.ts';
import { readElement } from '../../core/strided.ts';
import { stepsOf } from '../../graph/apply.ts';
import { cast } from '../../graph/conversion.ts';
import { arrayNode } from '../../graph/node.ts';
import { evaluate, materialize } from '../../plan/evaluate.ts';
import { requireSquare } from '../operands.ts';
import type { FactorDTypeOf } from '../types.ts';

/**
 * The Jacobi preconditioner of a square matrix: the inverse of its diagonal. A zero there is a `SINGULAR` error.
 * @example cg(A, b, { preconditioner: jacobi(A) })
 */
export function jacobi<A extends MatrixOperand>(A: A): CompressedMatrix<FactorDTypeOf<A>>;
export function jacobi(A: MatrixOperand): CompressedMatrix {
  const caller = 'jacobi';
  const matrix = new MatrixExpression(toMatrixNode(caller, A));
  const shape = requireSquare(caller, matrixShape(matrix.rows, matrix.cols));
  const diagonal = materialize(caller, cast(caller, matrix.diagonal().node, floatingOf(matrix.dtype)));
  const starts = countingIndices(caller, shape.rows + 1);
  for (let k = 0; k < shape.rows; k++) {
    const value = readElement(diagonal, diagonal.offset + k * diagonal.colStride);
    if (typeof value === 'object' ? value.re !== 0 || value.im !== 0 : value !== 0) continue;
    const detail = `element (${k}, ${k}) is 0, so the diagonal has no inverse. Use another preconditioner, or none.`;
    throw new LanewiseError('SINGULAR', caller, detail);
  }
  const inverses = evaluate(caller, stepsOf(caller)('div', 1, arrayNode(diagonal)));
  return new CompressedMatrix(
    compressed(patternOf(shape, 'row-major', starts, countingIndices(caller, shape.rows)), inverses),
  );
}
