import { span } from '../../containers/borrow.ts';
import { Matrix } from '../../containers/matrix.ts';
import { CompressedMatrix } from '../../containers/sparse/compressed.ts';
import type { Order } from '../../core/shape.ts';
import { assign } from '../../functions/assignment.ts';
import { matmul } from '../../functions/products.ts';
import type { FactorDType } from '../../linalg/types.ts';
import { type FloatArray, storageOf, uniform } from './operands.ts';
import type { Task } from './task.ts';

/** The index pointers and the sorted inner indices of a square sparse matrix. */
export type Pattern = { readonly indptr: Int32Array; readonly indices: Int32Array };

/** A sparse matrix, in CSR and float64 unless stated, and a dense operand, which is a vector unless stated. */
export interface SparseProblem {
  readonly pattern: () => Pattern;
  readonly order?: Order;
  readonly dtype?: FactorDType;
  readonly cols?: number;
  readonly isDenseFirst?: boolean;
}

/** The arrays of a `SparseProblem`. */
export type SparseArrays = Pattern & { readonly [name in 'values' | 'x' | 'out']: FloatArray };

/** How many entries `grid` has. */
export function gridEntries(side: number): number {
  return 5 * side * side - 4 * side;
}

/** The five-point stencil on a grid of `side` by `side` points. */
export function grid(side: number): Pattern {
  const indptr = new Int32Array(side * side + 1);
  const indices = new Int32Array(gridEntries(side));
  for (let point = 0, count = 0; point < side * side; point++) {
    if (point >= side) indices[count++] = point - side;
    if (point % side > 0) indices[count++] = point - 1;
    indices[count++] = point;
    if (point % side < side - 1) indices[count++] = point + 1;
    if (point < side * (side - 1)) indices[count++] = point + side;
    indptr[point + 1] = count;
  }
  return { indptr, indices };
}

/** Fills a problem's pattern and its dense operand with random values. */
export function sparseArrays({ pattern, dtype = 'float64', cols = 1 }: SparseProblem): SparseArrays {
  const { indptr, indices } = pattern();
  const { type, parts } = storageOf(dtype);
  const length = parts * cols * (indptr.length - 1);
  const values = uniform(type, parts * indices.length, 1);
  return { indptr, indices, values, x: uniform(type, length, 2), out: new type(length) };
}

/** The matrix that a problem's arrays hold. */
export function sparseMatrix(
  { order, dtype = 'float64' }: SparseProblem,
  { indptr, indices, values }: SparseArrays,
): CompressedMatrix<FactorDType> {
  const n = indptr.length - 1;
  return CompressedMatrix.fromArrays(n, n, indptr, indices, span(values, dtype), { dtype, order });
}

/** The product of the sparse matrix and the dense operand. */
export function sparseProductTask(problem: SparseProblem): Task<SparseArrays> {
  const { dtype = 'float64', cols, isDenseFirst } = problem;
  return {
    operands: () => sparseArrays(problem),
    lanewise(arrays) {
      const A = sparseMatrix(problem, arrays);
      if (cols === undefined) {
        const [x, y] = [span(arrays.x, dtype), span(arrays.out, dtype)];
        return isDenseFirst ? () => assign(y, matmul(x, A)) : () => assign(y, matmul(A, x));
      }
      const [m, n] = isDenseFirst ? [cols, A.rows] : [A.rows, cols];
      const [X, Y] = [arrays.x, arrays.out].map((data) => Matrix.wrap(data, m, n, { dtype }));
      return () => {
        assign(Y, isDenseFirst ? matmul(X, A) : matmul(A, X));
        return arrays.out;
      };
    },
  };
}
