import type { TypedArray } from '../core/dtype.ts';
import type { OperandType } from '../core/promotion.ts';
import { isWhole } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import type { Shortcut } from '../plan/shortcut.ts';
import { Span } from './span.ts';

/** Repeats a kernel's last call, for arguments of the same types that are numbers or whole arrays. */
export class QuickCall {
  private readonly shortcut: Shortcut;
  private readonly types: readonly OperandType[];

  /** `types` are that of the target if there is one, and then those of the arguments. */
  constructor(shortcut: Shortcut, types: readonly OperandType[]) {
    this.shortcut = shortcut;
    this.types = types;
  }

  /** As `Shortcut.run`. The operands have names, since an index into a list of them would make the engine allocate it. */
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
    return suits ? this.shortcut.run() : undefined;
  }

  private take(index: number, argument: unknown): boolean {
    const type = this.types[index];
    if (typeof argument === 'number' ? type === 'number' : dtypeOfArray(argument) === type) {
      // It is a number, or else a TypedArray, as nothing else has a dtype.
      this.shortcut.set(index, argument as number | TypedArray);
      return true;
    }
    const storage = argument instanceof Span ? argument.node.detail : undefined;
    if (storage?.dtype === type && isWhole(storage)) {
      this.shortcut.set(index, storage.memory.data);
      return true;
    }
    this.shortcut.release();
    return false;
  }
}
