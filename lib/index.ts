// Importing the methods installs them, so it comes before anything can make an operand.
import './functions/methods.generated.ts';
import './containers/contents.ts';

export type { BackendName } from './backend/common/backend.ts';
export { setThreads } from './backend/common/threads.ts';
export { availableBackends, type BackendInfo, backend, withBackend } from './backend/registry.ts';
export { span } from './containers/borrow.ts';
export type { Traversal } from './containers/entries.ts';
export { FixedMatrix } from './containers/fixed-matrix.ts';
export { FixedVector } from './containers/fixed-vector.ts';
export type { Spacing } from './containers/making.ts';
export { Matrix } from './containers/matrix.ts';
export { MatrixExpression } from './containers/matrix-expression.ts';
export { MatrixSpan } from './containers/matrix-span.ts';
export { type Operable, Scalar } from './containers/operable.ts';
export type { ArrayOperand, MatrixOperand, Operand, VectorOperand } from './containers/operand-types.ts';
export type { ContainerOptions, Resizing } from './containers/options.ts';
export type { Randomness } from './containers/random.ts';
export type { AxisOption } from './containers/reducing.ts';
export type { Traced } from './containers/results/result-types.ts';
export { ReadonlySpan, Span } from './containers/span.ts';
export { CompressedMatrix, CompressedVector } from './containers/sparse/compressed.ts';
export { CoordinateMatrix, CoordinateVector } from './containers/sparse/coordinate.ts';
export { MappedMatrix, MappedVector } from './containers/sparse/mapped.ts';
export type { IndexBase, MapChoice, Sharing, SparseOptions } from './containers/sparse/options.ts';
export { SortedMap } from './containers/sparse/sorted-map.ts';
export { SparseMatrix, StoredMatrix } from './containers/stored-matrix.ts';
export type { StoredMatrixExpression, StoredVectorExpression } from './containers/stored-types.ts';
export { SparseVector } from './containers/stored-vector.ts';
export { type StridedArray, stridedSpan } from './containers/strided-span.ts';
export { BandedMatrix } from './containers/structured/banded.ts';
export type { Bandwidths, SymmetricOptions, TriangularOptions } from './containers/structured/options.ts';
export { StructuredMatrix } from './containers/structured/structured-matrix.ts';
export { HermitianMatrix, SymmetricMatrix, TriangularMatrix } from './containers/structured/triangles.ts';
export type { Target } from './containers/target.ts';
export { type Removal, Vector } from './containers/vector.ts';
export { VectorExpression } from './containers/vector-expression.ts';
export type {
  Complex,
  ComplexDType,
  DType,
  FloatDType,
  IntegerDType,
  RealDType,
  TypedArray,
  Value,
} from './core/dtype.ts';
export { type ErrorCode, LanewiseError } from './core/errors.ts';
export { range, type Selection, strided } from './core/selection.ts';
export type { Order } from './core/shape.ts';
export type { Half as Triangle } from './core/storage-format.ts';
export * from './functions/adaptors.ts';
export * from './functions/assignment.ts';
export * from './functions/barriers.ts';
export { compile, type Kernel } from './functions/compile.ts';
export * from './functions/composition.ts';
export * from './functions/decibels.ts';
export * from './functions/elements.ts';
export * from './functions/elementwise.generated.ts';
export { evalAsync, evaluate as eval, explain } from './functions/evaluation.ts';
export * from './functions/extremes.ts';
export * from './functions/formulas.ts';
export * from './functions/norms.ts';
export * from './functions/predicates.ts';
export * from './functions/products.ts';
export * from './functions/rearranging.ts';
export * from './functions/reductions.ts';
export * from './functions/searches.ts';
export * from './functions/storage-free.ts';
export { type Cholesky, cholesky } from './linalg/cholesky.ts';
export { bicgstab } from './linalg/iterative/bicgstab.ts';
export { cg } from './linalg/iterative/cg.ts';
export { gmres } from './linalg/iterative/gmres.ts';
export { jacobi } from './linalg/iterative/jacobi.ts';
export type {
  GmresOptions,
  IterativeOptions,
  IterativeResult,
  LinearOperator,
} from './linalg/iterative/types.ts';
export { det, inverse, type LU, lu, solve } from './linalg/lu.ts';
export { lstsq, type QR, type QROptions, qr } from './linalg/qr.ts';
export { givens, type Rotation, rotatePlane } from './linalg/rotations.ts';
export { solveAsync } from './linalg/solve-async.ts';
export { type SolveTriangularOptions, solveTriangular } from './linalg/triangular.ts';
export type { FactorDType, RightSide } from './linalg/types.ts';
export { type Accelerated, type AccelerateOptions, accelerate } from './syntax/accelerate.ts';
export { expr } from './syntax/expr.ts';
export { type ContainerMessage, fromMessage, type Shareable, toMessage } from './workers/messages.ts';
export type { AsyncOptions } from './workers/options.ts';
