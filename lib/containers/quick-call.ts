import { isComplex, type TypedArray } from '../core/dtype.ts';
import type { OperandType } from '../core/promotion.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import type { Shortcut } from '../plan/shortcut.ts';
import { Span } from './span.ts';

/** Repeats a kernel's last call, for arguments of the same types that are numbers or whole arrays. */
export class QuickCall {
  /** The number of arguments, the target included. */
  readonly count: number;
  private readonly shortcut: Shortcut;
  private readonly types: readonly OperandType[];

  /** `types` are those of the arguments, and then of the target if there is one. */
  constructor(shortcut: Shortcut, types: readonly OperandType[]) {
    this.count = types.length;
    this.shortcut = shortcut;
    this.types = types;
  }

  /** Takes an argument, and says whether it suits. */
  take(index: number, argument: unknown): boolean {
    const type = this.types[index];
    if (typeof argument === 'number' ? type === 'number' : dtypeOfArray(argument) === type) {
      // It is a number, or else a TypedArray, as nothing else has a dtype.
      this.shortcut.set(index, argument as number | TypedArray);
      return true;
    }
    const data = argument instanceof Span ? wholeData(argument, type) : undefined;
    if (data === undefined) this.shortcut.release();
    else this.shortcut.set(index, data);
    return data !== undefined;
  }

  /** As `Shortcut.run`, once every argument is taken. */
  run(): number | undefined {
    return this.shortcut.run();
  }
}

/** The TypedArray behind a span of `type` that covers all of it. */
function wholeData(span: Span, type: OperandType): TypedArray | undefined {
  const { dtype, memory, offset, cols, colStride } = span.node.detail;
  const entries = isComplex(dtype) ? 2 * cols : cols;
  const isWhole = offset === 0 && colStride === 1 && cols === memory.size && entries === memory.data.length;
  return dtype === type && isWhole ? memory.data : undefined;
}
