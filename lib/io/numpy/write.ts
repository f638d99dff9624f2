// .npy files, and the members of an .npz.

import type { Compressed } from '../../core/compressed.ts';
import { DTYPES } from '../../core/dtype.ts';
import { LanewiseError, unexpected } from '../../core/errors.ts';
import { transposed } from '../../core/matrix-views.ts';
import type { Shape } from '../../core/shape.ts';
import { isContiguous, type Strided, wholeOf } from '../../core/strided.ts';
import { denseOf, type Evaluated, evaluated, piecesOf } from '../core/writing.ts';
import { headerBytes } from './npy-header.ts';
import { FINDER_METADATA } from './zip.ts';

/** The bytes of each file of an archive, by name. */
export type Members = Map<string, Iterable<Uint8Array>>;

/** Python cuts a name at a NUL, and UTF-8 has no lone surrogate. */
const INVALID_NAME = /[\0\p{Cs}]/u;
const MAX_NAME_BYTES = 0xffff - '.npy'.length;

/** An .npy file. Column-major storage is written without transposing, in Fortran order. */
export function npyBytes(caller: string, { storage, isScalar }: Evaluated): Iterable<Uint8Array> {
  const dense = denseOf(caller, storage);
  return arrayBytes(caller, dense, isScalar ? [] : extentsOf(dense));
}

/** The members that `numpy.savez` writes for named arrays. */
export function recordMembers(caller: string, record: Iterable<readonly [unknown, unknown]>): Members {
  const members: Members = new Map();
  for (const [key, operand] of record) {
    if (typeof key !== 'string' || INVALID_NAME.test(key) || Buffer.byteLength(key) > MAX_NAME_BYTES) {
      const expectation = `a name of well-formed text, without NUL and of at most ${MAX_NAME_BYTES} bytes`;
      throw unexpected('ARGUMENT', caller, expectation, key);
    }
    if (FINDER_METADATA.test(key))
      throw unexpected('ARGUMENT', caller, "a name that is not one of the Finder's metadata", key);
    const own = `${caller}, member ${JSON.stringify(key)}`;
    members.set(`${key}.npy`, npyBytes(own, evaluated(own, operand)));
  }
  return members;
}

/** The members that `scipy.sparse.save_npz` writes for a sparse array. */
export function sparseMembers(caller: string, entries: Compressed): Members {
  const vector = (storage: Strided): Iterable<Uint8Array> => arrayBytes(caller, storage, [storage.cols]);
  const format = Buffer.from(entries.order === 'row-major' ? 'csr' : 'csc');
  return new Map([
    ['indices.npy', vector(wholeOf(caller, entries.indices, 'int32'))],
    ['indptr.npy', vector(wholeOf(caller, entries.indptr, 'int32'))],
    ['format.npy', [headerBytes({ descr: '|S3', isFortran: false, extents: [] }), format]],
    ['shape.npy', vector(wholeOf(caller, BigInt64Array.from(extentsOf(entries), BigInt), 'int64'))],
    ['data.npy', vector(entries.values)],
    ['_is_array.npy', npyBytes(caller, evaluated(caller, true))],
  ]);
}

function extentsOf({ rank, rows, cols }: Shape): number[] {
  return rank === 1 ? [cols] : [rows, cols];
}

function* arrayBytes(caller: string, dense: Strided, extents: readonly number[]): Generator<Uint8Array> {
  const isFortran = dense.rank === 2 && !isContiguous(dense) && isContiguous(transposed(dense));
  const { descr } = DTYPES[dense.dtype];
  if (descr === undefined)
    throw new LanewiseError('DTYPE', caller, `NumPy has no ${dense.dtype}. Cast it first.`);
  yield headerBytes({ descr, isFortran, extents });
  for (const piece of piecesOf(caller, isFortran ? transposed(dense) : dense, dense.dtype))
    yield new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
}
