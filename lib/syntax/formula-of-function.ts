import { toNode } from '../containers/operand.ts';
import { present } from '../containers/present.ts';
import type { Traced } from '../containers/results/result-types.ts';
import { type FloatDType, isBigInt, isComplex, isFloat } from '../core/dtype.ts';
import { readFused } from '../fusion/evaluate.ts';
import { unsupportedDType } from '../graph/apply.ts';
import { adopt } from '../graph/conversion.ts';
import { type Node, routineNode, shapeOf } from '../graph/node.ts';
import { rewrite } from '../graph/rewrite.ts';
import { type Routine, serializable } from '../graph/routine.ts';
import { broadcastLike, constantCondition } from './constant-folding.ts';
import { resultError } from './scalar-check.ts';
import type { TranslatedFunction } from './scalar-function.ts';
import { unsupported } from './source.ts';

const CALLER = 'kernel';

/** Gives every element of a packed or sparse operand. As a routine, it runs where the formula does: under `async`, in the worker. */
const densifying = serializable(
  'dense copy',
  (): Routine => ({ name: 'dense copy', isView: true, run: ([operand]) => readFused(CALLER, operand) }),
);

/**
 * The formula of a function, as `compile` takes it. Its dtype is `precision` if it `isConverted`; or else whichever
 * holds its value, so that bit operations are not converted to floats and back.
 */
export function formulaOf(
  fn: TranslatedFunction,
  precision: FloatDType,
  isConverted: boolean,
): (...args: Traced[]) => Traced {
  return (...args) => {
    const operands = args.map((arg) => operandOf(toNode(CALLER, arg), precision));
    const { node: value, isUndefined } = fn.translate(operands, precision);
    // A translated function means what it does in JavaScript, where undefined is stored as NaN.
    if (constantCondition(isUndefined))
      process.emitWarning(resultError(undefined).message, {
        type: 'LanewiseWarning',
        code: 'LANEWISE_NO_RESULT',
      });
    const root = dependingOnAll(isConverted ? adopt(CALLER, value, precision) : value, operands);
    return present(CALLER, root);
  };
}

function operandOf(operand: Node, precision: FloatDType): Node {
  if (isComplex(operand.dtype)) throw unsupportedDType(CALLER, operand.dtype);
  if (isBigInt(operand.dtype)) throw unsupported('a call with bigints');
  // To a function a structural zero is a zero like any other, which gives NaN when it is multiplied by infinity.
  const dense = operand.nonDense
    ? routineNode(densifying(), operand.dtype, shapeOf(operand), [operand])
    : operand;
  return isFloat(dense.dtype) && dense.shape !== undefined && precision === 'float32'
    ? adopt(CALLER, dense, precision)
    : dense;
}

/** `root`, made to depend on the arrays that the function ignores, whose shapes also determine the result's. */
function dependingOnAll(root: Node, operands: readonly Node[]): Node {
  const unread = new Set(operands.filter(({ shape }) => shape !== undefined));
  const noteRead = (node: Node): Node => {
    unread.delete(node);
    return node;
  };
  rewrite(CALLER, root, () => true, noteRead);
  return [...unread].reduce((result, array) => broadcastLike(CALLER, result, array), root);
}
