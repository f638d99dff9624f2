import type { DType } from '../core/dtype.ts';
import { DerivedShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { commonShape, stepsOf } from '../graph/apply.ts';
import { type Node, type Stage, shapeOf, sizeNode, stageNode } from '../graph/node.ts';
import type { ReducerName } from '../graph/opcodes.ts';
import { portable } from '../graph/recipe.ts';
import type { Scope } from '../graph/reductions.ts';
import { foldRows } from './fold-rows.ts';
import { foldStoredRows } from './stored/row-folds.ts';
import { spreadOver, transposeOf } from './views.ts';

const foldStage = portable(
  'fold',
  (caller: string, name: ReducerName | 'peak', dtype: DType, axis: 0 | 1): Stage => ({
    name: `${name} along axis ${axis}`,
    readsOperands: 0,
    evaluate(settled: readonly Node[]): Strided {
      const fold = settled.some(({ stored }) => stored) ? foldStoredRows : foldRows;
      const lines = axis === 0 ? settled.map(transposeOf) : settled;
      if (name !== 'peak') return fold(caller, name, dtype, lines);
      return fold(caller, shapeOf(lines[0]).cols === 0 ? 'sum' : 'max', dtype, lines);
    },
  }),
);

/** The scope of a reduction that goes down each column of a matrix (`axis` 0) or along each row (`axis` 1). */
export function alongAxis(caller: string, axis: 0 | 1): Scope {
  const fold = (name: ReducerName | 'peak', dtype: DType, operands: readonly Node[]): Node => {
    const shape = commonShape(caller, operands) ?? shapeOf(operands[0]);
    const stage = foldStage(caller, name, dtype, axis);
    return stageNode(stage, dtype, new DerivedShape([shape, axis === 0 ? 'cols' : 'rows']), operands);
  };
  return {
    fold,
    peak: (_: string, x: Node): Node => fold('peak', x.dtype, [x]),
    count: (x: Node, folded: Node): Node => stepsOf(caller)('div', sizeNode(x), sizeNode(folded)),
    spread: (folded: Node, x: Node): Node => spreadOver(caller, folded, axis, x),
  };
}
