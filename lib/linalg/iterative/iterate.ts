// What the iterative solvers share: their arguments, and the outer loop that checks each solution by its true residual.

import type { Vector } from '../../containers/vector.ts';
import { requireCount, requireFunction, requireOptions } from '../../core/arguments.ts';
import { DTYPES, floatingOf } from '../../core/dtype.ts';
import { unexpected } from '../../core/errors.ts';
import { assign } from '../../functions/assignment.ts';
import { maxAbs } from '../../functions/extremes.ts';
import { norm2 } from '../../functions/norms.ts';
import { shapeOf } from '../../graph/node.ts';
import { store } from '../../plan/evaluate.ts';
import { solvingDType } from '../operands.ts';
import { type Apply, Balanced, copyIn, operatorOf, operatorSource, vectorNode } from './operators.ts';
import { real, Space } from './space.ts';
import type { IterativeOptions, IterativeResult } from './types.ts';

/** The names of the options that every solver has. */
export const OPTION_KEYS = [
  'tolerance',
  'maxIterations',
  'preconditioner',
  'initial',
  'onIteration',
] as const;

/** What a method works with. Both maps are scaled to a moderate norm. */
export interface System {
  readonly space: Space;
  readonly multiply: Apply;
  /** Gives the preconditioned `x`: in `out`, or `x` itself where there is no preconditioner. */
  readonly precondition: (out: Vector, x: Vector) => Vector;
}

/**
 * One run of a method on `A d = r`, from `d` = 0, where `r` has a norm near 1 and may be overwritten. After each
 * iteration it passes its residual norm to `shouldContinue`. It ends when that returns false, or at a breakdown.
 * `failures` counts the cycles that did not lower the residual. After one, the same steps would fail in the same way.
 */
export type Cycle = (
  d: Vector,
  r: Vector,
  shouldContinue: (residual: number) => boolean,
  failures: number,
) => void;

/** Makes a method's work vectors, which all its cycles use. */
export type Method = (system: System) => Cycle;

/**
 * Solves `A x = b` by cycles of `method`, each of which corrects `x` for the true residual that the last one left.
 * A cycle that does not lower the residual is discarded, and up to `retries` more in a row follow it.
 */
export function iterate(
  caller: string,
  method: Method,
  retries: number,
  matrix: unknown,
  rightSide: unknown,
  options: IterativeOptions<never> | undefined,
): IterativeResult {
  const given = requireOptions(caller, options, OPTION_KEYS);
  const source = operatorSource(caller, 'A', matrix);
  const side = vectorNode(caller, 'b', rightSide);
  const dtype = typeof source === 'function' ? floatingOf(side.dtype) : solvingDType(source, side);
  const space = new Space(caller, dtype, shapeOf(side).cols);
  const { tolerance, maxIterations, onIteration } = readLimits(space, given);
  const [b, r, d] = [space.zeros(), space.zeros(), space.zeros()];
  let [x, candidate] = [space.zeros(), space.zeros()];
  store(caller, b.node.detail, side);
  if (given.initial !== undefined) copyIn(space, 'initial', x, given.initial);
  const multiply = operatorOf(space, 'A', source);
  const balanced = new Balanced(space, multiply);
  const preconditioner = preconditionerOf(space, given);
  const precondition: System['precondition'] = (out, vector) => {
    preconditioner?.apply(out, vector);
    return preconditioner ? out : vector;
  };
  const cycle = method({ space, multiply: balanced.apply, precondition });

  const largest = space.length === 0 ? 0 : Number(maxAbs(b));
  if (largest === 0) return { x: candidate, converged: true, iterations: 0, residual: 0 };
  // Residuals are held in units of b's largest element, in which no norm overflows.
  const unit = Number.isNaN(largest) ? 0 : space.exponentOf(largest);
  space.scale(r, 2 ** -unit, b);
  const normOfB = Number(norm2(r));
  // Near an end of the range, the terms of A x would overflow or underflow. So x and b are moved away from it.
  const shift = Math.abs(unit) > 0.75 * space.maxExponent ? -Math.round(unit / 4) : 0;
  if (shift !== 0) space.scale(b, 2 ** shift, b);
  const residualOf = (solution: Vector): number => {
    if (shift !== 0) space.scale(d, 2 ** shift, solution);
    multiply(r, shift === 0 ? solution : d);
    space.add(r, b, real(-1), r);
    space.scale(r, 2 ** -(unit + shift), r);
    // An empty column of a sparse A hides an element of x from the residual.
    return Number(maxAbs(solution)) < Infinity ? Number(norm2(r)) / normOfB : NaN;
  };

  let [residual, iterations, goal] = [residualOf(x), 0, tolerance];
  let [failures, retriesLeft] = [0, retries];
  while (residual > tolerance && residual < Infinity && iterations < maxIterations) {
    const exponent = space.exponentOf(residual * normOfB);
    // Below this floor, a method's own residual has drifted from the true one.
    const [toRelative, floor, before] = [2 ** exponent / normOfB, residual * space.epsilon, iterations];
    let estimate = residual;
    space.scale(r, 2 ** -exponent, r);
    assign(d, 0);
    balanced.reset();
    preconditioner?.reset();
    const shouldContinue = (length: number): boolean => {
      estimate = length * toRelative;
      onIteration(++iterations, estimate);
      return estimate > Math.max(goal, floor) && estimate < Infinity && iterations < maxIterations;
    };
    cycle(d, r, shouldContinue, failures);

    // The whole power may be out of range where the correction is not.
    const power = exponent + unit + balanced.exponent;
    const half = Math.abs(power) > space.maxExponent ? Math.trunc(power / 2) : 0;
    if (half !== 0) space.scale(d, 2 ** half, d);
    space.add(candidate, x, real(2 ** (power - half)), d);
    const reached = iterations === before ? residual : residualOf(candidate);
    // At the iteration limit the last iterate is kept, since the residual of a converging run can rise.
    const isCutShort = iterations === maxIterations && estimate > Math.max(goal, floor) && reached < Infinity;
    if (!(reached < residual || isCutShort)) {
      if (retriesLeft-- === 0) break;
      failures++;
      residualOf(x);
      continue;
    }
    [x, candidate, residual, retriesLeft] = [candidate, x, reached, retries];
    // If the estimate met the goal but the true residual did not, the next cycle gets a lower goal.
    if (estimate <= goal) goal = tolerance / 2;
  }
  return { x, converged: residual <= tolerance, iterations, residual };
}

function readLimits(
  { caller, dtype, length }: Space,
  options: IterativeOptions<never>,
): Required<Pick<IterativeOptions, 'tolerance' | 'maxIterations' | 'onIteration'>> {
  const {
    tolerance = DTYPES[dtype].epsilon > Number.EPSILON ? 1e-5 : 1e-8,
    maxIterations = Math.max(10 * length, Math.min(100 * length, 1e6), 1000),
    onIteration = (): void => {},
  } = options;
  if (!Number.isFinite(tolerance) || tolerance < 0)
    throw unexpected('ARGUMENT', caller, 'a finite number, 0 or more, for tolerance', tolerance);
  requireFunction(caller, 'onIteration', onIteration);
  return { tolerance, maxIterations: requireCount(caller, 'maxIterations', maxIterations), onIteration };
}

function preconditionerOf(space: Space, { preconditioner }: IterativeOptions<never>): Balanced | undefined {
  if (preconditioner === undefined) return undefined;
  const name = 'the preconditioner';
  // No method's iterates depend on the size of its preconditioner.
  return new Balanced(space, operatorOf(space, name, operatorSource(space.caller, name, preconditioner)));
}
