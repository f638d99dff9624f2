import {
  type Complex,
  DTYPES,
  type DType,
  isBigInt,
  isComplex,
  isInteger,
  realOf,
  type Value,
} from './dtype.ts';
import { describe, LanewiseError, unexpected } from './errors.ts';
import type { WeakType } from './promotion.ts';

/** Whether `value` is a complex scalar. */
export function isComplexValue(value: unknown): value is Complex {
  if (typeof value !== 'object' || value === null || !('re' in value) || !('im' in value)) return false;
  return typeof value.re === 'number' && typeof value.im === 'number';
}

/** Whether `value` is a number, a bigint, a boolean or a complex scalar. */
export function isValue(value: unknown): value is Value {
  const type = typeof value;
  return type === 'number' || type === 'bigint' || type === 'boolean' || isComplexValue(value);
}

/** Whether `value` is zero of either sign, or false. */
export function isZero(value: Value): boolean {
  return typeof value === 'object' ? value.re === 0 && value.im === 0 : Number(value) === 0;
}

/** The type with which a scalar takes part in promotion. */
export function typeOfValue(value: Value): WeakType | 'bool' {
  if (typeof value === 'number') return 'number';
  if (typeof value === 'bigint') return 'bigint';
  return typeof value === 'boolean' ? 'bool' : 'complex';
}

/** The error for a complex value on its way into a real dtype. */
export function complexIntoReal(operation: string, dtype: DType): LanewiseError {
  const detail = `a complex value cannot be stored as ${dtype}. Take its real, imag or abs first.`;
  return new LanewiseError('DTYPE', operation, detail);
}

/** What `value` becomes when it is stored as `dtype`: it is rounded, or truncated and wrapped. */
export function convertValue(operation: string, value: unknown, dtype: DType): Value {
  if (!isValue(value)) throw unexpected('DTYPE', operation, `a value to store as ${dtype}`, value);
  if (isComplex(dtype)) {
    const { re, im } = typeof value === 'object' ? value : { re: Number(value), im: 0 };
    return { re: convertNumber(re, realOf(dtype)), im: convertNumber(im, realOf(dtype)) };
  }
  if (typeof value === 'object') throw complexIntoReal(operation, dtype);
  if (dtype === 'bool') return Number(value) !== 0;
  if (isBigInt(dtype)) return wrapBigInt(truncate(value), dtype);
  const keepsLowBits = typeof value === 'bigint' && isInteger(dtype);
  return convertNumber(Number(keepsLowBits ? BigInt.asIntN(32, value) : value), dtype);
}

/** What a scalar becomes when combined with an operand of `dtype`. Unlike a store, this never wraps an integer. */
export function adoptValue(operation: string, value: Value, dtype: DType): Value {
  if (typeof value === 'number' && dtype === 'float64') return value;
  const converted = convertValue(operation, value, dtype);
  const isHeld = isInteger(dtype)
    ? Number.isInteger(Number(value)) && truncate(converted) === truncate(value)
    : typeof value !== 'bigint' || Number.isFinite(convertNumber(Number(value), realOf(dtype)));
  if (isHeld) return converted;
  throw new LanewiseError('DTYPE', operation, `${dtype} cannot hold ${describe(value)}. Use a wider dtype.`);
}

/** `value` modulo 2^64, in the range of `dtype`. */
export function wrapBigInt(value: bigint, dtype: DType): bigint {
  return dtype === 'int64' ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value);
}

function truncate(value: Value): bigint {
  if (typeof value === 'bigint') return value;
  const number = Number(value);
  return Number.isFinite(number) ? BigInt(Math.trunc(number)) : 0n;
}

function convertNumber(value: number, dtype: DType): number {
  // The common cases are written out, since a call that varies is not inlined.
  if (dtype === 'float64') return value;
  return dtype === 'float32' ? Math.fround(value) : DTYPES[dtype].round(value);
}

/** A real or complex scalar as a complex one. */
export function asComplex(value: number | Complex): Complex {
  return typeof value === 'number' ? { re: value, im: 0 } : value;
}
