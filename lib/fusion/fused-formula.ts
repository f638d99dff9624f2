import { readSlot, writeSlot } from '../backend/common/scalar-slots.ts';
import { spareOrNew } from '../backend/storage.ts';
import type { DType, Value } from '../core/dtype.ts';
import { LanewiseError } from '../core/errors.ts';
import type { Resizable, Strided } from '../core/strided.ts';
import { adoptValue } from '../core/value.ts';
import { adopt } from '../graph/conversion.ts';
import type { Datum, Node } from '../graph/node.ts';
import { programFor } from './cache.ts';
import { type FusedProgram, NOTHING } from './fused-program.ts';
import { flatten, type Output } from './signature.ts';

/** The values of the variables, by index. */
type Variables = readonly Datum[];

/** A fusible formula with its program. A run only supplies the variables, and allocates nothing. */
export class FusedFormula {
  readonly fused: FusedProgram;
  /** The leaves that are the program's inputs. */
  readonly arrays: readonly Node[];
  readonly scalars: readonly Node[];
  private readonly caller: string;
  /** The storage of each of `arrays`. That of a variable is held only during a run. */
  private readonly inputs: Strided[];

  constructor(caller: string, root: Node, output: Output) {
    const signature = flatten(output === 'value' ? adopt(caller, root, root.dtype) : root, output);
    this.fused = programFor(signature);
    this.arrays = signature.arrays;
    this.scalars = signature.scalars;
    this.caller = caller;
    this.inputs = new Array<Strided>(signature.arrays.length);
  }

  /** The value of a scalar formula. */
  value(variables: Variables): Value {
    const { fused, inputs } = this.bind(variables);
    if (!fused.tryWhole(inputs, undefined)) {
      fused.check(this.caller, inputs, undefined);
      fused.run(inputs, undefined);
    }
    return readSlot(fused.slots, 0, fused.program.slots[fused.program.resultSlot]);
  }

  /** Stores the elements in `target`, unless that would overwrite some before they are read. It says whether it did. */
  tryInto(variables: Variables, target: Strided): boolean {
    const { fused, inputs } = this.bind(variables);
    // With vectors a kernel has tried the fast way already, and this form of it allocates.
    if ((variables.length === 0 || target.rank === 2) && fused.tryWhole(inputs, target)) return true;
    fused.check(this.caller, inputs, target);
    if (fused.needsTemporary(inputs, target)) return false;
    fused.run(inputs, target);
    return true;
  }

  /** Whether {@link tryInto} would store. */
  canWrite(variables: Variables, target: Strided): boolean {
    return !this.fused.needsTemporary(this.bind(variables).inputs, target);
  }

  /** The elements in `spare` if that fits, or else in new storage. That of a matrix is row-major. */
  intoNew(variables: Variables, spare?: Resizable): Resizable {
    const { caller, fused, inputs } = this.bind(variables);
    fused.check(caller, inputs, undefined);
    const shape = fused.shapeOfResult(inputs);
    if (shape === undefined)
      throw new LanewiseError('SHAPE', caller, 'a scalar has no elements to evaluate.');
    const { arrays } = fused.program;
    const target = spareOrNew(caller, spare, arrays[arrays.length - 1], shape);
    fused.run(inputs, target);
    return target;
  }

  /** Stores the reduction of each row of a bound formula. `target` is new, and has a column stride of 0. */
  intoRows(target: Strided): void {
    const { caller, fused, inputs } = this.bind([]);
    fused.check(caller, inputs, target);
    fused.run(inputs, target);
  }

  /** Lets go of the storage of the last run. */
  release(): void {
    for (let i = 0; i < this.inputs.length; i++) this.inputs[i] = NOTHING;
  }

  private bind(variables: Variables): this {
    const { arrays, scalars, inputs } = this;
    const { slots } = this.fused;
    // A fusible leaf with a shape is dense storage, and one without is a value.
    for (let i = 0; i < arrays.length; i++) {
      const { kind, detail } = arrays[i];
      inputs[i] = (kind === 'variable' ? variables[detail.index] : detail) as Strided;
    }
    for (let i = 0; i < scalars.length; i++) {
      const { kind, detail, dtype } = scalars[i];
      if (kind === 'constant') writeSlot(slots, i, detail);
      else if (kind === 'variable') this.writeVariable(i, variables[detail.index] as Value, dtype);
    }
    return this;
  }

  private writeVariable(slot: number, value: Value, dtype: DType): void {
    // Rounding in place keeps the number unboxed.
    if (typeof value === 'number' && dtype === 'float32') this.fused.slots[2 * slot] = Math.fround(value);
    else writeSlot(this.fused.slots, slot, adoptValue(this.caller, value, dtype));
  }
}
