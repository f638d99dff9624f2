import type { Matrix } from '../../containers/matrix.ts';
import type { MatrixSource, Operand } from '../../containers/operand-types.ts';
import type { CompressedMatrix, CompressedVector } from '../../containers/sparse/compressed.ts';
import type { Vector } from '../../containers/vector.ts';
import type { DType, Value } from '../../core/dtype.ts';
import type { Order } from '../../core/shape.ts';

/** What `load` reads: a path, a `file:` URL, the bytes of a file, or a stream of them. */
export type LoadSource = string | URL | Uint8Array | ArrayBufferLike | AsyncIterable<Uint8Array>;

/** How large a file may be. Past a limit, reading stops with a `LIMIT` error. `Infinity` lifts one. */
export interface Limits {
  /** The most rows or columns of a matrix: 50 million unless stated. */
  readonly maxDimension?: number;
  /** The most elements of a dense array, or entries of a sparse one: 500 million unless stated. */
  readonly maxEntries?: number;
  /** The most bytes that may come out of gzip, or of the deflated members of an .npz: 1 GiB unless stated. */
  readonly maxDecompressedBytes?: number;
}

/** What `load` gives for each value of its option `as`. */
export interface LoadedKinds<D extends DType = DType> {
  /** A dense vector. */
  vector: Vector<D>;
  /** A dense matrix. */
  matrix: Matrix<D>;
  /** A sparse vector. */
  'sparse-vector': CompressedVector<D>;
  /** A sparse matrix. */
  'sparse-matrix': CompressedMatrix<D>;
  /** The one element of an array without dimensions. */
  scalar: Value<D>;
  /** The arrays of an .npz by name, or the columns of a table by heading. */
  record: Record<string, Vector<D> | Matrix<D> | Value<D>>;
}

/** Anything that a file can hold. */
export type Loaded<D extends DType = DType> = LoadedKinds<D>[keyof LoadedKinds];

/** How to convert an array that is read. */
export interface ReadOptions<D extends DType = DType, K extends keyof LoadedKinds = keyof LoadedKinds>
  extends Limits {
  /** The kind wanted. Dense and sparse are converted, and a matrix of one row or column serves as a vector. */
  readonly as?: K;
  /** The dtype wanted. Floats are rounded to it; a value that an integer dtype cannot hold is an error. */
  readonly dtype?: D;
  /** The order wanted of a matrix. Unless stated it is the file's, and CSR for a list of coordinates. */
  readonly order?: Order;
}

/** How to convert one array of an .npz. The `dtype` and `order` of the whole record hold where these are not stated. */
export type MemberOptions = Pick<
  ReadOptions<DType, Exclude<keyof LoadedKinds, 'record'>>,
  'as' | 'dtype' | 'order'
>;

/** The type of an array that is read with the options `O`, from a record whose dtype is `D`. */
export type LoadedMember<O extends MemberOptions, D extends DType = DType> = LoadedKinds<
  'dtype' extends keyof O ? Extract<O['dtype'], DType> | (undefined extends O['dtype'] ? D : never) : D
>['as' extends keyof O
  ? Extract<O['as'], string> | (undefined extends O['as'] ? 'vector' | 'matrix' | 'scalar' : never)
  : 'vector' | 'matrix' | 'scalar'];

/** How to read CSV, TSV or another table of text. What is not stated is detected. */
export interface TableOptions {
  /** The character between cells. `' '` stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** The decimal mark. When it is stated, thousands may be separated by the other mark, a space or an apostrophe. */
  readonly decimal?: '.' | ',';
  /** Whether the first row of the table holds headings. */
  readonly header?: boolean;
  /** The columns to read, in this order, by heading or by index from 0. The others may hold anything. */
  readonly columns?: readonly (string | number)[];
  /** How many lines to pass over at the start of the file, comments and empty ones included. */
  readonly skipRows?: number;
}

/** The options of `load`. */
export interface LoadOptions<D extends DType = DType, K extends keyof LoadedKinds = keyof LoadedKinds>
  extends ReadOptions<D, K>,
    TableOptions {
  /** The arrays to read from an .npz record. The others are not read. */
  readonly names?: readonly string[];
  /** The arrays to leave out of an .npz record. They are not read. */
  readonly exclude?: readonly string[];
  /** The arrays to read from an .npz record, or the columns from a table, and how to convert each. The others are not read. */
  readonly members?: Readonly<Record<string, MemberOptions>>;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Matrix Market, NumPy's single array, NumPy's archive, uBLAS's text, or a table with commas or tabs. */
export type Format = 'mtx' | 'npy' | 'npz' | 'ublas' | 'csv' | 'tsv';

/** What `save` writes: any operand or, in an .npz or a table, a record or a Map of them. */
export type Savable =
  | Operand
  | MatrixSource
  | Readonly<Record<string, Operand | MatrixSource>>
  | ReadonlyMap<string, Operand | MatrixSource>;

/** The options of `save` and `toBytes`. */
export interface SaveOptions {
  /** The format. Unless stated, it follows from the path's extension. */
  readonly format?: Format;
  /** Whether to deflate the members of an .npz, or to gzip any other format, as a path that ends in .gz does. */
  readonly compress?: boolean;
  /** Text for the comment lines of a Matrix Market file. */
  readonly comment?: string;
  /** Stops the writing, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}
