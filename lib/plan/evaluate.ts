// Planning a formula and running the plan at once, for each thing that a caller may want of it.
// The plan of a fusible formula is one fused pass, which is run unlisted: a list costs a third of a short call.

import { slotsOf } from '../core/bands.ts';
import type { Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { requireSameShape } from '../core/shape.ts';
import type { NonDense } from '../core/store.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { asNonDense, asSparseStorage, asStorage, readContainer } from '../dispatch/read.ts';
import { wholeStructured } from '../dispatch/write.ts';
import { evaluateFused, readFused, storeFused, valueOfFused } from '../fusion/evaluate.ts';
import { cast } from '../graph/conversion.ts';
import { storedIn } from '../graph/formulas.ts';
import { arrayNode, type Container, type Datum, type Node } from '../graph/node.ts';
import { execute } from './execute.ts';
import { Frame } from './frame.ts';
import type { Goal } from './list-steps.ts';
import { planFor, planWrite } from './plan.ts';
import type { Plan } from './steps.ts';

/** Stores `source` in `target`, as if `source` were evaluated first. */
export function store(caller: string, target: Strided, source: Node): void {
  if (source.shape !== undefined) requireSameShape(caller, target, source.shape);
  if (known(caller, source).fusible) storeFused(caller, target, source);
  else execute(planFor(caller, storedIn(caller, source, target), 'target'), new Frame(), target);
}

/** As {@link store}, for a packed or sparse container or a view of one. */
export function storeInto(caller: string, target: Container, source: Node): void {
  if (source.shape !== undefined) requireSameShape(caller, target.window ?? target.store, source.shape);
  execute(planStoreInto(caller, target, source), new Frame());
}

/** The plan that {@link storeInto} runs. */
export function planStoreInto(caller: string, target: Container, source: Node): Plan {
  const { store } = target;
  // A packed container may lie over a Uint8ClampedArray.
  const matrix = wholeStructured(caller, { store, window: undefined });
  const converted = matrix ? storedIn(caller, source, slotsOf(matrix)) : cast(caller, source, store.dtype);
  return planWrite(caller, known(caller, converted), target);
}

/** The elements of a formula with a shape, in new storage. That of a matrix is row-major. */
export function evaluate(caller: string, source: Node): Resizable {
  if (known(caller, source).fusible) return evaluateFused(caller, source);
  // This cast and the next two follow from the goal.
  return resultOf(caller, source, 'new') as Resizable;
}

/** The elements of a formula with a shape, for reading: an array is not copied. */
export function materialize(caller: string, source: Node): Strided {
  return known(caller, source).fusible
    ? readFused(caller, source)
    : (resultOf(caller, source, 'read') as Strided);
}

/** The value of a scalar formula. */
export function evaluateScalar(caller: string, source: Node): Value {
  return known(caller, source).fusible
    ? valueOfFused(caller, source)
    : (resultOf(caller, source, 'value') as Value);
}

/** `source` as a bound formula: its barriers are evaluated and its containers read, and the rest stays lazy. */
export function bound(caller: string, source: Node): Node {
  const plan = planFor(caller, known(caller, source), 'formula');
  return execute(plan, new Frame()).bind(caller, plan.result);
}

/** `source` with a shape that is known: bound if it is non-dense or fusible, and otherwise evaluated. */
export function shaped(caller: string, source: Node): Node {
  if (source.nonDense) return bound(caller, source);
  return source.fusible ? known(caller, source) : arrayNode(materialize(caller, source));
}

/** A formula with a shape in the smallest kind of storage that holds it, for reading: a container is not copied. */
export function readStorage(caller: string, source: Node): Strided | NonDense {
  if (source.kind === 'container') return readContainer(source.detail);
  return source.nonDense ? asStorage(caller, bound(caller, source)) : materialize(caller, source);
}

/** As {@link readStorage}, for a reader that wants entries: to it `identity(n).mul(2)` and the like are sparse too. */
export function readSparsely(caller: string, source: Node): Strided | NonDense {
  return asSparseStorage(caller, bound(caller, source));
}

/** As {@link readStorage}, but undefined for a formula that is dense. */
export function readNonDense(caller: string, source: Node): NonDense | undefined {
  return source.nonDense ? asNonDense(caller, bound(caller, source)) : undefined;
}

/** The error for asking a traced formula for its value. */
export function notYetKnown(caller: string): LanewiseError {
  const detail =
    'inside compile() an argument has no value or length yet. Keep to operations, such as where().';
  return new LanewiseError('ARGUMENT', caller, detail);
}

function resultOf(caller: string, source: Node, goal: Goal): Datum {
  const plan = planFor(caller, source, goal);
  return execute(plan, new Frame()).read(caller, plan.result);
}

function known(caller: string, source: Node): Node {
  if (source.symbolic) throw notYetKnown(caller);
  return source;
}
