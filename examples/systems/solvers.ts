// Which solvers suit a matrix, the most promising first.
import {
  adjoint,
  bicgstab,
  type CompressedMatrix,
  cg,
  gmres,
  type IterativeResult,
  jacobi,
  lstsq,
  Matrix,
  matmul,
  solve,
  Vector,
} from 'lanewise';

/** The relative residual at which a system counts as solved. */
export const TOLERANCE = 1e-8;

/** A sparse matrix of up to this many elements is factored as a dense one, if the first iterative solver fails. */
const MAX_DENSE_ELEMENTS = 4000 ** 2;

/** An iterative solver gets about this many multiplications, unless that is under 1000 iterations. */
const MAX_MULTIPLICATIONS = 2e9;

/** A matrix in one of the two dtypes in which the program works. */
export type SystemMatrix = CompressedMatrix<'float64' | 'complex128'> | Matrix<'float64' | 'complex128'>;

/** A method for solving `A x = b`. */
export interface Solver {
  readonly name: string;
  readonly run: (b: Vector) => Pick<IterativeResult, 'x'> & { readonly iterations?: number };
}

/** Whether `A` is Hermitian. */
export function isHermitian(A: SystemMatrix): boolean {
  return A.rows === A.cols && A.sub(adjoint(A)).normFrobenius() === 0;
}

/** The solvers to try on `A`, in order. */
export function solversFor(A: SystemMatrix): Solver[] {
  const iterative = [...(A.rows === A.cols ? squareSolvers(A) : []), normalEquations(A)];
  const dense: Solver =
    A.rows === A.cols
      ? { name: 'dense LU', run: (b) => ({ x: solve(Matrix.from(A), b) }) }
      : { name: 'dense QR', run: (b) => ({ x: lstsq(Matrix.from(A), b) }) };
  if (A instanceof Matrix) return [dense, ...iterative];
  return A.rows * A.cols <= MAX_DENSE_ELEMENTS ? iterative.toSpliced(1, 0, dense) : iterative;
}

function squareSolvers(A: SystemMatrix): Solver[] {
  const diagonal = Vector.from(A.diagonal());
  const hasInverseDiagonal = diagonal.abs().min() > 0;
  const suffix = hasInverseDiagonal ? ', Jacobi' : '';
  const settings = { tolerance: TOLERANCE, preconditioner: hasInverseDiagonal ? jacobi(A) : undefined };
  const restart = A.rows <= 1e5 ? 100 : 20;
  const solvers: Solver[] = [
    {
      name: `bicgstab${suffix}`,
      run: (b) => bicgstab(A, b, { ...settings, maxIterations: iterationLimit(A, 2, 12) }),
    },
    {
      name: `gmres(${restart})${suffix}`,
      run: (b) => gmres(A, b, { ...settings, restart, maxIterations: iterationLimit(A, 1, 2 * restart) }),
    },
  ];
  // A positive diagonal is necessary for positive definiteness, and cheap to test.
  if (diagonal.real().min() > 0 && isHermitian(A))
    solvers.unshift({
      name: `cg${suffix}`,
      run: (b) => cg(A, b, { ...settings, maxIterations: iterationLimit(A, 1, 6) }),
    });
  return solvers;
}

/** Solves `A adjoint(A) y = b` for `x = adjoint(A) y`. `A` may be singular, since `b` is in its range. */
function normalEquations(A: SystemMatrix): Solver {
  const run: Solver['run'] = (b) => {
    const back = adjoint(A).eval();
    const squares = Vector.from(A.abs().mul(A.abs()).sum({ axis: 1 }));
    const weights = squares.map((square) => (square > 0 ? 1 / square : 0)).eval();
    const { x: y, iterations } = cg((v) => matmul(A, matmul(back, v).eval()), b, {
      tolerance: TOLERANCE,
      preconditioner: (r) => r.mul(weights),
      maxIterations: iterationLimit(A, 2, 8),
    });
    return { x: Vector.from(matmul(back, y)), iterations };
  };
  return { name: 'cg, normal equations', run };
}

/** How many iterations a solver may take, given the matrix-vector products and vector passes in each. */
function iterationLimit({ nnz, rows }: SystemMatrix, products: number, passes: number): number {
  return Math.max(
    1000,
    Math.min(20 * rows, Math.floor(MAX_MULTIPLICATIONS / (products * nnz + passes * rows))),
  );
}
