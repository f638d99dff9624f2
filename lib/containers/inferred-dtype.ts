// A dtype that is stated converts values as a TypedArray store does. One that is inferred from them must hold them all.
import { type DType, isBigInt } from '../core/dtype.ts';
import { describe, LanewiseError } from '../core/errors.ts';
import { isValue, wrapBigInt } from '../core/value.ts';
import { heldAs } from '../graph/matching.ts';

/** The least and the greatest of some bigints and zero. */
export class BigIntRange {
  private least = 0n;
  private greatest = 0n;

  add(value: bigint): void {
    if (value < this.least) this.least = value;
    else if (value > this.greatest) this.greatest = value;
  }

  /** The first of int64 and uint64 that holds them all, or else `fallback`. */
  dtype(caller: string, fallback?: DType): DType {
    const { least, greatest } = this;
    if (least >= -(2n ** 63n) && greatest < 2n ** 63n) return 'int64';
    if (least === 0n && greatest < 2n ** 64n) return 'uint64';
    if (fallback !== undefined) return fallback;
    const what =
      least < -(2n ** 63n)
        ? `${least}n`
        : greatest >= 2n ** 64n
          ? `${greatest}n`
          : `both ${least}n and ${greatest}n`;
    const cure = "State a dtype, as in Vector.from(values, 'float64').";
    throw new LanewiseError('DTYPE', caller, `neither int64 nor uint64 holds ${what}. ${cure}`);
  }
}

/** Checks that an inferred `dtype` holds `value` exactly. What is no value at all is left for the store to refuse. */
export function requireHeld(caller: string, value: unknown, dtype: DType): unknown {
  return typeof value === 'number' && dtype === 'float64' ? value : requireExact(caller, value, dtype);
}

function requireExact(caller: string, value: unknown, dtype: DType): unknown {
  if (typeof value === 'bigint' && isBigInt(dtype) && wrapBigInt(value, dtype) === value) return value;
  if (typeof value === 'boolean' || typeof value === 'object' || !isValue(value)) return value;
  if (heldAs(caller, value, dtype) !== undefined) return value;
  const detail = `the other elements make the dtype ${dtype}, which cannot hold ${describe(value)}.`;
  throw new LanewiseError('DTYPE', caller, `${detail} State a dtype, or give elements of one type.`);
}
