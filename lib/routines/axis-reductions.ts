import type { DType } from '../core/dtype.ts';
import { DerivedShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { reduceEachRow } from '../dispatch/reduce.ts';
import { applier, commonShape } from '../graph/apply.ts';
import { type Node, routineNode, shapeOf, sizeNode } from '../graph/node.ts';
import type { ReducerName } from '../graph/reducers.ts';
import type { Scope } from '../graph/reductions.ts';
import { type Routine, serializable } from '../graph/routine.ts';
import { spreadOver, transposeOf } from './views.ts';

const reductionAlong = serializable(
  'reduction',
  (caller: string, name: ReducerName | 'peak', dtype: DType, axis: 0 | 1): Routine => ({
    name: `${name} along axis ${axis}`,
    takes: ['formula', 'formula'],
    run(operands: readonly Node[]): Strided {
      const matrices = axis === 0 ? operands.map(transposeOf) : operands;
      if (name !== 'peak') return reduceEachRow(caller, name, dtype, matrices);
      return reduceEachRow(caller, shapeOf(matrices[0]).cols === 0 ? 'sum' : 'max', dtype, matrices);
    },
  }),
);

/** The scope of a reduction that goes down each column of a matrix (`axis` 0) or along each row (`axis` 1). */
export function alongAxis(caller: string, axis: 0 | 1): Scope {
  const reduce = (name: ReducerName | 'peak', dtype: DType, operands: readonly Node[]): Node => {
    const shape = commonShape(caller, operands) ?? shapeOf(operands[0]);
    const routine = reductionAlong(caller, name, dtype, axis);
    return routineNode(routine, dtype, new DerivedShape([shape, axis === 0 ? 'cols' : 'rows']), operands);
  };
  return {
    reduce,
    peak: (_: string, x: Node): Node => reduce('peak', x.dtype, [x]),
    count: (x: Node, reduced: Node): Node => applier(caller)('div', sizeNode(x), sizeNode(reduced)),
    spread: (reduced: Node, x: Node): Node => spreadOver(caller, reduced, axis, x),
  };
}
