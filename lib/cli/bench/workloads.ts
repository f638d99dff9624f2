import type { Allowance } from '../harness/agreement.ts';
import { gemmTask, gemvTask } from '../harness/dense-products.ts';
import * as formulas from '../harness/formulas.ts';
import { Ki, Mi, storageOf } from '../harness/operands.ts';
import { grid, gridEntries, sparseProductTask } from '../harness/sparse.ts';
import { choleskyTask, solveTask } from '../harness/systems.ts';
import type { Operands, Outcome, Task } from '../harness/task.ts';
import { choleskyLoop, gemmLoop, gemvLoop, solveLoop, spmvLoop } from './matrix-loops.ts';

/** The dtypes that can be timed. */
export const DTYPES = ['float64', 'float32'] as const;

/** One of `DTYPES`. */
export type TimedDType = (typeof DTYPES)[number];

/** A computation that can be timed at any size. A size counts the elements of a vector, a matrix or a grid. */
export interface Workload {
  readonly name: string;
  readonly formula: string;
  /** Whether its operand is a square, whose side is then the `extent` below. Otherwise that is the size. */
  readonly isSquare: boolean;
  readonly hasLoop: boolean;
  /** Whether its operands are those of the other workloads that say so, and it leaves its inputs as they are. */
  readonly sharesOperands?: boolean;
  readonly defaultSizes: readonly number[];
  readonly defaultDTypes: readonly TimedDType[];
  /** What its throughput counts. */
  readonly unit: 'element' | 'flop';
  /** How many of those one call does. */
  work(extent: number): number;
  task(extent: number, dtype: TimedDType): Task;
  /** What is allowed beyond the dtype's tolerance. */
  allowance?(extent: number): Omit<Allowance, 'tolerance'>;
}

/** What all workloads on vectors have in common. The last size is beyond most caches: 32 MB an array in float64. */
export const ON_VECTORS = {
  isSquare: false,
  defaultSizes: [16, 256, 4 * Ki, 32 * Ki, 256 * Ki, 4 * Mi],
  defaultDTypes: ['float64'],
  unit: 'element',
  work: (length: number): number => length,
} as const;

const ON_SQUARES = { isSquare: true, hasLoop: true, defaultDTypes: ['float64'], unit: 'flop' } as const;
const squares = (...sides: number[]): number[] => sides.map((side) => side * side);
const CUBIC_SIZES = squares(4, 16, 64, 256, 512, 1024);

function onVectors(name: string, formula: string, make: formulas.Formula): Workload {
  return {
    ...ON_VECTORS,
    name,
    formula,
    hasLoop: true,
    sharesOperands: true,
    task: (length, dtype) => make(length, storageOf(dtype).type),
  };
}

/** A sum of random signs is about the square root of its length, and its error scales so even where the sum is smaller. */
function cancelling(workload: Workload): Workload {
  return { ...workload, allowance: (length) => ({ leastSize: Math.sqrt(length) }) };
}

function withLoop<A extends Operands>(task: Task<A>, loop: (operands: A) => Outcome): Task {
  const complete: Task<A> = { ...task, loop: (operands) => () => loop(operands) };
  return complete;
}

/** The built-in workloads, in the order of the report. */
export const WORKLOADS: readonly Workload[] = [
  onVectors('axpby', '2.5 x + 0.5 y', formulas.axpby),
  onVectors('fresh', '2.5 x + 0.5 y, into a new array', formulas.fresh),
  onVectors('poly', '(((2 x + 3) x + 4) x + 5) y - x', formulas.poly),
  onVectors('logabs', 'log(abs(x - 3))', formulas.logabs),
  onVectors('wave', 'exp(-0.5 x x) sin(y)', formulas.wave),
  cancelling(onVectors('sum', 'sum(x)', formulas.sum)),
  cancelling(onVectors('dot', 'dot(x, y)', formulas.dot)),
  onVectors('rmsdiff', 'rms(x - y)', formulas.rmsdiff),
  {
    ...ON_SQUARES,
    name: 'gemv',
    formula: 'y = A x',
    defaultSizes: squares(4, 16, 64, 256, 512, 2048),
    work: (n) => 2 * n ** 2,
    task: (n, dtype) => withLoop(gemvTask(dtype, n), (operands) => gemvLoop(operands, n)),
  },
  {
    ...ON_SQUARES,
    name: 'spmv',
    formula: 'y = A x, for the five-point stencil of a grid in CSR',
    defaultSizes: squares(4, 16, 64, 256, 1024),
    work: (side) => 2 * gridEntries(side),
    task: (side, dtype) => withLoop(sparseProductTask({ pattern: () => grid(side), dtype }), spmvLoop),
  },
  {
    ...ON_SQUARES,
    name: 'cholesky',
    formula: "A = L L'",
    defaultSizes: CUBIC_SIZES,
    work: (n) => n ** 3 / 3,
    task: (n, dtype) => withLoop(choleskyTask({ n, dtype }), (operands) => choleskyLoop(operands, n)),
  },
  {
    ...ON_SQUARES,
    name: 'solve',
    formula: 'A x = b, by LU',
    defaultSizes: CUBIC_SIZES,
    work: (n) => (2 * n ** 3) / 3 + 2 * n ** 2,
    task: (n, dtype) => withLoop(solveTask({ n, dtype }), (operands) => solveLoop(operands, n)),
  },
  {
    ...ON_SQUARES,
    name: 'gemm',
    formula: 'C = A B',
    defaultSizes: CUBIC_SIZES,
    defaultDTypes: DTYPES,
    work: (n) => 2 * n ** 3,
    task(n, dtype) {
      const sums = new Float64Array(n);
      return withLoop(gemmTask(dtype, [n, n, n]), (operands) => gemmLoop(operands, n, sums));
    },
  },
];
