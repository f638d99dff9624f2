import { DTYPES, type DType, isComplex, type TypedArray } from '../core/dtype.ts';
import { LanewiseError, unexpected } from '../core/errors.ts';
import { type Strided, wholeOf } from '../core/strided.ts';
import { dtypeOfArray } from '../core/typed-array.ts';
import { Operable } from './operable.ts';
import type { DTypeOf } from './operand-types.ts';
import { type DTypeOption, readOptions } from './options.ts';
import { ReadonlySpan, Span } from './span.ts';

/**
 * Borrows a TypedArray, or a container's elements, without copying. A dtype only marks floats as the parts of
 * complex numbers, or bytes as bools.
 * @example span(samples).mul(0.5).eval()
 * @example span(Float32Array.of(1, 2), 'complex64').get(0) // { re: 1, im: 2 }
 */
export function span<D extends DType, N extends number>(data: Span<D, N>): Span<D, N>;
export function span<D extends DType, N extends number>(data: ReadonlySpan<D, N>): ReadonlySpan<D, N>;
export function span<A extends TypedArray>(data: A): Span<DTypeOf<A>>;
export function span<D extends DType>(data: TypedArray, dtype: DTypeOption<D>): Span<D>;
export function span(data: unknown, options?: DTypeOption<DType>): ReadonlySpan {
  const dtype = options === undefined ? undefined : readOptions('span', options, ['dtype']).dtype;
  if (!(data instanceof ReadonlySpan)) return new Span(borrow('span', data, dtype));
  if (dtype !== undefined && dtype !== data.dtype) throw cannotMark('span', data.dtype, dtype);
  return data.span();
}

/** All of a caller's TypedArray as a vector, marked with `dtype` if there is one. */
export function borrow(caller: string, given: unknown, dtype: DType | undefined): Strided {
  const own = dtypeOfArray(given);
  if (own === undefined) {
    const hint =
      given instanceof Operable
        ? "Pass the container's .data."
        : 'To copy other values use Vector.from or Matrix.from.';
    throw unexpected('ARGUMENT', caller, 'a TypedArray to borrow', given, hint);
  }
  // Only a TypedArray has a dtype.
  const data = given as TypedArray;
  if (dtype === undefined) return wholeOf(caller, data, own);
  if (DTYPES[own].array !== DTYPES[dtype].array) throw cannotMark(caller, own, dtype);
  if (isComplex(dtype) && data.length % 2 !== 0) {
    throw unexpected('SHAPE', caller, `an even length for the parts of ${dtype} numbers`, data.length);
  }
  return wholeOf(caller, data, dtype);
}

function cannotMark(caller: string, own: DType, wanted: DType): LanewiseError {
  const detail = `${own} memory cannot be read as ${wanted}. Use cast to convert it.`;
  return new LanewiseError('DTYPE', caller, detail);
}
