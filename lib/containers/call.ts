import type { DType, TypedArray } from '../core/dtype.ts';
import type { OperandType } from '../core/promotion.ts';
import { type Resizable, type Strided, wholeOf } from '../core/strided.ts';
import { dtypeOfArray, requireAttached } from '../core/typed-array.ts';
import { isValue } from '../core/value.ts';
import { arrayNode, constantNode, type Datum, type Node, storageNode } from '../graph/node.ts';
import { Frame } from '../plan/frame.ts';
import { toNode } from './operand.ts';
import { storageOfTarget } from './target.ts';

const CALLER = 'kernel';
const EMPTY = new Float64Array(0);

/**
 * The arguments of one call of a kernel. The object is used again and again, and TypedArrays, containers and
 * scalars go into it without any allocation.
 */
export class Call {
  readonly count: number;
  readonly types: OperandType[];
  /** For each argument: 0 for a scalar, 1 for a vector, 2 for a matrix. */
  readonly ranks: number[];
  /** It holds the arguments that are not formulas, and keeps the temporaries of a plan from call to call. */
  readonly frame = new Frame(true);
  /** The arguments that are formulas themselves, and so have to be fused with the kernel's. */
  private readonly formulas = new Map<number, Node>();
  /** A descriptor for each argument and for the target, pointed at one TypedArray after another. */
  private readonly descriptors: Resizable[];

  constructor(count: number) {
    this.count = count;
    this.descriptors = Array.from({ length: count + 1 }, () => wholeOf(CALLER, EMPTY, 'float64'));
    this.types = Array.from({ length: count }, () => 'number');
    this.ranks = this.types.map(() => 0);
    // Starting with booleans makes this an array of any values, which hands a number back without boxing it anew.
    this.frame.values.push(...this.types.map(() => false));
  }

  get hasFormulas(): boolean {
    return this.formulas.size > 0;
  }

  /** Whether any argument is structured or sparse. */
  get hasNonDense(): boolean {
    return this.hasFormulas && [...this.formulas.values()].some(({ nonDense }) => nonDense);
  }

  /** The argument at `index`, if it is structured or sparse. */
  nonDenseAt(index: number): Node | undefined {
    const formula = this.formulas.get(index);
    return formula?.nonDense ? formula : undefined;
  }

  take(index: number, argument: unknown): void {
    const { values } = this.frame;
    if (typeof argument === 'number') {
      values[index] = argument;
      this.note(index, 'number', 0);
      return;
    }
    const dtype = dtypeOfArray(argument);
    if (dtype !== undefined) {
      values[index] = this.describe(index, argument, dtype);
      this.note(index, dtype, 1);
      return;
    }
    const node = toNode(CALLER, argument);
    if (node.kind === 'array' || node.kind === 'constant') values[index] = node.detail;
    else this.formulas.set(index, node);
    this.note(index, node.type, node.shape?.rank ?? 0);
  }

  /** The storage of a target that is not a plain array. */
  target(target: unknown): Strided {
    const dtype = dtypeOfArray(target);
    return dtype === undefined ? storageOfTarget(CALLER, target) : this.describe(this.count, target, dtype);
  }

  /** The arguments, of a call without formulas. */
  args(): Datum[] {
    return this.frame.values.slice(0, this.count);
  }

  /** The arguments as graphs that outlast the call. */
  nodes(): Node[] {
    return this.args().map((arg, i) => {
      const descriptor = this.descriptors[i];
      if (arg === descriptor) return arrayNode(wholeOf(CALLER, descriptor.memory.data, descriptor.dtype));
      return this.formulas.get(i) ?? (isValue(arg) ? constantNode(arg) : storageNode(arg));
    });
  }

  /** Lets go of the caller's memory. */
  release(): void {
    const { descriptors } = this;
    for (let i = 0; i < descriptors.length; i++) descriptors[i].memory.data = EMPTY;
    this.frame.release();
    if (this.hasFormulas) this.formulas.clear();
  }

  private note(index: number, type: OperandType, rank: number): void {
    this.types[index] = type;
    this.ranks[index] = rank;
  }

  private describe(index: number, array: unknown, dtype: DType): Strided {
    // Only a TypedArray has a dtype.
    const data = array as TypedArray;
    const descriptor = this.descriptors[index];
    const { length } = data;
    if (length === 0) requireAttached(CALLER, data);
    descriptor.dtype = dtype;
    descriptor.cols = length;
    descriptor.memory.data = data;
    descriptor.memory.size = length;
    return descriptor;
  }
}
