import { type DType, isBigInt, isComplex, type Value } from '../../core/dtype.ts';
import { wrapBigInt } from '../../core/value.ts';

// A scalar travels to and from a back end as two float64s: the real and imaginary parts, or for a 64-bit
// integer its low and high 32 bits. That needs no allocation and suits every back end.

/** Puts a value that its dtype holds into a cell. */
export function writeCell(cells: Float64Array, cell: number, value: Value): void {
  if (typeof value === 'bigint') {
    cells[2 * cell] = Number(BigInt.asUintN(32, value));
    cells[2 * cell + 1] = Number(BigInt.asUintN(32, value >> 32n));
  } else if (typeof value === 'object') {
    cells[2 * cell] = value.re;
    cells[2 * cell + 1] = value.im;
  } else {
    cells[2 * cell] = Number(value);
  }
}

/** The value of a cell of `dtype`. */
export function readCell(cells: Float64Array, cell: number, dtype: DType): Value {
  const first = cells[2 * cell];
  if (isBigInt(dtype)) return wrapBigInt((BigInt(cells[2 * cell + 1]) << 32n) | BigInt(first), dtype);
  if (isComplex(dtype)) return { re: first, im: cells[2 * cell + 1] };
  return dtype === 'bool' ? first !== 0 : first;
}
