// An accelerated function's `async`, with a translation and without.
import { toNode } from '../containers/operand.ts';
import { own, present } from '../containers/present.ts';
import { type FloatDType, isFloat } from '../core/dtype.ts';
import { UNKNOWN } from '../core/shape.ts';
import { isWhole } from '../core/strided.ts';
import { commonShape } from '../graph/apply.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { shaped, store } from '../plan/evaluate.ts';
import { offload } from '../workers/offload.ts';
import { type AsyncOptions, signalOf } from '../workers/options.ts';
import { DENSIFY, EVALUATE, type Task } from '../workers/tasks.ts';
import { inTimeSlices } from '../workers/time-slices.ts';
import { PlainLoop } from './plain-loop.ts';
import { newResultStorage, unwrapped } from './results.ts';
import type { ScalarCheck } from './scalar-check.ts';

const CALLER = 'kernel.async';

/** As `EVALUATE`, but a vector of floats gets a buffer of its own size. */
export const EVALUATE_UNPADDED: Task = {
  name: 'evaluate unpadded',
  run(caller: string, [formula]: readonly Node[]): unknown {
    if (formula.shape?.rank !== 1 || !isFloat(formula.dtype)) return EVALUATE.run(caller, [formula]);
    const source = formula.shape.cols === UNKNOWN ? shaped(caller, formula) : formula;
    const results = newResultStorage(formula.dtype, shapeOf(source));
    store(caller, results, source);
    return own(results);
  },
};

/** The results of a translation, from a worker. */
export async function evaluateInWorker(formula: Node, options: AsyncOptions | undefined): Promise<unknown> {
  return unwrapped(await offload(CALLER, EVALUATE_UNPADDED, () => [formula], options));
}

/** The results of the plain loop. Only the calls of the function stay on this thread: a worker computes lazy operands. */
export async function loopInSlices(
  check: ScalarCheck,
  args: readonly unknown[],
  precision: FloatDType,
  options: AsyncOptions | undefined,
): Promise<unknown> {
  const signal = signalOf(CALLER, options);
  const nodes = args.map((arg) => toNode(CALLER, arg));
  commonShape(CALLER, nodes);
  const operands = await Promise.all(nodes.map((node) => readyForLoop(node, options)));
  return inTimeSlices(PlainLoop.steps(check, operands, precision), signal);
}

function readyForLoop(node: Node, options: AsyncOptions | undefined): unknown {
  if (node.kind === 'constant' || (node.kind === 'array' && isWhole(node.detail)))
    return present(CALLER, node);
  return offload(CALLER, node.shape === undefined ? EVALUATE : DENSIFY, () => [node], options);
}
