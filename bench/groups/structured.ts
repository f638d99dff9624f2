import {
  addAssign,
  asSymmetric,
  assign,
  BandedMatrix,
  cholesky,
  type FactorDType,
  HermitianMatrix,
  Matrix,
  matmul,
  outer,
  type StructuredMatrix,
  SymmetricMatrix,
  solve,
  solveTriangular,
  span,
  TriangularMatrix,
  transpose,
} from 'lanewise';
import type { Call } from '#harness';
import { uniform } from '#harness';
import { againstPeers, type Group, type Row, workload } from '../tables/workload.ts';

type Arrays = { readonly a: Float64Array; readonly x: Float64Array; readonly y: Float64Array };

/** Both sides work on the same arrays: in column-major order, and with the upper triangle. */
const FORTRAN = { order: 'column-major' } as const;
const UPPER = { ...FORTRAN, triangle: 'upper' } as const;

const packedSize = (n: number): number => (n * (n + 1)) / 2;

/** The matrix `a`, the operand `x` and the result `y`. The first `order` elements of the diagonal are made large. */
function arrays(
  slots: number,
  length: number,
  order = 0,
  diagonal: (j: number) => number = (j): number => packedSize(j + 1) - 1,
): () => Arrays {
  return () => {
    const a = uniform(Float64Array, slots, 1);
    for (let j = 0; j < order; j++) a[diagonal(j)] = 256;
    return { a, x: uniform(Float64Array, length, 2), y: new Float64Array(length) };
  };
}

function row(
  name: string,
  operands: () => Arrays,
  lanewise: (arrays: Arrays) => Call,
  timed: string,
  setup = '',
  compared?: string,
): Row {
  const numpy = {
    setup: `from scipy.linalg import blas, solve_banded, solveh_banded\n${setup}`,
    timed,
    compared,
  };
  return againstPeers(name, workload({ operands, lanewise, numpy }), {});
}

/** `y = A x`, where `x` and `y` have `k` columns if that is given. */
function multiplying(
  matrix: (a: Float64Array) => StructuredMatrix<FactorDType>,
  k?: number,
): (arrays: Arrays) => Call {
  return ({ a, x, y }) => {
    const A = matrix(a);
    if (k === undefined) {
      const [X, Y] = [x, y].map((data) => span(data, A.dtype));
      return () => assign(Y, matmul(A, X));
    }
    const [X, Y] = [x, y].map((data) => Matrix.wrap(data, A.rows, k, FORTRAN));
    return () => assign(Y, matmul(A, X));
  };
}

function packedRows(n: number): Row[] {
  const size = packedSize(n);
  const operands = arrays(size, n, n);
  const symmetric = (a: Float64Array): SymmetricMatrix<'float64'> => SymmetricMatrix.wrap(a, n, UPPER);
  const triangular = (a: Float64Array): TriangularMatrix<'float64'> => TriangularMatrix.wrap(a, n, UPPER);
  const hermitian = (a: Float64Array): HermitianMatrix<'complex128'> =>
    HermitianMatrix.wrap(a, n, { ...UPPER, dtype: 'complex128' });
  return [
    row(`spmv ${n}`, operands, multiplying(symmetric), `blas.dspmv(${n}, 1, a, x, y=y, overwrite_y=1)`),
    row(
      `hpmv ${n}`,
      arrays(2 * size, 2 * n),
      multiplying(hermitian),
      `blas.zhpmv(${n}, 1, A, X, y=Y, overwrite_y=1)`,
      "A, X, Y = (v.view('complex128') for v in (a, x, y))",
    ),
    row(`tpmv ${n}`, operands, multiplying(triangular), `blas.dtpmv(${n}, a, x)`),
    row(
      `tpmv ${n}, transposed`,
      operands,
      multiplying((a) => TriangularMatrix.wrap(a, n)),
      `blas.dtpmv(${n}, a, x, trans=1)`,
    ),
    row(
      `symv ${n}`,
      arrays(n * n, n),
      multiplying((a) => asSymmetric(Matrix.wrap(a, n, n))),
      'blas.dsymv(1, A, x, y=y, overwrite_y=1)',
      `A = a.reshape(${n}, ${n}, order='F')`,
    ),
    row(
      `tpsv ${n}`,
      operands,
      ({ a, x }) => {
        const A = triangular(a);
        return () => solveTriangular(A, x);
      },
      `blas.dtpsv(${n}, a, x)`,
    ),
    row(
      `spr ${n}`,
      operands,
      ({ a, x }) => {
        const S = symmetric(a);
        return () => addAssign(S, outer(x, x).mul(0.5));
      },
      `blas.dspr(${n}, 0.5, x, a, overwrite_ap=1)`,
    ),
  ];
}

