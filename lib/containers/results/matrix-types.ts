import type { DType } from '../../core/dtype.ts';
import type { MatrixSpan } from '../matrix-span.ts';
import type { Opaque } from '../opaque.ts';
import type { DTypeOf, ShapeOf, TypeOf } from '../operand-types.ts';
import type { STORAGE } from '../storage-mark.ts';
import type { SparseMatrix, StoredMatrix } from '../stored-matrix.ts';
import type { Following, ProductKind } from '../stored-types.ts';
import type { CommonType, Formula, Reduced, SumType } from './result-types.ts';

/** The static shape `S` with its extents exchanged. */
export type Reversed<S> = S extends readonly [infer R, infer C] ? readonly [C, R] : S;

/** What the transpose of `X` is. */
export type Transposed<X> = Opaque<
  X extends MatrixSpan<infer D, infer R, infer C>
    ? MatrixSpan<D, C, R>
    : X extends { readonly length: number; readonly dtype: unknown }
      ? X
      : X extends { readonly [STORAGE]: infer K; readonly set: unknown }
        ? [K] extends ['sparse']
          ? SparseMatrix<DTypeOf<X>>
          : StoredMatrix<DTypeOf<X>>
        : Following<Formula<TypeOf<X>, Reversed<ShapeOf<X>>>, [X], 'all'>,
  X
>;

type ProductShape<A, B> = A extends readonly [infer R, unknown]
  ? B extends readonly [unknown, infer C]
    ? readonly [R, C]
    : B extends readonly [unknown]
      ? readonly [R]
      : 'traced'
  : [A, B] extends [readonly [unknown], readonly [unknown, infer C]]
    ? readonly [C]
    : 'traced';

/** What the product of `A` and `B` is. */
export type ProductOf<A, B> = [ShapeOf<A>, ShapeOf<B>] extends [readonly [unknown], readonly [unknown]]
  ? Reduced<A, SumType<CommonType<[A, B]>>, B>
  : ProductKind<Formula<CommonType<[A, B]>, ProductShape<ShapeOf<A>, ShapeOf<B>>>, A, B>;

/** What the product of `A` and `B` is when it is computed in `D`. */
export type ProductIn<D extends DType, A, B> = [ShapeOf<A>, ShapeOf<B>] extends [
  readonly [unknown],
  readonly [unknown],
]
  ? Reduced<A, D, B>
  : ProductKind<Formula<D, ProductShape<ShapeOf<A>, ShapeOf<B>>, D>, A, B>;

type Last<S> = S extends readonly [...unknown[], infer N] ? N : number;
type First<S> = S extends readonly [infer N, ...unknown[]] ? N : number;

/** Anything, unless the inner extents of a product of `A` and `B` are fixed and differ. */
export type Conformable<A, B> =
  | (number extends Last<ShapeOf<A>> ? unknown : never)
  | (number extends First<ShapeOf<B>> ? unknown : never)
  | { readonly rows: Last<ShapeOf<A>> }
  | { readonly length: Last<ShapeOf<A>> };
