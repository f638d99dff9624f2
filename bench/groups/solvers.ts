import { inverse, lstsq, qr } from 'lanewise';
import { choleskyTask, type DenseProblem, type System, solveTask, systemTask, type Task } from '#harness';
import { disposing } from '../peers/libraries.ts';
import { againstPeers, type Group, type Row, type Workload, workload } from '../tables/workload.ts';
import { againstLibraries } from './dense-products.ts';
import { againstOneThread, NO_SLOWER } from './threads.ts';

type Libraries = Pick<Workload<System>, 'numpy-ts' | 'ml-matrix'>;

function timed(
  problem: DenseProblem,
  task: Task<System>,
  numpy: string,
  libraries: Libraries = {},
): Workload {
  const { n, rows = n, dtype = 'float64', order = 'row-major' } = problem;
  return workload({
    ...task,
    ...libraries,
    numpy: {
      setup: `A = a.view('${dtype}').reshape(${rows}, ${n}, order='${order === 'row-major' ? 'C' : 'F'}'); b = b.view('${dtype}')`,
      timed: numpy,
    },
  });
}

/** A x = b, by LU with partial pivoting. */
export function luSolve(problem: DenseProblem): Workload {
  const { n } = problem;
  return timed(problem, solveTask(problem), 'np.linalg.solve(A, b)', {
    'numpy-ts'({ a, b }, np) {
      const [A, sides] = [np.array(a, 'float64').reshape(n, n), np.array(b, 'float64')];
      return disposing(() => np.linalg.solve(A, sides));
    },
    'ml-matrix'({ a, b }, ml) {
      const [A, sides] = [ml.Matrix.from1DArray(n, n, a), ml.Matrix.from1DArray(n, 1, b)];
      return () => ml.solve(A, sides);
    },
  });
}

/** The Cholesky factor of a positive definite matrix. */
export function choleskyFactor(problem: DenseProblem): Workload {
  const { n } = problem;
  return timed(problem, choleskyTask(problem), 'np.linalg.cholesky(A)', {
    'numpy-ts'({ a }, np) {
      const A = np.array(a, 'float64').reshape(n, n);
      return disposing(() => np.linalg.cholesky(A));
    },
    'ml-matrix'({ a }, ml) {
      const A = ml.Matrix.from1DArray(n, n, a);
      return () => new ml.CholeskyDecomposition(A).lowerTriangularMatrix;
    },
  });
}

const matrixInverse = (problem: DenseProblem): Workload =>
  timed(
    problem,
    systemTask(problem, (A) => inverse(A)),
    'np.linalg.inv(A)',
  );

/** Both sides form Q and R. */
function householderQr(problem: DenseProblem): Workload {
  const task = systemTask(problem, (A) => {
    const { Q, R } = qr(A);
    return { data: Q.data, R };
  });
  return timed(problem, task, 'np.linalg.qr(A)[0]');
}

const leastSquares = (problem: DenseProblem): Workload =>
  timed(
    problem,
    systemTask(problem, (A, b) => lstsq(A, b)),
    'np.linalg.lstsq(A, b)[0]',
  );

const row = (name: string, work: Workload, numpy?: number): Row => againstPeers(name, work, { numpy });

/** Other sizes, orders and dtypes are to stay within a tenth of the target of the plain case. */
function variants(name: string, work: (problem: DenseProblem) => Workload): Row[] {
  return [
    ...[3, 16, 64, 256].map((n) => row(`${name} ${n}`, work({ n }))),
    row(`${name} 1024`, work({ n: 1024 }), 1),
    row(`${name} 1001`, work({ n: 1001 }), 0.9),
    row(`${name} 1024, by columns`, work({ n: 1024, order: 'column-major' }), 0.9),
    ...(['float32', 'complex128', 'complex64'] as const).map((dtype) =>
      row(`${name} ${dtype} 1024`, work({ n: 1024, dtype }), 0.9),
    ),
  ];
}

/** Every side makes a new result. NumPy computes float32 and complex64 in double precision, and `lstsq` by an SVD. */
export const solvers: Group = {
  name: 'solvers',
  title: 'Solvers and factorizations',
  isSlowToWarmUp: true,
  keepsNumpyHeap: true,
  rows: [
    ...variants('solve', luSolve),
    ...variants('cholesky', choleskyFactor),
    ...[16, 1024].map((n) => row(`inverse ${n}`, matrixInverse({ n }))),
    ...[16, 1024].map((n) => row(`qr ${n}`, householderQr({ n }))),
    ...[
      [20, 3],
      [100_000, 10],
      [2048, 256],
    ].map(([rows, n]) => row(`lstsq ${rows}x${n}`, leastSquares({ rows, n }))),
  ],
};

function besideLibraries(sizes: readonly number[]): Row[] {
  return sizes.flatMap((n) => [
    againstLibraries(`solve ${n}`, luSolve({ n })),
    againstLibraries(`cholesky ${n}`, choleskyFactor({ n })),
  ]);
}

/** The same calls in the other libraries. */
export const solversInNode: Group = {
  name: 'solvers-node',
  onlyTimed: ['solve 1024', 'cholesky 1024'],
  title: 'Solvers beside other libraries for Node',
  rows: besideLibraries([3, 16, 1024]),
};

/** The fallback for where neither the addon nor WebAssembly loads. */
export const solversInJs: Group = {
  name: 'solvers-js',
  title: 'Solvers on the TypeScript back end',
  backend: 'js',
  rows: besideLibraries([16, 512]),
};

/** The products and the substitutions run in parallel, and the panel factorizations do not. */
export const solversOnThreads: Group = {
  name: 'solvers-threads',
  isSlowToWarmUp: true,
  onlyTimed: ['solve 2048', 'cholesky 2048'],
  title: 'Solvers on two threads against one',
  rows: [256, 2048].flatMap((n) => [
    againstOneThread(`solve ${n}`, luSolve({ n }), NO_SLOWER),
    againstOneThread(`cholesky ${n}`, choleskyFactor({ n }), NO_SLOWER),
  ]),
};
