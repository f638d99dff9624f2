import { own } from '../containers/present.ts';
import { evaluated } from '../containers/results/evaluated.ts';
import type { Node } from '../graph/node.ts';
import { evaluate, evaluateScalar } from '../plan/evaluate.ts';

/** Something that a worker can do with formulas. lib/worker.ts lists them all. */
export interface Task {
  readonly name: string;
  /** Gives a value, or a new container. */
  run(caller: string, formulas: readonly Node[]): unknown;
}

/** What `eval` gives; and of a scalar formula, its value. */
export const EVALUATE: Task = {
  name: 'evaluate',
  run(caller: string, [formula]: readonly Node[]): unknown {
    if (formula.kind === 'constant') return formula.detail;
    return formula.shape === undefined ? evaluateScalar(caller, formula) : evaluated(caller, formula);
  },
};

/** Every element of a formula, in a dense container. */
export const DENSIFY: Task = {
  name: 'densify',
  run: (caller: string, [formula]: readonly Node[]): unknown => own(evaluate(caller, formula)),
};
