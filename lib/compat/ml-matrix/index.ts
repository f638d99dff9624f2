// `lanewise/ml-matrix`. Its types are in declarations.ts.
import { library } from './library.ts';
import { mmul } from './mmul.ts';

library.AbstractMatrix.prototype.mmul = mmul;

// The named exports below override these, so that only what a later version adds comes from here.
export * from 'ml-matrix';
export { determinant, inverse, solve } from './solvers.ts';

/** The rest of ml-matrix, from the copy whose products run on the kernels. */
export const {
  AbstractMatrix,
  CHO,
  CholeskyDecomposition,
  DistanceMatrix,
  EigenvalueDecomposition,
  EVD,
  LU,
  LuDecomposition,
  Matrix,
  MatrixColumnSelectionView,
  MatrixColumnView,
  MatrixFlipColumnView,
  MatrixFlipRowView,
  MatrixRowSelectionView,
  MatrixRowView,
  MatrixSelectionView,
  MatrixSubView,
  MatrixTransposeView,
  NIPALS,
  Nipals,
  QR,
  QrDecomposition,
  SingularValueDecomposition,
  SVD,
  SymmetricMatrix,
  WrapperMatrix1D,
  WrapperMatrix2D,
  correlation,
  covariance,
  linearDependencies,
  pseudoInverse,
  wrap,
} = library;

export default Matrix;
