// Reductions of bound formulas, whatever the kinds of their storage.

import type { DType, Value } from '../core/dtype.ts';
import type { Strided } from '../core/strided.ts';
import { valueOfFused } from '../fusion/evaluate.ts';
import { reduceRows } from '../fusion/reduce-rows.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import type { ReducerName } from '../graph/reducers.ts';
import { reduceNonDense } from '../sparse/reductions.ts';
import { reduceNonDenseRows } from '../sparse/row-reductions.ts';

/** The reduction of each row of matrix formulas, in new storage. */
export function reduceEachRow(
  caller: string,
  name: ReducerName,
  dtype: DType,
  operands: readonly Node[],
): Strided {
  const reduce = operands.some(({ nonDense }) => nonDense) ? reduceNonDenseRows : reduceRows;
  return reduce(caller, name, dtype, operands);
}

/** The value of a `reduce` or a `size` node with a non-dense operand. */
export function valueOfNonDense(caller: string, { kind, detail, dtype, operands }: Node): Value {
  if (kind === 'reduce') return valueOfFused(caller, reduceNonDense(caller, detail, dtype, operands));
  const { rows, cols } = shapeOf(operands[0]);
  return rows * cols;
}
