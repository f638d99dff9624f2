import { writeCell } from '../backend/cells.ts';
import type { DType, Value } from '../core/dtype.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { adoptValue } from '../core/value.ts';
import { adopt } from '../graph/conversion.ts';
import type { Node } from '../graph/node.ts';
import { planFor } from './cache.ts';
import { runForValue, runInto, runIntoNew } from './evaluate.ts';
import type { Plan } from './plan.ts';
import { Shortcut } from './shortcut.ts';
import { flatten } from './signature.ts';

/** The arguments of one call, by position: the storage of each array, and the value of each scalar. */
export interface Arguments {
  readonly arrays: Strided[];
  readonly scalars: Value[];
}

/** A traced formula without stages, planned once. A call only fills in its arguments, and allocates nothing. */
export class BoundPlan {
  private readonly caller: string;
  private readonly plan: Plan;
  private readonly arrayNodes: readonly Node[];
  private readonly scalarNodes: readonly Node[];
  private readonly inputs: Strided[] = [];

  constructor(caller: string, root: Node, isStored: boolean) {
    const signature = flatten(adopt(caller, root, root.dtype), isStored ? 'elements' : 'value');
    this.caller = caller;
    this.plan = planFor(signature);
    this.arrayNodes = signature.arrays;
    this.scalarNodes = signature.scalars;
  }

  /** A quicker way to run this plan with so many arguments, if there is one. */
  shortcut(argumentCount: number): Shortcut | undefined {
    return Shortcut.of(this.plan, this.arrayNodes, this.scalarNodes, argumentCount);
  }

  into(target: Strided, args: Arguments): void {
    runInto(this.caller, this.plan, this.bind(args), target);
  }

  intoNew(args: Arguments): Resizable {
    return runIntoNew(this.caller, this.plan, this.bind(args));
  }

  value(args: Arguments): Value {
    return runForValue(this.caller, this.plan, this.bind(args));
  }

  private bind({ arrays, scalars }: Arguments): Strided[] {
    const { arrayNodes, scalarNodes, inputs } = this;
    const { cells } = this.plan;
    for (let i = 0; i < arrayNodes.length; i++) {
      const node = arrayNodes[i];
      if (node.kind === 'parameter') inputs[i] = arrays[node.detail.index];
      else if (node.kind === 'array') inputs[i] = node.detail;
    }
    for (let i = 0; i < scalarNodes.length; i++) {
      const node = scalarNodes[i];
      if (node.kind === 'constant') writeCell(cells, i, node.detail);
      else if (node.kind === 'parameter') this.writeArgument(i, scalars[node.detail.index], node.dtype);
    }
    return inputs;
  }

  private writeArgument(cell: number, value: Value, dtype: DType): void {
    // Rounding in place keeps the number unboxed.
    if (typeof value === 'number' && dtype === 'float32') this.plan.cells[2 * cell] = Math.fround(value);
    else writeCell(this.plan.cells, cell, adoptValue(this.caller, value, dtype));
  }
}
