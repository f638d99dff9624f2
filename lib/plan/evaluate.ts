import { readCell, writeCell } from '../backend/cells.ts';
import type { Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { requireSameShape } from '../core/shape.ts';
import { type Resizable, requireLive, type Strided } from '../core/strided.ts';
import { adopt } from '../graph/conversion.ts';
import { storedIn } from '../graph/formulas.ts';
import { type ArrayNode, arrayNode, type Node } from '../graph/node.ts';
import { planFor } from './cache.ts';
import type { Plan } from './plan.ts';
import { absorbed, settle, settleStages } from './settle.ts';
import { flatten, type Output } from './signature.ts';
import { newStorage } from './storage.ts';

/** Stores `source` in `target`, as if `source` were evaluated first. */
export function store(caller: string, target: Strided, source: Node): void {
  if (source.shape !== undefined) requireSameShape(caller, target, source.shape);
  const settled = settle(caller, absorbed(caller, storedIn(caller, source, target)), target);
  if (source.staged && settled.kind === 'array' && settled.detail === target) return;
  const { plan, inputs } = bind(settled, 'elements');
  if (!plan.tryWhole(inputs, target)) runInto(caller, plan, inputs, target);
}

/** Stores the fold of each row of matrix formulas without stages. `target` is new, and has a column stride of 0. */
export function storeByRow(caller: string, target: Strided, fold: Node): void {
  const { plan, inputs } = bind(fold, 'rows');
  plan.check(caller, inputs, target);
  plan.run(inputs, target);
}

/** The elements of a formula with a shape, in new storage. That of a matrix is row-major. */
export function evaluate(caller: string, source: Node): Resizable {
  const root = absorbed(caller, source);
  const settled = settle(caller, root);
  const isNew = root.stored || (root.kind === 'stage' && !root.detail.read && !root.detail.isView);
  if (isNew && settled.kind === 'array') return settled.detail;
  const { plan, inputs } = bind(settled, 'elements');
  return runIntoNew(caller, plan, inputs);
}

/** The elements of a formula with a shape, for reading: an array is not copied. */
export function materialize(caller: string, source: Node): Strided {
  const settled = settle(caller, absorbed(caller, source));
  if (settled.kind !== 'array') return evaluate(caller, settled);
  requireLive(caller, settled.detail);
  return settled.detail;
}

/**
 * `source` with a shape that is known. A dense formula with stages is evaluated for that, once; of a packed or sparse
 * one, only the stages are; any other stays lazy.
 */
export function shaped(caller: string, source: Node): Node {
  if (source.stored) return settleStages(caller, absorbed(caller, source));
  return source.staged || source.symbolic ? arrayNode(materialize(caller, source)) : source;
}

/** The value of a scalar formula. */
export function evaluateScalar(caller: string, source: Node): Value {
  const { plan, inputs } = bind(
    settle(caller, absorbed(caller, adopt(caller, source, source.dtype))),
    'value',
  );
  return runForValue(caller, plan, inputs);
}

/** Runs a storing plan whose cells are filled. */
export function runInto(caller: string, plan: Plan, inputs: readonly Strided[], target: Strided): void {
  plan.check(caller, inputs, target);
  if (plan.needsTemporary(inputs, target)) store(caller, target, arrayNode(runIntoNew(caller, plan, inputs)));
  else plan.run(inputs, target);
}

/** As `runInto`, for a target that it makes. */
export function runIntoNew(caller: string, plan: Plan, inputs: readonly Strided[]): Resizable {
  plan.check(caller, inputs, undefined);
  const shape = plan.shapeOfResult(inputs);
  if (shape === undefined) throw new LanewiseError('SHAPE', caller, 'a scalar has no elements to evaluate.');
  const { arrays } = plan.program;
  const target = newStorage(caller, arrays[arrays.length - 1], shape);
  plan.run(inputs, target);
  return target;
}

/** Runs a scalar plan whose cells are filled. */
export function runForValue(caller: string, plan: Plan, inputs: readonly Strided[]): Value {
  if (!plan.tryWhole(inputs, undefined)) {
    plan.check(caller, inputs, undefined);
    plan.run(inputs, undefined);
  }
  return readCell(plan.cells, 0, plan.program.cells[plan.program.resultCell]);
}

/** The plan of a settled formula with its cells filled, and its array inputs. */
function bind(source: Node, output: Output): { plan: Plan; inputs: Strided[] } {
  const signature = flatten(source, output);
  const plan = planFor(signature);
  const { arrays, scalars } = signature;
  const inputs = new Array<Strided>(arrays.length);
  // Without parameters and stages, whatever has a shape and no operands is an array.
  for (let i = 0; i < arrays.length; i++) inputs[i] = (arrays[i] as ArrayNode).detail;
  for (let i = 0; i < scalars.length; i++) {
    const node = scalars[i];
    if (node.kind === 'constant') writeCell(plan.cells, i, node.detail);
  }
  return { plan, inputs };
}
