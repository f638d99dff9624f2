import type { WholeOperand } from '../backend/backend.ts';
import { isComplex, isFloat, type TypedArray } from '../core/dtype.ts';
import type { Node } from '../graph/node.ts';
import type { Plan } from './plan.ts';

const NOTHING = new Float64Array(0);

/**
 * Runs a plan on whole arrays and plain numbers with no descriptors at all, leaving every check but that of dtypes
 * to the back end. For a short array those checks are most of the cost of a call.
 */
export class Shortcut {
  private readonly plan: Plan;
  /** The program's arrays and input cells, with the constants in place. */
  private readonly operands: WholeOperand[];
  /** For the target if there is one, and then for each argument, its first position among the operands, or -1. */
  private readonly positions: number[];
  /** The further positions of arguments that have several. */
  private readonly repeats: { readonly from: number; readonly to: number }[];
  private readonly arrayCount: number;
  private readonly firstSize: number;

  private constructor(plan: Plan, operands: WholeOperand[], positions: number[][]) {
    this.plan = plan;
    this.operands = operands;
    this.positions = positions.map(([first]) => first ?? -1);
    this.repeats = positions.flatMap(([from, ...others]) => others.map((to) => ({ from, to })));
    this.arrayCount = plan.program.arrays.length;
    this.firstSize = operands.length - plan.sizedInputs.length;
  }

  /** The shortcut for a plan with these inputs, unless it has captured arrays or scalars that are not numbers. */
  static of(
    plan: Plan,
    arrays: readonly Node[],
    scalars: readonly Node[],
    count: number,
  ): Shortcut | undefined {
    const { program, arrayInputs, sizedInputs } = plan;
    const isStored = program.resultCell < 0;
    if (!plan.isOnNumbers) return undefined;
    const inputs = [
      ...arrayInputs.map((input) => arrays[input]),
      ...(isStored ? [undefined] : []),
      ...scalars,
    ];
    // Starting with arrays makes this a list of any values, which hands a number on without boxing it anew.
    const operands: WholeOperand[] = Array.from(
      { length: inputs.length + sizedInputs.length },
      () => NOTHING,
    );
    const positions = Array.from({ length: count + 1 }, (): number[] => []);
    for (const [position, node] of inputs.entries()) {
      if (node === undefined) {
        positions[0].push(position);
      } else if (node.kind === 'parameter' && (node.shape !== undefined || isFloat(node.dtype))) {
        positions[node.detail.index + Number(isStored)].push(position);
      } else if (node.kind === 'constant' && typeof node.detail === 'number') {
        operands[position] = node.detail;
      } else {
        return undefined;
      }
    }
    return new Shortcut(plan, operands, positions);
  }

  /** Supplies an argument of the dtype that the plan was made for. */
  set(argument: number, value: WholeOperand): void {
    const position = this.positions[argument];
    if (position >= 0) this.operands[position] = value;
  }

  /** The result, or any number for a plan that stores; undefined if it has to be done the long way. */
  run(): number | undefined {
    const { operands, repeats } = this;
    for (let i = 0; i < repeats.length; i++) operands[repeats[i].to] = operands[repeats[i].from];
    for (let i = this.firstSize; i < operands.length; i++) operands[i] = this.commonLength();
    const result = this.plan.prepared().runWhole(operands);
    this.release();
    return result;
  }

  /** Lets go of the caller's memory. */
  release(): void {
    for (let i = 0; i < this.arrayCount; i++) this.operands[i] = 0;
  }

  private commonLength(): number {
    // The arrays come first, and a plan that takes a size has one.
    const { length } = this.operands[0] as TypedArray;
    return isComplex(this.plan.program.arrays[0]) ? length / 2 : length;
  }
}
