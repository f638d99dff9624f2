import type { DType, TypedArray, Value } from '../core/dtype.ts';
import type { OperandType } from '../core/promotion.ts';
import { type Resizable, type Strided, wholeOf } from '../core/strided.ts';
import { dtypeOfArray, requireAttached } from '../core/typed-array.ts';
import { arrayNode, constantNode, type Node } from '../graph/node.ts';
import type { Arguments } from '../plan/bound-plan.ts';
import { toNode } from './operand.ts';
import { storageOfTarget } from './target.ts';

const CALLER = 'kernel';
const EMPTY = new Float64Array(0);

/**
 * The arguments of one call of a kernel. The object is used again and again, and TypedArrays, containers and
 * scalars go into it without any allocation.
 */
export class Call implements Arguments {
  readonly count: number;
  readonly types: OperandType[];
  /** For each argument: 0 for a scalar, 1 for a vector, 2 for a matrix. */
  readonly ranks: number[];
  readonly arrays: Strided[];
  readonly scalars: Value[];
  /** The arguments that are formulas themselves, and so have to be fused with the kernel's. */
  private readonly formulas = new Map<number, Node>();
  /** A descriptor for each argument and for the target, pointed at one TypedArray after another. */
  private readonly lenses: Resizable[];

  constructor(count: number) {
    this.count = count;
    this.lenses = Array.from({ length: count + 1 }, () => wholeOf(CALLER, EMPTY, 'float64'));
    this.arrays = this.lenses.slice(0, count);
    this.types = this.arrays.map(() => 'number');
    this.ranks = this.arrays.map(() => 0);
    // Starting with booleans makes this an array of any values, which hands a number back without boxing it anew.
    this.scalars = this.arrays.map(() => false);
  }

  get hasFormulas(): boolean {
    return this.formulas.size > 0;
  }

  /** Whether any argument is packed or sparse. */
  get hasStored(): boolean {
    return this.hasFormulas && [...this.formulas.values()].some(({ stored }) => stored);
  }

  /** The argument at `index`, if it is packed or sparse. */
  storedAt(index: number): Node | undefined {
    const formula = this.formulas.get(index);
    return formula?.stored && formula;
  }

  take(index: number, argument: unknown): void {
    if (typeof argument === 'number') {
      this.scalars[index] = argument;
      this.note(index, 'number', 0);
      return;
    }
    const dtype = dtypeOfArray(argument);
    if (dtype !== undefined) {
      this.arrays[index] = this.focus(index, argument, dtype);
      this.note(index, dtype, 1);
      return;
    }
    const node = toNode(CALLER, argument);
    if (node.kind === 'array') this.arrays[index] = node.detail;
    else if (node.kind === 'constant') this.scalars[index] = node.detail;
    else this.formulas.set(index, node);
    this.note(index, node.type, node.shape?.rank ?? 0);
  }

  /** The storage of a target that is not a plain array. */
  target(target: unknown): Strided {
    const dtype = dtypeOfArray(target);
    return dtype === undefined ? storageOfTarget(CALLER, target) : this.focus(this.count, target, dtype);
  }

  /** The arguments as graphs that outlast the call. */
  nodes(): Node[] {
    return this.ranks.map((rank, i) => {
      const formula = this.formulas.get(i);
      if (formula !== undefined) return formula;
      if (rank === 0) return constantNode(this.scalars[i]);
      const array = this.arrays[i];
      return arrayNode(array === this.lenses[i] ? wholeOf(CALLER, array.memory.data, array.dtype) : array);
    });
  }

  /** Lets go of the caller's memory. */
  release(): void {
    const { lenses, arrays } = this;
    for (let i = 0; i < lenses.length; i++) lenses[i].memory.data = EMPTY;
    for (let i = 0; i < arrays.length; i++) arrays[i] = lenses[i];
    if (this.hasFormulas) this.formulas.clear();
  }

  private note(index: number, type: OperandType, rank: number): void {
    this.types[index] = type;
    this.ranks[index] = rank;
  }

  private focus(index: number, array: unknown, dtype: DType): Strided {
    // Only a TypedArray has a dtype.
    const data = array as TypedArray;
    const lens = this.lenses[index];
    const { length } = data;
    if (length === 0) requireAttached(CALLER, data);
    lens.dtype = dtype;
    lens.cols = length;
    lens.memory.data = data;
    lens.memory.size = length;
    return lens;
  }
}
