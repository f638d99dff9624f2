import type { BigIntDType, Value } from '../core/dtype.ts';

/** A container or an expression that is known to hold 64-bit integers. */
export interface HoldsBigInts {
  readonly dtype: BigIntDType;
}

/** An element as JSON can hold it: a bigint becomes a number if it is a safe integer, and otherwise a decimal string. */
export function jsonOf(value: Value): Value | string {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
