import { unexpected } from './errors.ts';

/** A complex number. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** The floating-point dtypes. */
export type FloatDType = 'float32' | 'float64';
/** The complex dtypes, stored as interleaved real and imaginary parts. */
export type ComplexDType = 'complex64' | 'complex128';
/** The dtypes whose elements are bigints. */
export type BigIntDType = 'int64' | 'uint64';
/** The integer dtypes. */
export type IntegerDType = 'int8' | 'int16' | 'int32' | 'uint8' | 'uint16' | 'uint32' | BigIntDType;
/** The dtypes whose values have an order. */
export type RealDType = FloatDType | IntegerDType | 'bool';
/** The type of a container's elements. */
export type DType = RealDType | ComplexDType;

/** The TypedArray that holds each dtype. */
export interface DataArrays {
  bool: Uint8Array;
  int8: Int8Array;
  int16: Int16Array;
  int32: Int32Array;
  int64: BigInt64Array;
  uint8: Uint8Array;
  uint16: Uint16Array;
  uint32: Uint32Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
  complex64: Float32Array;
  complex128: Float64Array;
}

/** Any TypedArray that Lanewise can work on. */
export type TypedArray = DataArrays[DType] | Uint8ClampedArray;

/** The JavaScript value of one element of dtype `D`. */
export type Value<D extends DType = DType> = D extends BigIntDType
  ? bigint
  : D extends ComplexDType
    ? Complex
    : D extends 'bool'
      ? boolean
      : number;

/** The broad class of a dtype. */
export type Kind = 'bool' | 'signed' | 'unsigned' | 'float' | 'complex';

interface DTypeFacts {
  readonly kind: Kind;
  /** The size of one element; for a complex dtype, of both parts. */
  readonly bytes: number;
  readonly array: new (buffer: ArrayBufferLike, byteOffset: number, length: number) => TypedArray;
}

/** What there is to know about each dtype. The order here gives the codes that native code uses. */
export const DTYPES: Readonly<Record<DType, DTypeFacts>> = {
  bool: { kind: 'bool', bytes: 1, array: Uint8Array },
  int8: { kind: 'signed', bytes: 1, array: Int8Array },
  int16: { kind: 'signed', bytes: 2, array: Int16Array },
  int32: { kind: 'signed', bytes: 4, array: Int32Array },
  int64: { kind: 'signed', bytes: 8, array: BigInt64Array },
  uint8: { kind: 'unsigned', bytes: 1, array: Uint8Array },
  uint16: { kind: 'unsigned', bytes: 2, array: Uint16Array },
  uint32: { kind: 'unsigned', bytes: 4, array: Uint32Array },
  uint64: { kind: 'unsigned', bytes: 8, array: BigUint64Array },
  float32: { kind: 'float', bytes: 4, array: Float32Array },
  float64: { kind: 'float', bytes: 8, array: Float64Array },
  complex64: { kind: 'complex', bytes: 8, array: Float32Array },
  complex128: { kind: 'complex', bytes: 16, array: Float64Array },
};

/** Every dtype, in the order of its code. (The cast restores the key type that `Object.keys` drops.) */
export const DTYPE_NAMES = Object.keys(DTYPES) as readonly DType[];

/** Whether `dtype` is float32 or float64. */
export function isFloat(dtype: string): dtype is FloatDType {
  return dtype === 'float64' || dtype === 'float32';
}

/** Whether `dtype` is complex64 or complex128. */
export function isComplex(dtype: string): dtype is ComplexDType {
  return dtype === 'complex128' || dtype === 'complex64';
}

/** Whether the elements of `dtype` are bigints. */
export function isBigInt(dtype: string): dtype is BigIntDType {
  return dtype === 'int64' || dtype === 'uint64';
}

/** Whether `dtype` is one of the eight integer types. */
export function isInteger(dtype: DType): dtype is IntegerDType {
  return !isFloat(dtype) && !isComplex(dtype) && dtype !== 'bool';
}

/** The dtype of a complex dtype's parts. Any other dtype is its own. */
export function realOf(dtype: DType): DType {
  if (dtype === 'complex128') return 'float64';
  return dtype === 'complex64' ? 'float32' : dtype;
}

/** The complex dtype that goes with `dtype`. */
export function complexOf(dtype: DType): ComplexDType {
  return realOf(dtype) === 'float32' ? 'complex64' : 'complex128';
}

/** The dtype in which a division or a maths function of `dtype` is computed. */
export function floatingOf(dtype: DType): FloatDType | ComplexDType {
  return isFloat(dtype) || isComplex(dtype) ? dtype : 'float64';
}

/** The dtype of a kind and a size, if there is one. */
export function dtypeWith(kind: Kind, bytes: number): DType | undefined {
  return DTYPE_NAMES.find((name) => DTYPES[name].kind === kind && DTYPES[name].bytes === bytes);
}

/** Checks that `value` names a dtype. */
export function requireDType(operation: string, value: unknown): DType {
  const dtype = DTYPE_NAMES.find((name) => name === value);
  if (dtype === undefined) throw unexpected('DTYPE', operation, `a dtype (${DTYPE_NAMES.join(', ')})`, value);
  return dtype;
}

/** How many entries of its TypedArray an element takes. */
export function widthOf(dtype: DType): 1 | 2 {
  return isComplex(dtype) ? 2 : 1;
}
