import type { Compressed } from '../../core/compressed.ts';
import type { DataArrays, DType } from '../../core/dtype.ts';
import { requireLength, requireShape } from '../making.ts';
import type { DTypeOfMatrix, DTypeOfSource, MatrixSource, Source } from '../operand-types.ts';
import { dataOf } from '../span.ts';
import { entriesOfArrays, entriesOfPairs, type Indices, indicesFrom, pairsOf } from './arrays.ts';
import { entriesOfMatrix, entriesOfVector, noEntries, withOwnValues } from './making.ts';
import {
  type Given,
  type IndexBase,
  readIndexBase,
  readSettings,
  type Sharing,
  type Typed,
  type Untyped,
} from './options.ts';
import { OwningSparseMatrix, OwningSparseVector, requireEntries } from './owners.ts';
import { SparseStore } from './sparse-store.ts';

/** A sparse matrix as kernels read it: compressed rows (CSR), or compressed columns (CSC) in column-major order. */
export class CompressedMatrix<D extends DType = DType> extends OwningSparseMatrix<D> {
  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed) {
    super(new SparseStore(requireEntries('CompressedMatrix', entries)));
  }

  /** The entries of any matrix, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends MatrixSource>(
    source: X,
    options?: Untyped<Sharing>,
  ): CompressedMatrix<DTypeOfMatrix<X>>;
  static from<D extends DType>(source: MatrixSource, options: Typed<D, Sharing>): CompressedMatrix<D>;
  static from(source: MatrixSource, options?: Given): CompressedMatrix {
    const caller = 'CompressedMatrix.from';
    const settings = readSettings(caller, options, 'shared');
    return new CompressedMatrix(entriesOfMatrix(caller, source, settings));
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(rows: number, cols: number, options?: Untyped): CompressedMatrix<'float64'>;
  static zeros<D extends DType>(rows: number, cols: number, options: Typed<D>): CompressedMatrix<D>;
  static zeros(rows: number, cols: number, options?: Given): CompressedMatrix {
    const caller = 'CompressedMatrix.zeros';
    const { dtype, order } = readSettings(caller, options);
    return new CompressedMatrix(noEntries(caller, requireShape(caller, rows, cols), order, dtype));
  }

  /**
   * A copy of the arrays of CSR, or of CSC in column-major order. Row k has the entries from `indptr[k]` to below
   * `indptr[k + 1]`, and `indices` has their columns, in any order. Duplicates add up.
   * @example CompressedMatrix.fromArrays(2, 3, [0, 2, 3], [0, 2, 1], [1, 2, 3]) // [[1, 0, 2], [0, 3, 0]]
   */
  static fromArrays<X extends Source>(
    rows: number,
    cols: number,
    indptr: Indices,
    indices: Indices,
    values: X,
    options?: Untyped<IndexBase & Sharing>,
  ): CompressedMatrix<DTypeOfSource<X>>;
  static fromArrays<D extends DType>(
    rows: number,
    cols: number,
    indptr: Indices,
    indices: Indices,
    values: Source,
    options: Typed<D, IndexBase & Sharing>,
  ): CompressedMatrix<D>;
  static fromArrays(
    rows: number,
    cols: number,
    indptr: Indices,
    indices: Indices,
    values: Source,
    options?: Given,
  ): CompressedMatrix {
    const caller = 'CompressedMatrix.fromArrays';
    const shape = requireShape(caller, rows, cols);
    const settings = readSettings(caller, options, 'indexBase', 'shared');
    return new CompressedMatrix(entriesOfArrays(caller, shape, [indptr, indices, values], settings));
  }

  /** The values of the entries, over the container's own memory until an entry is next added, erased or assigned. */
  get data(): DataArrays[D] {
    return dataOf<D>(this.own.read('data').values);
  }

  /** Copies of the arrays that `fromArrays` takes. The indices ascend within each row or column. */
  toArrays(options?: IndexBase): {
    /** Where the entries of each row, or column, start; and last, where they end. */
    indptr: Int32Array;
    /** The column, or row, of each entry. */
    indices: Int32Array;
    /** The value of each entry. */
    values: DataArrays[D];
  } {
    const [base, entries] = [readIndexBase('toArrays', options), this.own.read('toArrays')];
    return {
      indptr: indicesFrom('toArrays', base, entries.indptr),
      ...pairsOf<D>('toArrays', entries, base),
    };
  }

  /** @internal What `clone` gives. */
  copy(): CompressedMatrix<D> {
    return new CompressedMatrix(withOwnValues('clone', this.own.read('clone')));
  }
}

/** A sparse vector as kernels read it: ascending indices, and a value for each. */
export class CompressedVector<D extends DType = DType> extends OwningSparseVector<D> {
  /** @internal Takes ownership of `entries`. */
  constructor(entries: Compressed) {
    super(new SparseStore(requireEntries('CompressedVector', entries)));
  }

  /** The entries of any vector, or the elements of a dense one that are not zero, copied. It keeps their dtype unless given another. */
  static from<X extends Source>(source: X, options?: Untyped<Sharing>): CompressedVector<DTypeOfSource<X>>;
  static from<D extends DType>(source: Source, options: Typed<D, Sharing>): CompressedVector<D>;
  static from(source: Source, options?: Given): CompressedVector {
    const caller = 'CompressedVector.from';
    const settings = readSettings(caller, options, 'shared');
    return new CompressedVector(entriesOfVector(caller, source, settings));
  }

  /** No entries, of float64 unless another dtype is given. */
  static zeros(length: number, options?: Untyped): CompressedVector<'float64'>;
  static zeros<D extends DType>(length: number, options: Typed<D>): CompressedVector<D>;
  static zeros(length: number, options?: Given): CompressedVector {
    const caller = 'CompressedVector.zeros';
    const { dtype, order } = readSettings(caller, options);
    return new CompressedVector(noEntries(caller, requireLength(caller, length), order, dtype));
  }

  /** A copy of entries given by index and value, in any order. Duplicates add up. */
  static fromArrays<X extends Source>(
    length: number,
    indices: Indices,
    values: X,
    options?: Untyped<IndexBase & Sharing>,
  ): CompressedVector<DTypeOfSource<X>>;
  static fromArrays<D extends DType>(
    length: number,
    indices: Indices,
    values: Source,
    options: Typed<D, IndexBase & Sharing>,
  ): CompressedVector<D>;
  static fromArrays(length: number, indices: Indices, values: Source, options?: Given): CompressedVector {
    const caller = 'CompressedVector.fromArrays';
    const shape = requireLength(caller, length);
    const settings = readSettings(caller, options, 'indexBase', 'shared');
    return new CompressedVector(entriesOfPairs(caller, shape, [indices, values], settings));
  }

  /** The values of the entries, over the container's own memory until an entry is next added, erased or assigned. */
  get data(): DataArrays[D] {
    return dataOf<D>(this.own.read('data').values);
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
  copy(): CompressedVector<D> {
    return new CompressedVector(withOwnValues('clone', this.own.read('clone')));
  }
}
