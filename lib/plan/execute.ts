// The executor: the one place where the steps of a plan are run.

import { newStorage, spareOrNew } from '../backend/storage.ts';
import { requireSameShape, type Shape } from '../core/shape.ts';
import { requireLive, type Strided } from '../core/strided.ts';
import { multiply } from '../dispatch/multiply.ts';
import { canWriteProduct, type ProductCall, productCall } from '../dispatch/product-call.ts';
import { asDense, asStorage } from '../dispatch/read.ts';
import { valueOfNonDense } from '../dispatch/reduce.ts';
import { write, writeProduct } from '../dispatch/write.ts';
import { storeFused } from '../fusion/evaluate.ts';
import {
  arrayNode,
  type Datum,
  type Node,
  type ProductNode,
  type RoutineNode,
  type VariableNode,
} from '../graph/node.ts';
import type { Placement } from '../graph/routine.ts';
import type { Frame } from './frame.ts';
import type { FusedPass, Plan, Step } from './steps.ts';

/** Runs `plan` on the arguments in `frame`, and leaves the result of each step there. One for a `target` fills that. */
export function execute({ caller, steps, result }: Plan, frame: Frame, target?: Strided): Frame {
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    const isLast = step.result === result;
    const datum = run(caller, step, frame, isLast ? target : undefined, !isLast || target !== undefined);
    frame.values[step.result.detail.index] = datum;
    // The last step for a target is dense. It has written elsewhere if the target overlaps what it reads.
    if (isLast && target !== undefined && datum !== target)
      storeFused(caller, target, arrayNode(datum as Strided));
  }
  return frame;
}

/** The call that a product step makes. */
export function callOf(caller: string, node: ProductNode, frame: Frame): ProductCall {
  const data = new Array<Datum>(node.operands.length);
  for (let i = 0; i < data.length; i++) data[i] = frame.read(caller, node.operands[i]);
  return productCall(node, data);
}

/** The operands that a routine step hands over. */
export function operandsOf(caller: string, node: RoutineNode, frame: Frame): Node[] {
  return node.operands.map((operand) => frame.bind(caller, operand));
}

/** Memory that is not `target` is used again by the next run if it `isTemporary`. */
function run(
  caller: string,
  step: Step,
  frame: Frame,
  target: Strided | undefined,
  isTemporary: boolean,
): Datum {
  const { work, result } = step;
  switch (work.kind) {
    case 'fused':
      return runFused(work, result.detail.index, frame, target, isTemporary && !work.isGivenAway);
    case 'nonDense': {
      const formula = frame.bind(caller, work.formula);
      if (formula.shape === undefined) return valueOfNonDense(caller, formula);
      if (target !== undefined) requireFit(caller, target, formula.shape);
      return work.isDense ? asDense(caller, formula, target) : asStorage(caller, formula);
    }
    case 'product': {
      const call = callOf(caller, work.node, frame);
      const direct = target && canWriteProduct(call, target) ? target : undefined;
      return multiply(call, placement(caller, result, frame, direct, isTemporary));
    }
    case 'routine': {
      const operands = operandsOf(caller, work.node, frame);
      const direct = target && work.node.detail.canWrite?.(target, operands) ? target : undefined;
      return work.node.detail.run(operands, placement(caller, result, frame, direct, isTemporary));
    }
    case 'write':
      if (work.product === undefined) write(caller, work.target, frame.bind(caller, work.formula));
      else {
        const addend = work.formula && frame.bind(caller, work.formula);
        writeProduct(caller, work.target, callOf(caller, work.product, frame), addend);
      }
      return false;
  }
}

function runFused(
  { formula }: FusedPass,
  index: number,
  frame: Frame,
  target: Strided | undefined,
  isKept: boolean,
): Datum {
  const { values } = frame;
  let result: Datum;
  if (formula.fused.program.resultSlot >= 0) result = formula.value(values);
  else if (target !== undefined && formula.tryInto(values, target)) result = target;
  else if (isKept) result = frame.keep(index, formula.intoNew(values, frame.spare(index)));
  else result = formula.intoNew(values);
  formula.release();
  return result;
}

function placement(
  caller: string,
  { dtype, detail: { index } }: VariableNode,
  frame: Frame,
  target: Strided | undefined,
  isKept: boolean,
): Placement {
  return (shape) => {
    if (target !== undefined) return requireFit(caller, target, shape);
    if (!isKept) return newStorage(caller, dtype, shape);
    return frame.keep(index, spareOrNew(caller, frame.spare(index), dtype, shape));
  };
}

function requireFit(caller: string, target: Strided, shape: Shape): Strided {
  requireSameShape(caller, target, shape);
  requireLive(caller, target);
  return target;
}
