import { DTYPES, type DType } from '../core/dtype.ts';
import { BigIntRange, requireHeld } from './inferred-dtype.ts';
import { dtypeOfList } from './lists.ts';
import type { Made } from './making.ts';

/** The dtype of values that are stored as they come: the stated one, or else that of the first value's type. */
export class GeneratedValues {
  /** What to store the values as. Bigints go into int64, which has the same bits as uint64. */
  readonly dtype: DType;
  private readonly caller: string;
  private readonly isStated: boolean;
  private readonly bigints: BigIntRange | undefined;

  constructor(caller: string, first: unknown, stated: DType | undefined) {
    const own = typeof first === 'bigint' ? 'int64' : dtypeOfList(caller, [first]);
    this.caller = caller;
    this.dtype = stated ?? own;
    this.isStated = stated !== undefined;
    this.bigints = !this.isStated && own === 'int64' ? new BigIntRange() : undefined;
  }

  /** Gives `value` back, unless an inferred dtype cannot hold it. */
  check(value: unknown): unknown {
    if (this.isStated || (typeof value === 'number' && this.dtype === 'float64')) return value;
    const { caller, bigints } = this;
    if (bigints === undefined || typeof value !== 'bigint') requireHeld(caller, value, this.dtype);
    if (bigints !== undefined && (typeof value === 'bigint' || typeof value === 'number'))
      bigints.add(BigInt(value));
    return value;
  }

  /** `made`, which has all the values, as uint64 if they need that. */
  finish(made: Made): Made {
    if (this.bigints?.dtype(this.caller) !== 'uint64') return made;
    const { storage } = made;
    const { buffer, byteOffset, length } = storage.memory.data;
    storage.dtype = 'uint64';
    storage.memory.data = new DTYPES.uint64.array(buffer, byteOffset, length);
    return made;
  }
}
