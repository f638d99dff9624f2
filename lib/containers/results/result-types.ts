import type { BigIntDType, ComplexDType, DType, RealDType } from '../../core/dtype.ts';
import type { WeakType } from '../../core/promotion.ts';
import type { Selection } from '../../core/selection.ts';
import type { EXTENTS, FITS } from '../extents.ts';
import type { Matrix } from '../matrix.ts';
import type { MatrixExpression } from '../matrix-expression.ts';
import type { MatrixSpan } from '../matrix-span.ts';
import type { Opaque } from '../opaque.ts';
import type { Scalar, STATIC, StaticType, TRACED } from '../operable.ts';
import type { DTypeOf, IsTraced, ShapeOf, TypeOf, ValueOf } from '../operand-types.ts';
import type { FloatPromotions, FloatRule, Promotions, Results } from '../promotion.generated.ts';
import type { Span } from '../span.ts';
import type { CompressedMatrix, CompressedVector } from '../sparse/compressed.ts';
import type { STORAGE } from '../storage-mark.ts';
import type { StoredMatrix } from '../stored-matrix.ts';
import type { Following, ZeroRule } from '../stored-types.ts';
import type { Vector } from '../vector.ts';
import type { VectorExpression } from '../vector-expression.ts';

/** The dtype for which an argument of `compile` passes. Until the call it may be any. */
// biome-ignore lint/suspicious/noExplicitAny: no other type both passes for each dtype and can be compared with each
type Assumed<T extends StaticType> = (StaticDTypes & { inferred: any })[T];

/**
 * An argument of `compile`, or a formula over one. Whether it is an array or a scalar is decided at the call, so it
 * passes for a `VectorExpression` and for a `MatrixExpression`. It has no elements or extents yet: reading them throws.
 */
export interface Traced<T extends StaticType = 'inferred'> extends MatrixExpression<Assumed<T>> {
  /** @hidden */
  readonly [TRACED]: T;
  /** @hidden */
  readonly [STATIC]: { readonly type: Assumed<T>; readonly shape: never };
  /** @hidden */
  readonly [EXTENTS]: never;
  /** @hidden */
  readonly [FITS]: (other: unknown) => void;
  /** @hidden */
  readonly length: never;
  /** @hidden */
  readonly get: never;
  /** @hidden */
  readonly toArray: never;
  /** @hidden */
  readonly toJSON: never;
  /** @hidden */
  readonly entries: never;
  /** @hidden */
  readonly [Symbol.iterator]: never;
  /** The selected elements of a vector argument. */
  view(selection: Selection): Traced<T>;
  /** The selected rows and columns of a matrix argument. */
  view(rows: Selection, cols: Selection): Traced<T>;
  /** A row of a matrix argument. */
  row(i: number): Traced<T>;
  /** A column of a matrix argument. */
  column(j: number): Traced<T>;
  /** A diagonal of a matrix argument. */
  diagonal(k?: number): Traced<T>;
}

type StaticDTypes = { [D in DType]: D } & { number: 'float64'; bigint: 'int64'; complex: 'complex128' };

/** The dtype that holds elements of static type `T`. */
type StaticDType<T extends StaticType> = (StaticDTypes & { inferred: RealDType })[T];

/** What stands for elements of static type `T` in the static shape `S`. Naming their dtype `D` suits generic code. */
export type Formula<T extends StaticType, S, D extends DType = StaticDType<T>> = Opaque<
  S extends readonly unknown[]
    ? S extends readonly [unknown, unknown]
      ? MatrixExpression<D, S[0] & number, S[1] & number>
      : VectorExpression<D, S[0] & number>
    : S extends 'traced'
      ? Traced<T>
      : S extends 'scalar'
        ? Scalar<T>
        : ValueOf<T>,
  S
>;

/**
 * The container that holds the elements of `X`. With a fixed length it shows none of the members that change
 * the length, and so is assignable to a FixedVector.
 */
export type Evaluated<X> = X extends { readonly [STORAGE]: infer K }
  ? ShapeOf<X> extends readonly [unknown]
    ? CompressedVector<DTypeOf<X>> | ([K] extends ['sparse'] ? never : Vector<DTypeOf<X>>)
    : [K] extends ['sparse']
      ? CompressedMatrix<DTypeOf<X>>
      : Matrix<DTypeOf<X>> | StoredMatrix<DTypeOf<X>>
  : EvaluatedDense<X>;

/** A copy of `X`: a structured or sparse container keeps its class. */
export type Cloned<X> = X extends { readonly [STORAGE]: unknown; readonly resize: unknown }
  ? X
  : Evaluated<X>;

type EvaluatedDense<X> =
  ShapeOf<X> extends readonly [infer N extends number]
    ? number extends N
      ? Vector<DTypeOf<X>, N>
      : Span<DTypeOf<X>, N>
    : ShapeOf<X> extends readonly [infer R extends number, infer C extends number]
      ? number extends R & C
        ? Matrix<DTypeOf<X>>
        : MatrixSpan<DTypeOf<X>, R, C>
      : Vector;