/** The BLAS have no packed routines of level 3, so SciPy gets the matrix in full storage. */
function blockRows(n: number, k: number): Row[] {
  const operands = arrays(packedSize(n), n * k, n);
  const setup = `lower = np.tril_indices(${n}); A = np.zeros((${n}, ${n})); A[lower] = a; A = A.T; X, Y = (v.reshape(${n}, ${k}, order='F') for v in (x, y))`;
  return [
    row(
      `symm ${n} by ${k}`,
      operands,
      multiplying((a) => SymmetricMatrix.wrap(a, n, UPPER), k),
      'blas.dsymm(1, A, X, c=Y, overwrite_c=1)',
      setup,
      'result.T',
    ),
    row(
      `trmm ${n} by ${k}`,
      operands,
      multiplying((a) => TriangularMatrix.wrap(a, n, UPPER), k),
      'blas.dtrmm(1, A, X)',
      setup,
      'result.T',
    ),
    row(
      `trsm ${n} by ${k}`,
      operands,
      ({ a, x }) => {
        const [A, X] = [TriangularMatrix.wrap(a, n, UPPER), Matrix.wrap(x, n, k, FORTRAN)];
        return () => solveTriangular(A, X);
      },
      'blas.dtrsm(1, A, X)',
      setup,
    ),
    row(
      `syrk ${n} by ${k}`,
      operands,
      ({ a, x }) => {
        const [S, X] = [SymmetricMatrix.wrap(a, n, UPPER), Matrix.wrap(x, n, k, FORTRAN)];
        return () => assign(S, matmul(X, transpose(X)));
      },
      'blas.dsyrk(1, X, c=A, overwrite_c=1)',
      setup,
      '[x for j, column in enumerate(result.T) for x in column[: j + 1]]',
    ),
  ];
}

function bandRows(n: number, k: number): Row[] {
  const width = 2 * k + 1;
  const operands = arrays(n * width, n, n, (j) => j * width + k);
  const banded = (a: Float64Array): BandedMatrix<'float64'> =>
    BandedMatrix.wrap(a, n, n, { ...FORTRAN, lower: k, upper: k });
  const [setup, size] = [`A = a.reshape(${width}, ${n}, order='F')`, `${n}, ${width} diagonals`];
  return [
    row(
      `gbmv ${size}`,
      operands,
      multiplying(banded),
      `blas.dgbmv(${n}, ${n}, ${k}, ${k}, 1, A, x, y=y, overwrite_y=1)`,
      setup,
    ),
    row(
      `solve ${size}`,
      operands,
      ({ a, x }) => {
        const A = banded(a);
        return () => solve(A, x);
      },
      `solve_banded((${k}, ${k}), A, x, check_finite=False)`,
      setup,
    ),
    row(
      `cholesky and solve ${size}`,
      operands,
      ({ a, x }) => {
        const A = banded(a);
        return () => cholesky(A).solve(x);
      },
      `solveh_banded(A[${k}:], x, lower=True, check_finite=False)`,
      setup,
    ),
  ];
}

/** The peer is `scipy.linalg`: its BLAS, `solve_banded` and `solveh_banded`. */
export const structured: Group = {
  name: 'structured',
  title: 'Packed and banded matrices',
  usesScipy: true,
  keepsNumpyHeap: true,
  rows: [
    ...[128, 1024].flatMap(packedRows),
    ...blockRows(1024, 256),
    ...bandRows(1_000_000, 1),
    ...bandRows(100_000, 5),
    ...bandRows(10_000, 50),
  ],
};
