import type { Backend, Executable, WholeOperand } from '../backend/common/backend.ts';
import type { Program } from '../backend/common/program.ts';
import { currentBackend } from '../backend/registry.ts';
import { holdsNumbers } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import { isHazard } from '../core/overlap.ts';
import { requireSameShape } from '../core/shape.ts';
import { requireElementLimit } from '../core/sizes.ts';
import { isWhole, requireLive, type Strided, wholeOf } from '../core/strided.ts';
import { isReducer, REDUCERS } from '../graph/reducers.ts';
import { lower } from './lower.ts';
import { orient } from './orientation.ts';

/** A fusible formula as a program, ready to run on any data of its dtypes. */
export class FusedProgram {
  readonly signature: Int32Array;
  readonly program: Program;
  /** The caller writes the scalar inputs here before a run, and finds a scalar result in the first slot. */
  readonly slots: Float64Array;
  /** For each array of the program but the target, the input that it is. */
  readonly arrayInputs: readonly number[];
  /** The last input slots hold the sizes of these inputs. */
  readonly sizedInputs: readonly number[];
  /** Whether the input slots and the result are all plain numbers, as `Executable.runWhole` wants. */
  readonly isOnNumbers: boolean;
  /** For each pass, whether it has a reduction without a value for no elements. */
  private readonly refusesEmpty: readonly boolean[];
  /** The program's arrays, during a run. */
  private readonly arrays: Strided[];
  private backend: Backend | undefined;
  private executable: Executable | undefined;

  constructor(signature: Int32Array) {
    const { program, arrayInputs, sizedInputs, refusesEmpty } = lower(signature);
    this.signature = signature;
    this.program = program;
    this.slots = new Float64Array(2 * Math.max(1, program.inputSlots));
    this.arrayInputs = arrayInputs;
    this.sizedInputs = sizedInputs;
    this.refusesEmpty = refusesEmpty;
    this.isOnNumbers = program.slots.every(
      (dtype, slot) => (slot >= program.inputSlots && slot !== program.resultSlot) || holdsNumbers(dtype),
    );
    this.arrays = program.arrays.map(() => NOTHING);
  }

  /** An input that has the shape of the stored result, unless the formula is a scalar. */
  shapeOfResult(inputs: readonly Strided[]): Strided | undefined {
    const { firstArray } = this.program.passes[this.program.passes.length - 1];
    return firstArray < this.arrayInputs.length ? inputs[this.arrayInputs[firstArray]] : undefined;
  }

  /** Checks that the inputs still exist and fit each other and the target. */
  check(caller: string, inputs: readonly Strided[], target: Strided | undefined): void {
    const { arrayInputs } = this;
    const { passes } = this.program;
    for (let i = 0; i < inputs.length; i++) requireLive(caller, inputs[i]);
    if (target !== undefined) {
      requireLive(caller, target);
      requireElementLimit(caller, target);
    }
    for (let p = 0; p < passes.length; p++) {
      const { firstArray, arrayCount } = passes[p];
      const end = Math.min(firstArray + arrayCount, arrayInputs.length);
      if (end <= firstArray) continue;
      const first = inputs[arrayInputs[firstArray]];
      requireElementLimit(caller, first);
      for (let i = firstArray + 1; i < end; i++) requireSameShape(caller, first, inputs[arrayInputs[i]]);
      if (target !== undefined && p === passes.length - 1) requireSameShape(caller, target, first);
      if (this.refusesEmpty[p] && first.rows * first.cols === 0) {
        throw new LanewiseError('SHAPE', caller, 'expected at least one element, but got none.');
      }
    }
  }

  /** Whether storing straight into `target` would overwrite something that the last pass has yet to read. */
  needsTemporary(inputs: readonly Strided[], target: Strided): boolean {
    const { arrayInputs } = this;
    const { passes } = this.program;
    for (let i = passes[passes.length - 1].firstArray; i < arrayInputs.length; i++) {
      if (isHazard(target, inputs[arrayInputs[i]])) return true;
    }
    return false;
  }

  /** Runs on the current back end, with inputs that have passed `check` and need no temporary. */
  run(inputs: readonly Strided[], target: Strided | undefined): void {
    const { arrays, arrayInputs, slots } = this;
    this.writeSizes(inputs);
    for (let i = 0; i < arrayInputs.length; i++) arrays[i] = inputs[arrayInputs[i]];
    if (target !== undefined) arrays[arrayInputs.length] = target;
    this.orientMatrices();
    try {
      this.prepared().run(arrays, slots);
    } finally {
      for (let i = 0; i < arrays.length; i++) arrays[i] = NOTHING;
    }
  }

  /** Runs with no need of `check`, if every array is whole and the back end takes them so. It says whether it did. */
  tryWhole(inputs: readonly Strided[], target: Strided | undefined): boolean {
    const { program, arrayInputs, slots } = this;
    const like = target ?? inputs[0];
    if (!this.isOnNumbers || (target !== undefined && !isWhole(target))) return false;
    // The back end compares the numbers of elements, and sees no more of a shape.
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      if (!isWhole(input) || input.rank !== like.rank || input.rows !== like.rows) return false;
    }
    this.writeSizes(inputs);
    // A new list is cheaper to fill than an old one, whose every store the garbage collector notes.
    const operands = new Array<WholeOperand>(program.arrays.length + program.inputSlots);
    let count = 0;
    for (; count < arrayInputs.length; count++) operands[count] = inputs[arrayInputs[count]].memory.data;
    if (target !== undefined) operands[count++] = target.memory.data;
    for (let i = count; i < operands.length; i++) operands[i] = slots[2 * (i - count)];
    const result = this.prepared().runWhole(operands);
    if (result !== undefined) slots[0] = result;
    return result !== undefined;
  }

  /** The program, ready for the current back end. */
  prepared(): Executable {
    const backend = currentBackend();
    if (this.executable === undefined || this.backend !== backend) {
      this.executable = backend.prepare(this.program);
      this.backend = backend;
    }
    return this.executable;
  }

  private orientMatrices(): void {
    const { passes } = this.program;
    for (let p = 0; p < passes.length; p++) {
      const { firstArray, arrayCount, instructions } = passes[p];
      if (arrayCount === 0 || this.arrays[firstArray].rank === 1) continue;
      if (instructions.some(({ name, destination }) => isReducer(name) && destination.space === 'array'))
        continue;
      const givesIndex = instructions.some(({ name }) => isReducer(name) && REDUCERS[name].givesIndex);
      orient(this.arrays, firstArray, firstArray + arrayCount, !givesIndex);
    }
  }

  private writeSizes(inputs: readonly Strided[]): void {
    const { sizedInputs, slots } = this;
    for (
      let i = 0, slot = this.program.inputSlots - sizedInputs.length;
      i < sizedInputs.length;
      i++, slot++
    ) {
      slots[2 * slot] = inputs[sizedInputs[i]].rows * inputs[sizedInputs[i]].cols;
    }
  }
}

/** Takes the place of the caller's arrays between runs, so that a cached program keeps none of them alive. */
export const NOTHING: Strided = wholeOf('program', new Float64Array(0), 'float64');
