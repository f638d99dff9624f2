import type { MatrixOperand, VectorOperand } from '../../containers/operand-types.ts';
import type { Vector } from '../../containers/vector.ts';
import type { DType } from '../../core/dtype.ts';
import type { RightSide } from '../types.ts';

/**
 * A matrix of any kind, or a function that gives its product with `x`. The function may change or return `x`, which is
 * a copy, but the next call overwrites it.
 */
export type LinearOperator<D extends DType = DType> = MatrixOperand | ((x: Vector<D>) => VectorOperand);

/** How an iterative solver works in the dtype `D`, and when it stops. */
export interface IterativeOptions<D extends DType = DType> {
  /** The largest `norm2(b - A x) / norm2(b)` that counts as converged: 1e-8 unless stated, or 1e-5 in 32 bits. */
  readonly tolerance?: number;
  /** The most iterations in all. For n unknowns it is 100 n up to a million, and at least 10 n and 1000. */
  readonly maxIterations?: number;
  /** An approximate inverse of `A`, such as `jacobi(A)`. A function must be linear, and the same at each call. */
  readonly preconditioner?: LinearOperator<D>;
  /** The initial guess, which is not changed: zeros unless stated. */
  readonly initial?: RightSide;
  /** Called after each iteration with their count and the method's own estimate of the relative residual. */
  readonly onIteration?: (iterations: number, residual: number) => void;
}

/** The options of `gmres`. */
export interface GmresOptions<D extends DType = DType> extends IterativeOptions<D> {
  /** The number of iterations between restarts, and so of basis vectors. Unless stated, 30, and up to 256 after a stall. */
  readonly restart?: number;
}

/** The result of an iterative solver. */
export interface IterativeResult<D extends DType = DType> {
  /** The solution, or the last iterate if it has not converged. */
  readonly x: Vector<D>;
  /** Whether `residual` is within the tolerance. */
  readonly converged: boolean;
  /** The number of iterations, over all restarts. */
  readonly iterations: number;
  /** `norm2(b - A x) / norm2(b)`, recomputed from `x`. It is 0 where `b` is 0. */
  readonly residual: number;
}
