import { slotsOf } from './bands.ts';
import { type Compressed, transposedCompressed } from './compressed.ts';
import type { DType, Value } from './dtype.ts';
import { transposed } from './matrix-views.ts';
import type { Shape } from './shape.ts';
import type { Strided } from './strided.ts';
import { type Structured, transposedStructured } from './structured.ts';
import type { Window } from './window.ts';

/** Storage that does not store every element. Every kind of container that is not dense is read as one of these two. */
export type NonDense = Compressed | Structured;

/**
 * The elements behind a structured or sparse container and all of its views. Its shape is the container's as it is now,
 * and a vector is one row. Indices and windows have been checked against that shape. A refused write changes nothing.
 */
export interface Store extends Shape {
  readonly dtype: DType;
  /** Which descriptor `read` gives. */
  readonly kind: NonDense['kind'];
  /** All the elements as they are now, in live memory. Between writes this takes constant time. */
  read(caller: string): NonDense;
  /** The entries that `window` shows, in its shape, from a store that can find them without reading the whole. */
  readWindow?(caller: string, window: Window): Compressed | undefined;
  get(caller: string, i: number, j: number): Value;
  /** Converts `value` as a TypedArray store does. In a sparse store it makes an entry, even of a zero. */
  set(caller: string, i: number, j: number, value: unknown): void;
  /** Makes an element zero, and drops its entry if the store is sparse. */
  erase(caller: string, i: number, j: number): void;
  /**
   * Replaces all that `window` shows. `source` has the window's shape and the store's dtype. It may be the store's own
   * memory or another container's, so its values are copied. A sparse store keeps no entry for a dense source's zeros.
   */
  write(caller: string, window: Window, source: Strided | Compressed): void;
}

/** Whether `storage` is structured or sparse. */
export function isNonDense<A extends NonDense>(storage: Strided | A): storage is A {
  return 'kind' in storage;
}

/** The memory that holds the elements of `storage`, as dense storage that is as much or more. */
export function footprintOf(storage: Strided | NonDense): Strided {
  if (!isNonDense(storage)) return storage;
  return storage.kind === 'compressed' ? storage.values : slotsOf(storage);
}

/** A matrix as it is, and a vector as its only row. */
export function asNonDenseMatrix<A extends NonDense>(a: A): A {
  return a.rank === 2 ? a : { ...a, rank: 2 };
}

/** The transpose, without a copy. */
export function transposedNonDense(a: NonDense): NonDense {
  return a.kind === 'compressed' ? transposedCompressed(a) : transposedStructured(a);
}

/** As {@link transposedNonDense}, for storage of any kind. */
export function transposeOfStorage(storage: Strided | NonDense): Strided | NonDense {
  return isNonDense(storage) ? transposedNonDense(storage) : transposed(storage);
}

/** The two factors of a product, either of which may be conjugated. */
interface Factors {
  readonly a: Strided | NonDense;
  readonly b: Strided | NonDense;
  readonly conjugateA?: boolean;
  readonly conjugateB?: boolean;
}

/** The term whose product is the transpose of that of `term`. Factors that are both dense stay so. */
export function transposeOfTerm<T extends Factors>(term: T): T {
  const { a, b, conjugateA, conjugateB } = term;
  return {
    ...term,
    a: transposeOfStorage(b),
    b: transposeOfStorage(a),
    conjugateA: conjugateB,
    conjugateB: conjugateA,
  };
}
