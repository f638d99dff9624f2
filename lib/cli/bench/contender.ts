// The process of one back end, or of the plain loop.
import '../../functions/methods.generated.ts';
import { messageOf } from '../../core/builtins.ts';
import { serve } from '../harness/serve.ts';
import type { AsyncCall, Call, Operands, Task } from '../harness/task.ts';
import { EXPRESSION, expressionWorkload } from './expression.ts';
import { type TimedDType, WORKLOADS, type Workload } from './workloads.ts';

/** The call that a contender is to prepare. */
export interface Choice {
  readonly name: string;
  readonly formula: string;
  readonly dtype: TimedDType;
  readonly extent: number;
  readonly isLoop: boolean;
}

const shared = new Map<string, Operands>();

/** Making long operands takes longer than timing them, so workloads that have the same ones keep them. */
function operandsOf({ sharesOperands }: Workload, task: Task, key: string): Operands {
  if (!sharesOperands) shared.clear();
  const operands = shared.get(key) ?? task.operands();
  if (sharesOperands) shared.set(key, operands);
  return operands;
}

async function select(choice: Choice): Promise<Call | AsyncCall | undefined> {
  const { name, formula, dtype, extent, isLoop } = choice;
  const workload =
    name === EXPRESSION ? expressionWorkload(formula) : WORKLOADS.find((each) => each.name === name);
  if (workload === undefined) return undefined;
  const task = workload.task(extent, dtype);
  return task[isLoop ? 'loop' : 'lanewise']?.(operandsOf(workload, task, `${dtype} ${extent}`));
}

try {
  await serve(select);
} catch (error) {
  // A user's formula may fail at one size alone, and the user has no use for our stack.
  process.stderr.write(messageOf(error), () => process.exit(1));
}
