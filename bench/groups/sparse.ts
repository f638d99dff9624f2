import { matmul, solveTriangular } from 'lanewise';
import {
  grid,
  Ki,
  type SparseArrays,
  type SparseProblem,
  sparseArrays,
  sparseMatrix,
  sparseProductTask,
} from '#harness';
import type { MathJs, MathJsMatrix } from '../peers/libraries.ts';
import { type Group, type Row, type Workload, workload } from '../tables/workload.ts';
import { scattered, skewed } from './patterns.ts';
import { againstOneThread, NO_SLOWER } from './threads.ts';

const CSC = { order: 'column-major' } as const;

const onGrid = (side: number): SparseProblem => ({ pattern: () => grid(side) });
const atRandom = (n: number, mean: number): SparseProblem => ({ pattern: () => scattered(n, mean) });
const SKEWED: SparseProblem = { pattern: () => skewed(16 * Ki) };

function setupOf({ order, dtype = 'float64', cols, isDenseFirst }: SparseProblem): string {
  const shape = cols === undefined ? 'n' : isDenseFirst ? '-1, n' : 'n, -1';
  return [
    'import scipy.sparse as sp, scipy.sparse.linalg',
    'n = len(indptr) - 1',
    `A = sp.${order === 'column-major' ? 'csc' : 'csr'}_array((values.view('${dtype}'), indices, indptr), (n, n))`,
    `x = x.view('${dtype}').reshape(${shape})`,
  ].join('; ');
}

/** It has only compressed columns. */
function inMathJs(
  math: MathJs,
  { indptr, indices, values }: SparseArrays,
  datatype?: 'number',
): MathJsMatrix {
  const size = [indptr.length - 1, indptr.length - 1];
  return new math.SparseMatrix({
    values: [...values],
    index: [...indices],
    ptr: [...indptr],
    size,
    datatype,
  });
}

function timesDense(problem: SparseProblem): Workload {
  const { cols, isDenseFirst } = problem;
  return workload({
    ...sparseProductTask(problem),
    mathjs(arrays, math) {
      // With the type of A named, mathjs throws in a product with a dense matrix.
      const datatype = cols === undefined ? 'number' : undefined;
      const A = inMathJs(math, arrays, datatype);
      const width = cols ?? 1;
      const rows = Array.from({ length: arrays.x.length / width }, (_, i) => [
        ...arrays.x.subarray(i * width, (i + 1) * width),
      ]);
      const x = math.matrix(cols === undefined ? rows.flat() : rows, 'dense', 'number');
      return () => {
        const product = math.multiply(A, x);
        return { to1DArray: () => product.toArray().flat() };
      };
    },
    numpy: { setup: setupOf(problem), timed: isDenseFirst ? 'x @ A' : 'A @ x' },
  });
}

/** Lanewise always sorts the indices of its result. A peer that does not has them sorted untimed, to be compared. */
function squared(problem: SparseProblem, isSorted = false): Workload {
  return workload({
    operands: () => sparseArrays(problem),
    lanewise(arrays) {
      const A = sparseMatrix(problem, arrays);
      return () => matmul(A, A).eval();
    },
    mathjs(arrays, math) {
      const A = inMathJs(math, arrays, 'number');
      return () => {
        const product = math.multiply(A, A);
        return { to1DArray: () => sortedValues(product) };
      };
    },
    numpy: {
      setup: setupOf(problem),
      timed: isSorted ? 'C = A @ A; C.sort_indices(); C' : 'A @ A',
      compared: 'result.sorted_indices().data',
    },
  });
}

function sortedValues(matrix: MathJsMatrix): number[] {
  const { values, index, ptr } = matrix.toJSON();
  const entries = values.map((_, entry) => entry);
  const columns = ptr
    .slice(1)
    .map((end, j) => entries.slice(ptr[j], end).sort((a, b) => index[a] - index[b]));
  return columns.flat().map((entry) => values[entry]);
}

/** The lower triangle, whose diagonal is made large enough to keep the solution small. */
function triangularSolve(problem: SparseProblem): Workload {
  return workload({
    operands(): SparseArrays {
      const arrays = sparseArrays(problem);
      const { indptr, indices, values } = arrays;
      for (let i = 0; i < indptr.length - 1; i++) values[indices.indexOf(i, indptr[i])] = 16;
      return arrays;
    },
    lanewise(arrays) {
      const A = sparseMatrix(problem, arrays);
      return () => solveTriangular(A, arrays.x, { triangle: 'lower' });
    },
    numpy: {
      setup: `${setupOf(problem)}; L = sp.tril(A, format=A.format)`,
      timed: 'sp.linalg.spsolve_triangular(L, x)',
    },
  });
}

