// How the compiler follows structured and sparse operands through a formula.

import type { DType } from '../core/dtype.ts';
import type { Selection } from '../core/selection.ts';
import type { MatrixExpression } from './matrix-expression.ts';
import type { Opaque } from './opaque.ts';
import type { DTypeOf, ShapeOf } from './operand-types.ts';
import type { STORAGE, StorageKind } from './storage-mark.ts';
import type { VectorExpression } from './vector-expression.ts';

/** A vector formula over structured or sparse operands. */
export interface StoredVectorExpression<D extends DType = DType, K extends StorageKind = StorageKind>
  extends VectorExpression<D> {
  /** @hidden */
  readonly [STORAGE]: K;
  view(selection: Selection): StoredVectorExpression<D, K>;
}

/** A matrix formula over structured or sparse operands. */
export interface StoredMatrixExpression<D extends DType = DType, K extends StorageKind = StorageKind>
  extends MatrixExpression<D> {
  /** @hidden */
  readonly [STORAGE]: K;
  view(rows: Selection, cols: Selection): StoredMatrixExpression<D, K>;
  row(i: number): StoredVectorExpression<D, K>;
  column(j: number): StoredVectorExpression<D, K>;
  diagonal(k?: number): StoredVectorExpression<D, K>;
  line(rows: Selection, cols: Selection): StoredVectorExpression<D, K>;
  [Symbol.iterator](): IterableIterator<StoredVectorExpression<D, K>>;
}

/** How the operand `X` is stored. */
export type KindOf<X> = X extends { readonly [STORAGE]: infer K }
  ? [K] extends ['sparse']
    ? 'sparse'
    : 'any'
  : ShapeOf<X> extends 'value' | 'scalar'
    ? 'scalar'
    : 'dense';

/** The dense formula `F` as one of the kind `K`. */
export type OfKind<F, K extends StorageKind> = Opaque<
  ShapeOf<F> extends readonly [unknown, unknown]
    ? StoredMatrixExpression<DTypeOf<F>, K>
    : ShapeOf<F> extends readonly [unknown]
      ? StoredVectorExpression<DTypeOf<F>, K>
      : F,
  ShapeOf<F>
>;

/** Whether an element-wise operation keeps a zero of any one operand, of the first, of all together, or perhaps of none. */
export type ZeroRule = 'either' | 'first' | 'all' | 'unknown';

/** The result `F` of an element-wise operation on the operands `Xs`, as the kind that they make it. */
export type Following<F, Xs extends readonly unknown[], Rule extends ZeroRule = 'unknown'> = Opaque<
  ([Extract<Xs[number], { readonly [STORAGE]: unknown }>] extends [never]
    ? unknown
    : OfKind<F, KindOfStep<{ [I in keyof Xs]: KindOf<Xs[I]> }, Rule>>) &
    F,
  F
>;

/** The result `F` of a product of `A` and `B`, which is dense if either is. */
export type ProductKind<F, A, B> = [A | B] extends [{ readonly [STORAGE]: infer K }]
  ? OfKind<F, [K] extends ['sparse'] ? 'sparse' : 'any'>
  : F;

type KindOfStep<Kinds extends readonly unknown[], Rule extends ZeroRule> = {
  either: 'sparse' extends Kinds[number] ? 'sparse' : 'any';
  first: Kinds extends readonly ['sparse', 'scalar' | 'dense'] ? 'sparse' : 'any';
  all: [Kinds[number]] extends ['sparse'] ? 'sparse' : 'any';
  unknown: 'any';
}[Rule];
