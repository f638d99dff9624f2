import { type DType, isBigInt, isComplex, type Value } from '../../core/dtype.ts';
import { wrapBigInt } from '../../core/value.ts';

// A scalar slot, which carries a scalar to or from a back end, is two float64s: the real and imaginary parts, or for a 64-bit
// integer its low and high 32 bits. That needs no allocation and suits every back end.

/** Puts a value that its dtype holds into a slot. */
export function writeSlot(slots: Float64Array, slot: number, value: Value): void {
  if (typeof value === 'bigint') {
    slots[2 * slot] = Number(BigInt.asUintN(32, value));
    slots[2 * slot + 1] = Number(BigInt.asUintN(32, value >> 32n));
  } else if (typeof value === 'object') {
    slots[2 * slot] = value.re;
    slots[2 * slot + 1] = value.im;
  } else {
    slots[2 * slot] = Number(value);
  }
}

/** The value of a slot of `dtype`. */
export function readSlot(slots: Float64Array, slot: number, dtype: DType): Value {
  const first = slots[2 * slot];
  if (isBigInt(dtype)) return wrapBigInt((BigInt(slots[2 * slot + 1]) << 32n) | BigInt(first), dtype);
  if (isComplex(dtype)) return { re: first, im: slots[2 * slot + 1] };
  return dtype === 'bool' ? first !== 0 : first;
}
