import type { Compressed } from '../../core/compressed.ts';
import type { DType } from '../../core/dtype.ts';
import { requireLength, requireShape } from '../making.ts';
import type { DTypeOfMatrix, DTypeOfSource, MatrixSource, Source } from '../operand-types.ts';
import type { IndexMapClass } from './edits.ts';
import { entriesOfMatrix, entriesOfVector, noEntries } from './making.ts';
import { MappedStore } from './mapped-store.ts';
import { type Given, type MapChoice, readSettings, type Typed, type Untyped } from './options.ts';
import { OwningSparseMatrix, OwningSparseVector, requireEntries } from './owners.ts';

/**
 * A sparse matrix for work element by element: a map for each row that has entries, or for each column in column-major
 * order.
 * @example MappedMatrix.zeros(1e6, 1e6, { map: SortedMap })
 */
export class MappedMatrix<D extends DType = DType> extends OwningSparseMatrix<D> {
  /** @internal */
  declare protected readonly own: MappedStore;

  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed, map: IndexMapClass = Map) {
    super(new MappedStore('MappedMatrix', requireEntries('MappedMatrix', entries), map));
  }

  /** The entries of any matrix, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends MatrixSource>(
    source: X,
    options?: Untyped<MapChoice>,
  ): MappedMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(source: MatrixSource, options: Typed<D, MapChoice>): MappedMatrix<D>;
  static from(source: MatrixSource, options?: Given): MappedMatrix {
    const caller = 'MappedMatrix.from';
    const settings = readSettings(caller, options, 'map');
    return new MappedMatrix(entriesOfMatrix(caller, source, settings), settings.map);
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(rows: number, cols: number, options?: Untyped<MapChoice>): MappedMatrix<'float64'>;
  static zeros<D extends DType>(rows: number, cols: number, options: Typed<D, MapChoice>): MappedMatrix<D>;
  static zeros(rows: number, cols: number, options?: Given): MappedMatrix {
    const caller = 'MappedMatrix.zeros';
    const { dtype, order, map } = readSettings(caller, options, 'map');
    return new MappedMatrix(noEntries(caller, requireShape(caller, rows, cols), order, dtype), map);
  }

  /** @internal What `clone` gives. */
  copy(): MappedMatrix<D> {
    return new MappedMatrix(this.own.read('clone'), this.own.InnerMap);
  }
}

/** A sparse vector for work element by element: a `Map` or a `SortedMap` from indices to values. */
export class MappedVector<D extends DType = DType> extends OwningSparseVector<D> {
  /** @internal */
  declare protected readonly own: MappedStore;

  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed, map: IndexMapClass = Map) {
    super(new MappedStore('MappedVector', requireEntries('MappedVector', entries), map));
  }

  /** The entries of any vector, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends Source>(source: X, options?: Untyped<MapChoice>): MappedVector<DTypeOfSource<X>>;
  static from<D extends DType>(source: Source, options: Typed<D, MapChoice>): MappedVector<D>;
  static from(source: Source, options?: Given): MappedVector {
    const caller = 'MappedVector.from';
    const settings = readSettings(caller, options, 'map');
    return new MappedVector(entriesOfVector(caller, source, settings), settings.map);
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(length: number, options?: Untyped<MapChoice>): MappedVector<'float64'>;
  static zeros<D extends DType>(length: number, options: Typed<D, MapChoice>): MappedVector<D>;
  static zeros(length: number, options?: Given): MappedVector {
    const caller = 'MappedVector.zeros';
    const { dtype, order, map } = readSettings(caller, options, 'map');
    return new MappedVector(noEntries(caller, requireLength(caller, length), order, dtype), map);
  }

  /** @internal What `clone` gives. */
  copy(): MappedVector<D> {
    return new MappedVector(this.own.read('clone'), this.own.InnerMap);
  }
}