/** The scalar of static type `T` that a reduction of `X`, or of `X` and `Y`, gives: a value, except in `compile`. */
export type Reduced<X, T extends StaticType, Y = unknown> = Opaque<
  X extends IsTraced ? Scalar<T> : Y extends IsTraced ? Scalar<T> : ValueOf<T>,
  X
>;

/**
 * What a reduction of `X`, or of `X` and `Y`, gives with the options `O`: elements of type `T` along an axis of
 * a matrix, and otherwise a scalar of type `Whole`.
 */
export type ReducedWith<X, O, T extends StaticType, Whole extends StaticType, Y = unknown> = O extends {
  readonly axis: number;
}
  ? ShapeOf<X> extends readonly [unknown]
    ? Reduced<X, Whole, Y>
    : Formula<T, ShapeUnlessTraced<X, readonly [number]>>
  : Reduced<X, Whole, Y>;

/** The static shape `S`, unless `X` is an argument of `compile`. */
export type ShapeUnlessTraced<X, S> = X extends IsTraced ? 'traced' : S;

type Join<A, B> = B extends 'value'
  ? A
  : A extends 'value'
    ? B
    : A extends readonly unknown[]
      ? B extends readonly unknown[]
        ? { readonly [K in keyof A]: A[K] & B[K & keyof B] }
        : 'traced'
      : A | B extends 'scalar'
        ? 'scalar'
        : 'traced';

/** The static shape that the operands `Xs` share. A fixed length wins over an unknown one. */
export type CommonShape<Xs> = Xs extends readonly [infer X, ...infer Rest]
  ? Join<ShapeOf<X>, CommonShape<Rest>>
  : 'value';

type Meet<A, B> = Promotions[A & keyof Promotions][B & keyof Promotions];

/** Strong types are promoted together, and so are weak ones; the table `Last` then promotes the two results. */
type MeetAll<
  Xs,
  NumberAs,
  Last extends Record<keyof Promotions, Record<keyof Promotions, unknown>>,
  Strong = 'none',
  Weak = 'none',
> = Xs extends readonly [infer X, ...infer Rest]
  ? X extends { readonly length: unknown }
    ? MeetAll<Rest, NumberAs, Last, Meet<Strong, TypeOf<X>>, Weak>
    : X extends number
      ? MeetAll<Rest, NumberAs, Last, Strong, Meet<Weak, NumberAs>>
      : TypeOf<X> extends WeakType
        ? MeetAll<Rest, NumberAs, Last, Strong, Meet<Weak, TypeOf<X>>>
        : MeetAll<Rest, NumberAs, Last, Meet<Strong, TypeOf<X>>, Weak>
  : Last[Strong & keyof Promotions][Weak & keyof Promotions];

/** The static type to which the operands `Xs` promote. */
export type CommonType<Xs, NumberAs = 'number'> = MeetAll<Xs, NumberAs, Promotions> & StaticType;

/** The static type that the typing rule `Rule` gives for the operands `Xs`. */
export type ResultType<Rule extends keyof Results, Xs> = Rule extends 'logical'
  ? 'bool'
  : Results[Rule][MeetAll<
      Xs,
      Rule extends 'bitwise' | 'shift' ? 'bigint' : 'number',
      Rule extends FloatRule ? FloatPromotions : Promotions
    > &
      StaticType] &
      StaticType;

/** What an element-wise operation with the typing rule `Rule` gives for the operands `Xs`. */
export type Applied<
  Rule extends keyof Results,
  Xs extends readonly unknown[],
  Zeros extends ZeroRule = 'unknown',
> = Following<Formula<ResultType<Rule, Xs>, CommonShape<Xs>>, Xs, Zeros>;

/** The static type of an element of type `T` once it is a JavaScript value. */
export type ValueType<T> = T extends BigIntDType | 'bool' | 'inferred'
  ? T
  : T extends ComplexDType
    ? 'complex'
    : 'number';

/** The static type of a sum of elements of type `T`. */
export type SumType<T> = T extends 'bool' ? 'number' : ValueType<T>;

/** The static type of the running sums of elements of type `T`. */
export type RunningSumType<T extends StaticType> = T extends `uint${string}`
  ? 'uint64'
  : T extends `int${number}` | 'bool'
    ? 'int64'
    : T;

/** The static type of a mean of elements of type `T`. */
export type MeanType<T> = T extends BigIntDType ? 'number' : SumType<T>;

/** The static type of the magnitude of an element of type `T`. */
export type MagnitudeType<T> = T extends BigIntDType
  ? 'uint64'
  : T extends ComplexDType
    ? 'number'
    : ValueType<T>;

/** The static type of the magnitudes of elements of type `T`, in an array. */
export type MagnitudesType<T extends StaticType> = T extends `int${infer Bits}`
  ? `uint${Bits}` & StaticType
  : Results['part'][T] & StaticType;
