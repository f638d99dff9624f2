import type { MatrixExpression } from '../containers/matrix-expression.ts';
import { toArrayNode } from '../containers/operand.ts';
import type { MatrixOperand } from '../containers/operand-types.ts';
import { present } from '../containers/present.ts';
import type { Node } from '../graph/node.ts';
import { offload } from '../workers/offload.ts';
import type { AsyncOptions } from '../workers/options.ts';
import type { Task } from '../workers/tasks.ts';
import { solve } from './lu.ts';
import type { MatrixDType, RightSide, Solution } from './types.ts';

/** What a worker does for {@link solveAsync}. */
export const SOLVE: Task = {
  name: 'solve',
  run: (caller: string, [a, b]: readonly Node[]): unknown =>
    solve(present<MatrixExpression>(caller, a), present<RightSide>(caller, b)),
};

/**
 * As `solve`, in a worker thread, where A and b are evaluated too. Leave them alone until the promise settles.
 * @example const x = await solveAsync(A, b, { signal: AbortSignal.timeout(1000) });
 */
export function solveAsync<A extends MatrixOperand, B extends RightSide>(
  a: A,
  b: B,
  options?: AsyncOptions,
): Promise<Solution<MatrixDType<A>, B>> {
  const caller = 'solveAsync';
  return offload(caller, SOLVE, () => [toArrayNode(caller, a), toArrayNode(caller, b)], options);
}
