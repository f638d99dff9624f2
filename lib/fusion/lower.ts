import type { Instruction, Location, Pass, Program } from '../backend/common/program.ts';
import type { DType } from '../core/dtype.ts';
import type { InstructionName } from '../graph/opcodes.ts';
import { isReducer, REDUCERS } from '../graph/reducers.ts';
import { type Sweep, schedule } from './schedule.ts';
import { decode } from './signature.ts';
import { numberValues, type Value } from './values.ts';

/** A program, and how a formula's inputs map onto it. */
export interface Lowered {
  readonly program: Program;
  /** For each array of the program but the target, the array input that it is. */
  readonly arrayInputs: readonly number[];
  /** The input slots hold the scalar inputs, and then the sizes of these array inputs. */
  readonly sizedInputs: readonly number[];
  /** For each pass, whether it has a reduction without a value for no elements. */
  readonly refusesEmpty: readonly boolean[];
}

/** Turns a signature into a program: number the values, schedule them, then give each a place. */
export function lower(signature: Int32Array): Lowered {
  const { terms, output } = decode(signature);
  const { values, root } = numberValues(terms);
  const sweeps = schedule(values, root);
  const sizes = values.filter(({ name }) => name === 'size');
  const emitter = new Emitter([...values.filter(({ name }) => name === 'scalar'), ...sizes]);
  const inputSlots = emitter.slots.length;

  const stored = output === 'value' ? undefined : output === 'rows' ? root : storeOf(root, sweeps);
  const passes = sweeps.map((sweep) => emitter.emit(sweep, stored));
  const { arrays, slots, registers, arrayInputs } = emitter;
  const resultSlot = output === 'value' ? emitter.locate(root).index : -1;
  return {
    program: { arrays, slots, inputSlots, resultSlot, registers, passes },
    arrayInputs,
    sizedInputs: sizes.map(({ operands }) => firstArrayOf(operands[0]).input),
    refusesEmpty: sweeps.map(({ steps }) =>
      steps.some(({ name, operands }) => isExtreme(name) && operands.length === 1),
    ),
  };
}

/** An extreme may have a second operand, which only says that its user looks after the case of no elements. */
function isExtreme(name: Value['name']): boolean {
  return isReducer(name) && REDUCERS[name].needsElements;
}

/** The step that writes the target. A root that no last pass computes gets a copy, which is an idle cast. */
function storeOf(root: Value, sweeps: Sweep[]): Value {
  if (!root.isScalar && root.name !== 'array') return root;
  const copy: Value = { ...root, name: 'cast', operands: [root], isScalar: false };
  if (root.isScalar) sweeps.push({ steps: [], arrays: new Set() });
  sweeps[sweeps.length - 1].steps.push(copy);
  return copy;
}

function firstArrayOf(value: Value): Value {
  let found = value;
  for (let next: Value | undefined = value; next; next = next.operands.find(({ isScalar }) => !isScalar)) {
    found = next;
  }
  return found;
}

class Emitter {
  readonly arrays: DType[] = [];
  readonly arrayInputs: number[] = [];
  readonly slots: DType[] = [];
  registers = 0;
  private readonly places = new Map<Value, Location>();

  constructor(inputSlots: readonly Value[]) {
    for (const value of inputSlots) this.place(value, 'slot', this.slots.push(value.dtype) - 1);
  }

  locate(value: Value): Location {
    const location = this.places.get(value);
    if (location === undefined) throw new Error(`${value.name} is used before it is computed`);
    return location;
  }

  emit({ steps, arrays }: Sweep, stored: Value | undefined): Pass {
    const firstArray = this.arrays.length;
    for (const array of arrays) {
      this.place(array, 'array', this.arrays.push(array.dtype) - 1);
      this.arrayInputs.push(array.input);
    }
    const lastUse = new Map(
      steps.flatMap((step) => step.operands.map((operand) => [operand, step] as const)),
    );
    const free: number[] = [];
    let used = 0;
    const instructions = steps.map((step): Instruction => {
      const sources = (isExtreme(step.name) ? [step.operands[0]] : step.operands).map((operand) =>
        this.locate(operand),
      );
      // The destination is chosen before the sources are freed: a widening step cannot work in place.
      if (step === stored) this.place(step, 'array', this.arrays.push(step.dtype) - 1);
      else if (step.isScalar) this.place(step, 'slot', this.slots.push(step.dtype) - 1);
      else this.place(step, 'register', free.pop() ?? used++);
      for (const operand of new Set(step.operands)) {
        const { space, index } = this.locate(operand);
        if (space === 'register' && lastUse.get(operand) === step) free.push(index);
      }
      // The schedule leaves inputs out of the steps, so every name here is an instruction's.
      return { name: step.name as InstructionName, destination: this.locate(step), sources };
    });
    this.registers = Math.max(this.registers, used);
    return { firstArray, arrayCount: this.arrays.length - firstArray, instructions };
  }

  private place(value: Value, space: Location['space'], index: number): void {
    this.places.set(value, { space, index, dtype: value.dtype });
  }
}
