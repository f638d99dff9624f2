import type { WholeOperand } from '../backend/common/backend.ts';
import { isComplex, isFloat, type TypedArray } from '../core/dtype.ts';
import type { OperandType } from '../core/promotion.ts';
import { isWhole } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import type { FusedFormula } from '../fusion/fused-formula.ts';
import type { FusedProgram } from '../fusion/fused-program.ts';
import { Span } from './span.ts';

const NOTHING = new Float64Array(0);

/**
 * The fast way into a plan of one fused pass, for arguments that are numbers or whole arrays. It makes no descriptors,
 * and leaves every check but that of dtypes to the back end. For a short array those are most of the cost of a call.
 */
export class WholeArrayCall {
  private readonly fused: FusedProgram;
  /** Of the target if there is one, and then of each argument. */
  private readonly types: readonly OperandType[];
  /** The program's arrays and input scalars, with the constants in place. */
  private readonly operands: WholeOperand[];
  /** For each of `types`, its first position among the operands, or -1. */
  private readonly positions: number[];
  /** The further positions of arguments that have several. */
  private readonly repeats: { readonly from: number; readonly to: number }[];
  private readonly arrayCount: number;
  private readonly firstSize: number;

  private constructor(
    fused: FusedProgram,
    types: readonly OperandType[],
    operands: WholeOperand[],
    positions: number[][],
  ) {
    this.fused = fused;
    this.types = types;
    this.operands = operands;
    this.positions = positions.map(([first]) => first ?? -1);
    this.repeats = positions.flatMap(([from, ...others]) => others.map((to) => ({ from, to })));
    this.arrayCount = fused.program.arrays.length;
    this.firstSize = operands.length - fused.sizedInputs.length;
  }

  /** The call of `formula` with arguments of `types`, unless it has captured arrays or scalars that are not numbers. */
  static of(
    { fused, arrays, scalars }: FusedFormula,
    types: readonly OperandType[],
  ): WholeArrayCall | undefined {
    const { program, arrayInputs, sizedInputs } = fused;
    if (!fused.isOnNumbers) return undefined;
    const target = program.resultSlot < 0 ? program.arrays.slice(-1) : [];
    const inputs = [...arrayInputs.map((input) => arrays[input]), ...target.map(() => undefined), ...scalars];
    // Starting with arrays makes this a list of any values, which hands a number on without boxing it anew.
    const operands: WholeOperand[] = Array.from(
      { length: inputs.length + sizedInputs.length },
      () => NOTHING,
    );
    const positions = Array.from({ length: target.length + types.length }, (): number[] => []);
    for (const [position, node] of inputs.entries()) {
      if (node === undefined) {
        positions[0].push(position);
      } else if (node.kind === 'variable' && (node.shape !== undefined || isFloat(node.dtype))) {
        positions[target.length + node.detail.index].push(position);
      } else if (node.kind === 'constant' && typeof node.detail === 'number') {
        operands[position] = node.detail;
      } else {
        return undefined;
      }
    }
    return new WholeArrayCall(fused, [...target, ...types], operands, positions);
  }

  /**
   * The result, or any number for a pass that stores; undefined if the call has to take the general way. The operands
   * have names, since an index into a list of them would make the engine allocate it.
   */
  attempt(
    count: number,
    a?: unknown,
    b?: unknown,
    c?: unknown,
    d?: unknown,
    e?: unknown,
    f?: unknown,
    g?: unknown,
    h?: unknown,
  ): number | undefined {
    const suits =
      count === this.types.length &&
      count <= 8 &&
      (count < 1 || this.take(0, a)) &&
      (count < 2 || this.take(1, b)) &&
      (count < 3 || this.take(2, c)) &&
      (count < 4 || this.take(3, d)) &&
      (count < 5 || this.take(4, e)) &&
      (count < 6 || this.take(5, f)) &&
      (count < 7 || this.take(6, g)) &&
      (count < 8 || this.take(7, h));
    return suits ? this.run() : undefined;
  }

  private take(index: number, argument: unknown): boolean {
    const type = this.types[index];
    if (typeof argument === 'number' ? type === 'number' : dtypeOfArray(argument) === type) {
      // It is a number, or else a TypedArray, as nothing else has a dtype.
      this.set(index, argument as number | TypedArray);
      return true;
    }
    const storage = argument instanceof Span ? argument.node.detail : undefined;
    if (storage?.dtype === type && isWhole(storage)) {
      this.set(index, storage.memory.data);
      return true;
    }
    this.release();
    return false;
  }

  private set(index: number, value: WholeOperand): void {
    const position = this.positions[index];
    if (position >= 0) this.operands[position] = value;
  }

  private run(): number | undefined {
    const { operands, repeats } = this;
    for (let i = 0; i < repeats.length; i++) operands[repeats[i].to] = operands[repeats[i].from];
    for (let i = this.firstSize; i < operands.length; i++) operands[i] = this.commonLength();
    const result = this.fused.prepared().runWhole(operands);
    this.release();
    return result;
  }

  /** Lets go of the caller's memory. */
  private release(): void {
    for (let i = 0; i < this.arrayCount; i++) this.operands[i] = 0;
  }

  private commonLength(): number {
    // The arrays come first, and a program that takes a size has one.
    const { length } = this.operands[0] as TypedArray;
    return isComplex(this.fused.program.arrays[0]) ? length / 2 : length;
  }
}