function beside(peer: 'SciPy' | 'mathjs', name: string, work: Workload, target?: number): Row {
  const runner = peer === 'SciPy' ? 'numpy' : peer;
  return {
    name,
    sides: [
      { label: 'Lanewise', runner: 'lanewise', workload: work },
      { label: peer, runner, workload: work, target },
    ],
  };
}

const row = (name: string, work: Workload, target = 1): Row => beside('SciPy', name, work, target);

/** A number alone is the side of a grid. SciPy has no way to write a product into existing memory. */
export const sparse: Group = {
  name: 'sparse',
  isSlowToWarmUp: true,
  onlyTimed: ['spmv 1024, CSC', 'spgemm 512'],
  title: 'Sparse products and solves',
  usesScipy: true,
  rows: [
    row('spmv 16', timesDense(onGrid(16))),
    ...[128, 1024].map((side) => row(`spmv ${side}`, timesDense(onGrid(side)), 1.2)),
    ...[128, 1024].map((side) => row(`spmv ${side}, CSC`, timesDense({ ...onGrid(side), ...CSC }))),
    row('spmv 128, x A', timesDense({ ...onGrid(128), isDenseFirst: true })),
    ...(['float32', 'complex128', 'complex64'] as const).map((dtype) =>
      row(`spmv ${dtype} 128`, timesDense({ ...onGrid(128), dtype })),
    ),
    row('spmv float32 128, CSC', timesDense({ ...onGrid(128), ...CSC, dtype: 'float32' })),
    ...Object.entries({
      '16Ki, 5 per row': atRandom(16 * Ki, 5),
      '4Ki, 100 per row': atRandom(4 * Ki, 100),
      '16Ki, skewed': SKEWED,
    }).flatMap(([name, problem]) => [
      row(`spmv random ${name}`, timesDense(problem)),
      row(`spmv random ${name}, CSC`, timesDense({ ...problem, ...CSC })),
    ]),
    ...[3, 16, 100].map((cols) => row(`spmm 128, ${cols} columns`, timesDense({ ...onGrid(128), cols }))),
    row('spmm 128, 16 columns, CSC', timesDense({ ...onGrid(128), ...CSC, cols: 16 })),
    row('spmm 128, 16 rows, X A', timesDense({ ...onGrid(128), cols: 16, isDenseFirst: true })),
    row('spmm 128, 16 rows, X A, CSC', timesDense({ ...onGrid(128), ...CSC, cols: 16, isDenseFirst: true })),
    row('spmm random 16Ki, skewed, 32 columns', timesDense({ ...SKEWED, cols: 32 })),
    ...[128, 512].map((side) => row(`spgemm ${side}`, squared(onGrid(side)))),
    row('spgemm random 16Ki, 5 per row', squared(atRandom(16 * Ki, 5))),
    row('spgemm random 4Ki, 16 per row', squared(atRandom(4 * Ki, 16))),
    row('spgemm random 1Ki, 50 per row', squared(atRandom(Ki, 50))),
    row('spgemm random 16Ki, skewed', squared(SKEWED)),
    row('spgemm 128, both sorted', squared(onGrid(128), true)),
    row('spgemm random 4Ki, 16 per row, both sorted', squared(atRandom(4 * Ki, 16), true)),
    row('triangular solve 128', triangularSolve(onGrid(128))),
    row('triangular solve 128, CSC', triangularSolve({ ...onGrid(128), ...CSC })),
  ],
};

/** The same products in mathjs, which makes a new result each time. */
export const sparseInNode: Group = {
  name: 'sparse-node',
  isSlowToWarmUp: true,
  title: 'Sparse products beside mathjs',
  rows: [
    beside('mathjs', 'spmv 128, CSC', timesDense({ ...onGrid(128), ...CSC })),
    beside('mathjs', 'spmm 128, 16 columns, CSC', timesDense({ ...onGrid(128), ...CSC, cols: 16 })),
    beside('mathjs', 'spgemm 128, CSC', squared({ ...onGrid(128), ...CSC })),
  ],
};

/** The smaller sizes lie around those from which a second thread is woken. */
export const sparseOnThreads: Group = {
  name: 'sparse-threads',
  isSlowToWarmUp: true,
  onlyTimed: ['spmv 1024', 'spgemm 512'],
  title: 'Sparse products on two threads against one',
  rows: [
    ...[256, 1024].map((side) => againstOneThread(`spmv ${side}`, timesDense(onGrid(side)), NO_SLOWER)),
    againstOneThread('spmm 128, 16 columns', timesDense({ ...onGrid(128), cols: 16 }), NO_SLOWER),
    ...[128, 512].map((side) => againstOneThread(`spgemm ${side}`, squared(onGrid(side)), NO_SLOWER)),
  ],
};
