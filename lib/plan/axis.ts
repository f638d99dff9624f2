import type { DType } from '../core/dtype.ts';
import { DerivedShape } from '../core/shape.ts';
import type { Strided } from '../core/strided.ts';
import { commonShape, stepsOf } from '../graph/apply.ts';
import { type Node, shapeOf, sizeNode, stageNode } from '../graph/node.ts';
import type { ReducerName } from '../graph/opcodes.ts';
import type { Scope } from '../graph/reductions.ts';
import { foldRows } from './fold-rows.ts';
import { foldStoredRows } from './stored/row-folds.ts';
import { spreadOver, transposeOf } from './views.ts';

/** The scope of a reduction that goes down each column of a matrix (`axis` 0) or along each row (`axis` 1). */
export function alongAxis(caller: string, axis: 0 | 1): Scope {
  return {
    fold(name: ReducerName, dtype: DType, operands: readonly Node[]): Node {
      const run = (settled: readonly Node[]): Strided => {
        const fold = settled.some(({ stored }) => stored) ? foldStoredRows : foldRows;
        return fold(caller, name, dtype, axis === 0 ? settled.map(transposeOf) : settled);
      };
      const shape = commonShape(caller, operands) ?? shapeOf(operands[0]);
      const stage = { name: `${name} along axis ${axis}`, evaluate: run, readsOperands: 0 };
      return stageNode(stage, dtype, new DerivedShape([shape, axis === 0 ? 'cols' : 'rows']), operands);
    },
    count: (x: Node, folded: Node): Node => stepsOf(caller)('div', sizeNode(x), sizeNode(folded)),
    spread: (folded: Node, x: Node): Node => spreadOver(caller, folded, axis, x),
  };
}
