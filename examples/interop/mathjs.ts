// mathjs keeps its numbers in plain arrays, so each conversion is one copy. Sparse matrices are never made dense.
import { CompressedMatrix, Matrix } from 'lanewise';
import { type Matrix as MathMatrix, matrix, reviver } from 'mathjs';

/** A dense mathjs matrix of numbers. */
export function fromDense(dense: MathMatrix): Matrix<'float64'> {
  // Two dimensions are an array of rows.
  return Matrix.from(dense.valueOf() as number[][]);
}

/** A matrix as a dense one of mathjs. */
export function toDense(source: Matrix<'float64'>): MathMatrix {
  return matrix(source.toArray(), 'dense', 'number');
}

/** A sparse mathjs matrix, which has compressed columns. The rows in a column may be in any order. */
export function fromSparse(sparse: MathMatrix): CompressedMatrix<'float64'> {
  const { size, ptr, index, values } = sparse.toJSON();
  return CompressedMatrix.fromArrays(size[0], size[1], ptr, index, values, {
    dtype: 'float64',
    order: 'column-major',
  });
}

/** A compressed matrix of either order as a sparse one of mathjs. */
export function toSparse(source: CompressedMatrix<'float64'>): MathMatrix {
  const { indptr, indices, values } = CompressedMatrix.from(source, { order: 'column-major' }).toArrays();
  // The package's types wrongly declare reviver as a function that returns a reviver.
  const revive = reviver as ReturnType<typeof reviver>;
  return revive('', {
    mathjs: 'SparseMatrix',
    size: [source.rows, source.cols],
    ptr: Array.from(indptr),
    index: Array.from(indices),
    values: Array.from(values),
  });
}
