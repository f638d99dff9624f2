import type { Complex, ComplexDType, DataArrays, DType, TypedArray, Value } from '../core/dtype.ts';
import type { FITS } from './extents.ts';
import type { Operable, STATIC, StaticShape, StaticType, TRACED } from './operable.ts';

/** The TypedArrays that count as one of the dtypes `D`. */
type ArrayOf<D extends DType> =
  DataArrays[Exclude<D, ComplexDType | 'bool'>] | ('uint8' extends D ? Uint8ClampedArray : never);

/** The static types of the operands whose dtype is in `D`. */
type TypesOf<D extends DType> =
  D | 'number' | 'bigint' | 'inferred' | (D extends ComplexDType ? 'complex' : never);

/** Anything with elements of one of the dtypes `D`: a TypedArray, a plain array, a container or an expression. */
export type ArrayOperand<D extends DType = DType> =
  | ArrayOf<D>
  | readonly Value<D>[]
  | readonly (readonly Value<D>[])[]
  | Operable<TypesOf<D>, readonly number[] | 'traced'>;

/** A vector of one of the dtypes `D` in any form. It suits a parameter of your own function. */
export type VectorOperand<D extends DType = DType> =
  ArrayOf<D> | readonly Value<D>[] | Operable<D, readonly [number]>;

/** A matrix of one of the dtypes `D` in any form. It suits a parameter of your own function. */
export type MatrixOperand<D extends DType = DType> =
  readonly (readonly Value<D>[])[] | Operable<D, readonly [number, number]>;

/** Anything that a matrix can be copied from. */
export type MatrixSource = MatrixOperand | readonly VectorOperand[];

/** The dtype of a copy of the matrix source `X`. */
export type DTypeOfMatrix<X> = X extends readonly (infer Row)[] ? DTypeOf<Row> : DTypeOf<X>;

/** The number of rows of the matrix source `X`, which is `number` unless its type fixes it. */
export type RowsOf<X> = X extends { readonly rows: infer R extends number } ? R : LengthOf<X>;

/** The number of columns of the matrix source `X`, which is `number` unless its type fixes it. */
export type ColsOf<X> = X extends { readonly cols: infer C extends number }
  ? C
  : X extends readonly (infer Row)[]
    ? LengthOf<Row>
    : number;

/** Any operand of an element-wise formula. */
export type Operand<D extends DType = DType> = ArrayOperand<D> | Value<D> | Operable<TypesOf<D>, 'scalar'>;

interface ArrayDTypes {
  Int8Array: 'int8';
  Int16Array: 'int16';
  Int32Array: 'int32';
  BigInt64Array: 'int64';
  Uint8Array: 'uint8';
  Uint8ClampedArray: 'uint8';
  Uint16Array: 'uint16';
  Uint32Array: 'uint32';
  BigUint64Array: 'uint64';
  Float32Array: 'float32';
  Float64Array: 'float64';
}

/** The dtype in which a list of JavaScript values is held. */
export type DTypeOfValue<V> = [V] extends [number]
  ? 'float64'
  : V extends bigint
    ? 'int64'
    : V extends boolean
      ? 'bool'
      : V extends number
        ? 'float64'
        : 'complex128';

/** An argument of `compile`, or a formula over one. */
export interface IsTraced {
  readonly [TRACED]: unknown;
}

/** The static dtype of the operand `X`. */
export type TypeOf<X> = X extends { readonly [TRACED]: infer T extends StaticType }
  ? T
  : X extends { readonly [STATIC]: { readonly type: infer T extends StaticType } }
    ? T
    : X extends { readonly [Symbol.toStringTag]: infer Tag extends keyof ArrayDTypes }
      ? ArrayDTypes[Tag]
      : X extends readonly (infer V)[]
        ? DTypeOfValue<V extends readonly (infer W)[] ? W : V>
        : X extends number
          ? 'number'
          : X extends bigint
            ? 'bigint'
            : X extends boolean
              ? 'bool'
              : 'complex';

/** The dtype of the array operand `X`. */
export type DTypeOf<X> = X extends IsTraced
  ? DType
  : X extends { readonly dtype: infer D extends DType }
    ? D
    : TypeOf<X> & DType;

/** Anything that elements can be copied from. */
export type Source = ArrayOperand | Iterable<Value>;

/** The dtype of a copy of the source `X`. */
export type DTypeOfSource<X> = X extends { readonly dtype: unknown } | TypedArray
  ? DTypeOf<X>
  : X extends Iterable<infer V>
    ? DTypeOfValue<V>
    : never;

/** The length of the source `X`, which is `number` unless its type fixes it. */
export type LengthOf<X> = X extends { readonly length: infer N extends number } ? N : number;

/** The static shape of the operand `X`. */
export type ShapeOf<X> = X extends IsTraced
  ? 'traced'
  : X extends { readonly [STATIC]: { readonly shape: infer S extends StaticShape } }
    ? S
    : X extends { readonly length: number }
      ? X extends readonly (readonly unknown[])[]
        ? [X[number]] extends [never]
          ? readonly [number]
          : readonly [number, number]
        : readonly [number]
      : 'value';

type Values = { [D in DType]: Value<D> } & {
  number: number;
  bigint: bigint;
  complex: Complex;
  inferred: number;
};

/** The JavaScript value of an element of static type `T`. */
export type ValueOf<T> = Values[T & StaticType];

/** The JavaScript value of an element of the operand `X`. */
export type ElementOf<X> = X extends IsTraced
  ? ValueOf<TypeOf<X>>
  : X extends { get(...indices: never): infer V }
    ? V
    : ValueOf<TypeOf<X>>;

/** What may be stored in an element of the target `T`. */
export type Filler<T> = ElementOf<T> | number | bigint | boolean;

/**
 * What an operand must be to combine with `A`: of the same shape, unless one of the two is a scalar or has a length
 * that the compiler does not know. It is not a conditional type, so generic code can satisfy it.
 */
export interface Fits<A> {
  readonly [FITS]?: (other: NoInfer<A>) => void;
}
