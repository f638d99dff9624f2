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

interface ArrayClass {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
  readonly BYTES_PER_ELEMENT: number;
}

/** The record of a dtype. Of a complex dtype, the precision, range and rounding are those of each part. */
interface DTypeFacts {
  readonly kind: Kind;
  readonly array: ArrayClass;
  /** The size of one element; for a complex dtype, of both parts. */
  readonly bytes: number;
  /** The bits of a float's significand, or of an integer's magnitude. */
  readonly digits: number;
  /** The gap between 1 and the next value. */
  readonly epsilon: number;
  /** Every finite value is below 2 to this power. */
  readonly maxExponent: number;
  /** What a store makes of a number, for the dtypes whose elements or parts are numbers. */
  readonly round: (x: number) => number;
  /** For a complex dtype, that of its parts. */
  readonly part?: FloatDType;
  /** For a dtype that is only stored, the one that its elements are converted to before any operation. */
  readonly computedAs?: FloatDType;
  /** NumPy's name for the elements as they are in memory, if it has one. */
  readonly descr: string | undefined;
  /** The C++ type of an element. */
  readonly cpp: string;
}

/** Makes every record, so that all have one hidden class. */
function record(facts: Omit<DTypeFacts, 'bytes' | 'epsilon'>): DTypeFacts {
  const { kind, array, digits, maxExponent, round, part, computedAs, descr, cpp } = facts;
  const bytes = array.BYTES_PER_ELEMENT * (part ? 2 : 1);
  const epsilon = kind === 'float' || kind === 'complex' ? 2 ** (1 - digits) : 1;
  return { kind, array, bytes, digits, epsilon, maxExponent, round, part, computedAs, descr, cpp };
}

function integer(kind: 'signed' | 'unsigned', array: ArrayClass): DTypeFacts {
  const [bytes, isSigned] = [array.BYTES_PER_ELEMENT, kind === 'signed'];
  const [digits, spare] = [8 * bytes - Number(isSigned), 32 - 8 * bytes];
  const round = isSigned ? (x: number) => (x << spare) >> spare : (x: number) => (x << spare) >>> spare;
  const descr = `${bytes === 1 ? '|' : '<'}${isSigned ? 'i' : 'u'}${bytes}`;
  const cpp = `${isSigned ? '' : 'u'}int${8 * bytes}_t`;
  return record({ kind, array, digits, maxExponent: digits, round, descr, cpp });
}

const SINGLE = { array: Float32Array, digits: 24, maxExponent: 128, round: Math.fround };
const DOUBLE = { array: Float64Array, digits: 53, maxExponent: 1024, round: Number };
const BIT = { array: Uint8Array, digits: 1, maxExponent: 1, round: (x: number) => Number(x !== 0) };

/** The record of each dtype. The order here gives the codes that native code uses. */
export const DTYPES: Readonly<Record<DType, DTypeFacts>> = {
  bool: record({ kind: 'bool', ...BIT, descr: '|b1', cpp: 'uint8_t' }),
  int8: integer('signed', Int8Array),
  int16: integer('signed', Int16Array),
  int32: integer('signed', Int32Array),
  int64: integer('signed', BigInt64Array),
  uint8: integer('unsigned', Uint8Array),
  uint16: integer('unsigned', Uint16Array),
  uint32: integer('unsigned', Uint32Array),
  uint64: integer('unsigned', BigUint64Array),
  float32: record({ kind: 'float', ...SINGLE, descr: '<f4', cpp: 'float' }),
  float64: record({ kind: 'float', ...DOUBLE, descr: '<f8', cpp: 'double' }),
  complex64: record({ kind: 'complex', ...SINGLE, part: 'float32', descr: '<c8', cpp: 'Pair<float>' }),
  complex128: record({ kind: 'complex', ...DOUBLE, part: 'float64', descr: '<c16', cpp: 'Pair<double>' }),
};

/** Every dtype, in the order of its code. (The cast restores the key type that `Object.keys` drops.) */
export const DTYPE_NAMES = Object.keys(DTYPES) as readonly DType[];

const COMPLEX_NAMES = DTYPE_NAMES.filter(isComplex);

// The next four and `realOf` run for each element or small call, where comparing names is faster than reading the record.

/** Whether `dtype` is a float that kernels compute in. */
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

/** Whether the entries of the TypedArray of `dtype` are its elements' values, and are numbers. */
export function holdsNumbers(dtype: DType): boolean {
  return dtype !== 'bool' && !isBigInt(dtype) && !isComplex(dtype);
}

/** Whether `dtype` is a signed or an unsigned integer. */
export function isInteger(dtype: DType): dtype is IntegerDType {
  return !isFloat(dtype) && (DTYPES[dtype].kind === 'signed' || DTYPES[dtype].kind === 'unsigned');
}

/** The dtype of a complex dtype's parts. Any other dtype is its own. */
export function realOf(dtype: DType): DType {
  return dtype === 'complex128' ? 'float64' : dtype === 'complex64' ? 'float32' : dtype;
}

/** The dtype in which operations read the elements of `dtype`. */
export function computedAs(dtype: DType): DType {
  return isFloat(dtype) ? dtype : (DTYPES[dtype].computedAs ?? dtype);
}

/** The dtype in which a division or a maths function of `dtype` is computed. */
export function floatingOf(dtype: DType): FloatDType | ComplexDType {
  return isFloat(dtype) || isComplex(dtype) ? dtype : (DTYPES[dtype].computedAs ?? 'float64');
}

/** The complex dtype that goes with `dtype`. */
export function complexOf(dtype: DType): ComplexDType {
  const part = realOf(floatingOf(dtype));
  return COMPLEX_NAMES.find((name) => DTYPES[name].part === part) ?? 'complex128';
}

/** The dtype of the same kind as `dtype` that has the most digits. For bool it is int64. */
export function widestOf(dtype: DType): DType {
  return WIDEST[DTYPES[dtype].kind];
}

const WIDEST: Readonly<Record<Kind, DType>> = {
  bool: 'int64',
  signed: 'int64',
  unsigned: 'uint64',
  float: 'float64',
  complex: 'complex128',
};

/** Every finite value of `dtype` is at least `least` and below `limit`. */
export function rangeOf(dtype: DType): [least: number, limit: number] {
  const { kind, maxExponent } = DTYPES[dtype];
  return [kind === 'bool' || kind === 'unsigned' ? 0 : -(2 ** maxExponent), 2 ** maxExponent];
}

/** The first dtype of a kind and a size, if there is one. */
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
