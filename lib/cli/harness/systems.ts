import { span } from '../../containers/borrow.ts';
import { Matrix } from '../../containers/matrix.ts';
import type { Span } from '../../containers/span.ts';
import type { Order } from '../../core/shape.ts';
import { cholesky } from '../../linalg/cholesky.ts';
import { solve } from '../../linalg/lu.ts';
import type { FactorDType } from '../../linalg/types.ts';
import { type FloatArray, storageOf, uniform } from './operands.ts';
import type { Task } from './task.ts';

/** The matrix of a system: n by n unless `rows` is given, in float64 and row-major unless stated. */
export interface DenseProblem {
  readonly n: number;
  readonly rows?: number;
  readonly dtype?: FactorDType;
  readonly order?: Order;
}

/** A matrix and a right-hand side. */
export type System = { readonly a: FloatArray; readonly b: FloatArray };

/**
 * Random elements, and a large one in each column, so that the contenders' results agree closely. In a general
 * matrix those are scattered over the rows, so nearly every step of an elimination swaps.
 */
function system({ n, rows = n, dtype = 'float64' }: DenseProblem, isHermitian: boolean): System {
  const { type, parts } = storageOf(dtype);
  const a = uniform(type, parts * rows * n, 1);
  // A prime that does not divide the count of rows steps through all of them.
  const step = rows % 389 === 0 ? 397 : 389;
  for (let j = 0; j < n; j++) {
    for (let i = j; isHermitian && i < n; i++) {
      a[parts * (j * n + i)] = a[parts * (i * n + j)];
      if (parts === 2) a[2 * (j * n + i) + 1] = i === j ? 0 : -a[2 * (i * n + j) + 1];
    }
    a[parts * ((isHermitian ? j : (step * j + 1) % rows) * n + j)] = 8 * Math.sqrt(rows);
  }
  return { a, b: uniform(type, parts * rows, 2) };
}

/** Any computation on a system. */
export function systemTask(
  problem: DenseProblem,
  compute: (A: Matrix<FactorDType>, b: Span<FactorDType>) => { readonly data: FloatArray },
  isHermitian = false,
): Task<System> {
  const { n, rows = n, dtype = 'float64', order = 'row-major' } = problem;
  return {
    operands: () => system(problem, isHermitian),
    lanewise({ a, b }) {
      const [A, sides] = [Matrix.wrap(a, rows, n, { dtype, order }), span(b, dtype)];
      return () => compute(A, sides);
    },
  };
}

/** A x = b, by LU. */
export function solveTask(problem: DenseProblem): Task<System> {
  return systemTask(problem, (A, b) => solve(A, b));
}

/** The Cholesky factor of a positive definite matrix. */
export function choleskyTask(problem: DenseProblem): Task<System> {
  return systemTask(problem, (A) => cholesky(A).L, true);
}
