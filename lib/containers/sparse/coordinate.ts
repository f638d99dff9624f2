import { requireIndex } from '../../core/arguments.ts';
import type { Compressed } from '../../core/compressed.ts';
import type { DataArrays, DType } from '../../core/dtype.ts';
import { coordinatesOf } from '../../sparse/triplets.ts';
import { requireLength, requireShape } from '../making.ts';
import type { DTypeOfMatrix, DTypeOfSource, MatrixSource, Source } from '../operand-types.ts';
import type { Storable } from '../span.ts';
import {
  copyOfValues,
  entriesOfPairs,
  entriesOfTriplets,
  type Indices,
  indicesFrom,
  pairsOf,
} from './arrays.ts';
import { CoordinateStore } from './coordinate-store.ts';
import { entriesOfMatrix, entriesOfVector, noEntries, withOwnValues } from './making.ts';
import {
  type Given,
  type IndexBase,
  readIndexBase,
  readSettings,
  type Typed,
  type Untyped,
} from './options.ts';
import { OwningSparseMatrix, OwningSparseVector, requireEntries } from './owners.ts';

/** A sparse matrix for assembly (COO). It takes entries in any order, and sorts and sums them when it is next used. */
export class CoordinateMatrix<D extends DType = DType> extends OwningSparseMatrix<D> {
  /** @internal */
  declare protected readonly own: CoordinateStore;

  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed) {
    super(new CoordinateStore(requireEntries('CoordinateMatrix', entries)));
  }

  /** The entries of any matrix, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends MatrixSource>(source: X, options?: Untyped): CoordinateMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(source: MatrixSource, options: Typed<D>): CoordinateMatrix<D>;
  static from(source: MatrixSource, options?: Given): CoordinateMatrix {
    const caller = 'CoordinateMatrix.from';
    return new CoordinateMatrix(entriesOfMatrix(caller, source, readSettings(caller, options)));
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(rows: number, cols: number, options?: Untyped): CoordinateMatrix<'float64'>;
  static zeros<D extends DType>(rows: number, cols: number, options: Typed<D>): CoordinateMatrix<D>;
  static zeros(rows: number, cols: number, options?: Given): CoordinateMatrix {
    const caller = 'CoordinateMatrix.zeros';
    const { dtype, order } = readSettings(caller, options);
    return new CoordinateMatrix(noEntries(caller, requireShape(caller, rows, cols), order, dtype));
  }

  /** A copy of entries given by row, column and value, in any order. Duplicates add up. */
  static fromTriplets<X extends Source>(
    rows: number,
    cols: number,
    rowIndices: Indices,
    colIndices: Indices,
    values: X,
    options?: Untyped<IndexBase>,
  ): CoordinateMatrix<DTypeOfSource<X>>;
  static fromTriplets<D extends DType>(
    rows: number,
    cols: number,
    rowIndices: Indices,
    colIndices: Indices,
    values: Source,
    options: Typed<D, IndexBase>,
  ): CoordinateMatrix<D>;
  static fromTriplets(
    rows: number,
    cols: number,
    rowIndices: Indices,
    colIndices: Indices,
    values: Source,
    options?: Given,
  ): CoordinateMatrix {
    const caller = 'CoordinateMatrix.fromTriplets';
    const [shape, settings] = [requireShape(caller, rows, cols), readSettings(caller, options, 'indexBase')];
    return new CoordinateMatrix(entriesOfTriplets(caller, shape, [rowIndices, colIndices, values], settings));
  }

  /** Adds `value` to element (i, j), in constant time. */
  append(i: number, j: number, value: Storable<D>): this {
    const { own } = this;
    own.append('append', requireIndex('append', i, own.rows), requireIndex('append', j, own.cols), value);
    return this;
  }

  /** Copies of the arrays that `fromTriplets` takes, sorted in the matrix's `order`, with duplicates summed. */
  toTriplets(options?: IndexBase): {
    /** The row of each entry. */
    rowIndices: Int32Array;
    /** The column of each entry. */
    colIndices: Int32Array;
    /** The value of each entry. */
    values: DataArrays[D];
  } {
    const caller = 'toTriplets';
    const [base, entries] = [readIndexBase(caller, options), this.own.read(caller)];
    const { rows, cols } = coordinatesOf(caller, entries);
    return {
      rowIndices: indicesFrom('toTriplets', base, rows),
      colIndices: indicesFrom('toTriplets', base, cols),
      values: copyOfValues<D>(caller, entries),
    };
  }

  /** @internal What `clone` gives. */
  copy(): CoordinateMatrix<D> {
    return new CoordinateMatrix(withOwnValues('clone', this.own.read('clone')));
  }
}

/** A sparse vector for assembly. It takes entries in any order, and sorts and sums them when it is next used. */
export class CoordinateVector<D extends DType = DType> extends OwningSparseVector<D> {
  /** @internal */
  declare protected readonly own: CoordinateStore;

  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed) {
    super(new CoordinateStore(requireEntries('CoordinateVector', entries)));
  }

  /** The entries of any vector, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends Source>(source: X, options?: Untyped): CoordinateVector<DTypeOfSource<X>>;
  static from<D extends DType>(source: Source, options: Typed<D>): CoordinateVector<D>;
  static from(source: Source, options?: Given): CoordinateVector {
    const caller = 'CoordinateVector.from';
    return new CoordinateVector(entriesOfVector(caller, source, readSettings(caller, options)));
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(length: number, options?: Untyped): CoordinateVector<'float64'>;
  static zeros<D extends DType>(length: number, options: Typed<D>): CoordinateVector<D>;
  static zeros(length: number, options?: Given): CoordinateVector {
    const caller = 'CoordinateVector.zeros';
    const { dtype, order } = readSettings(caller, options);
    return new CoordinateVector(noEntries(caller, requireLength(caller, length), order, dtype));
  }

  /** A copy of entries given by index and value, in any order. Duplicates add up. */
  static fromArrays<X extends Source>(
    length: number,
    indices: Indices,
    values: X,
    options?: Untyped<IndexBase>,
  ): CoordinateVector<DTypeOfSource<X>>;
  static fromArrays<D extends DType>(
    length: number,
    indices: Indices,
    values: Source,
    options: Typed<D, IndexBase>,
  ): CoordinateVector<D>;
  static fromArrays(length: number, indices: Indices, values: Source, options?: Given): CoordinateVector {
    const caller = 'CoordinateVector.fromArrays';
    const [shape, settings] = [requireLength(caller, length), readSettings(caller, options, 'indexBase')];
    return new CoordinateVector(entriesOfPairs(caller, shape, [indices, values], settings));
  }

  /** Adds `value` to the element at `index`, in constant time. */
  append(index: number, value: Storable<D>): this {
    this.own.append('append', 0, requireIndex('append', index, this.own.cols), value);
    return this;
  }

  /** Copies of the indices, ascending, and of their values. */
  toArrays(options?: IndexBase): {
    /** The index of each entry. */
    indices: Int32Array;
    /** The value of each entry. */
    values: DataArrays[D];
  } {
    return pairsOf<D>('toArrays', this.own.read('toArrays'), readIndexBase('toArrays', options));
  }

  /** @internal What `clone` gives. */
  copy(): CoordinateVector<D> {
    return new CoordinateVector(withOwnValues('clone', this.own.read('clone')));
  }
}
