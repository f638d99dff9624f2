// Storage, serialized for another thread.
import { type Compressed, compressed } from '../core/compressed.ts';
import { DTYPES, type DType, isComplex, type TypedArray } from '../core/dtype.ts';
import { vectorShape } from '../core/shape.ts';
import { isNonDense, type NonDense } from '../core/store.ts';
import { firstPosition, lastPosition, layout, type Memory, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { isClamped } from '../core/typed-array.ts';

/** Contiguous elements of a buffer. A TypedArray cannot be sent, since cloning one cuts its offset and length to 32 bits. */
export interface Region {
  readonly dtype: DType;
  buffer: ArrayBufferLike;
  byteOffset: number;
  readonly size: number;
  /** Whether a store clamps, which the dtype does not show. */
  readonly isClamped: boolean;
}

/** Gives the region for `size` elements of `data` from position `first` on. */
export type RegionMaker = (dtype: DType, data: TypedArray, first: number, size: number) => Region;

type Sent<S, Arrays extends keyof S> = Omit<S, Arrays> & Readonly<Record<Arrays, Region>>;

/** A descriptor with a region in the place of each array. */
export type SentStorage =
  | (Sent<Strided, 'memory'> & { readonly kind: 'dense' })
  | Sent<Structured, 'memory'>
  | Sent<Compressed, 'indptr' | 'indices' | 'values'>;

/** The region of `size` elements of `data` from position `first`, without a copy. */
export function regionIn(dtype: DType, data: TypedArray, first: number, size: number): Region {
  const byteOffset = data.byteOffset + first * DTYPES[dtype].bytes;
  return { dtype, buffer: data.buffer, byteOffset, size, isClamped: isClamped(data) };
}

/** The TypedArray over a region. */
export function arrayOver({ dtype, buffer, byteOffset, size, isClamped }: Region): TypedArray {
  if (isClamped && dtype === 'uint8') return new Uint8ClampedArray(buffer, byteOffset, size);
  return new DTYPES[dtype].array(buffer, byteOffset, isComplex(dtype) ? 2 * size : size);
}

/** Describes live storage. Dense storage includes only the range from its first element to its last. */
export function describeStorage(storage: Strided | NonDense, regionOf: RegionMaker = regionIn): SentStorage {
  const { dtype } = storage;
  if (!isNonDense(storage)) {
    const { rank, rows, cols, rowStride, colStride } = storage;
    const [first, end] = rows * cols === 0 ? [0, 0] : [firstPosition(storage), lastPosition(storage) + 1];
    const memory = regionOf(dtype, storage.memory.data, first, end - first);
    const offset = end === 0 ? 0 : storage.offset - first;
    return { kind: 'dense', dtype, rank, rows, cols, offset, rowStride, colStride, memory };
  }
  if (storage.kind === 'structured')
    return { ...storage, memory: regionOf(dtype, storage.memory.data, 0, storage.memory.size) };
  const { indptr, indices, values } = storage;
  return {
    ...storage,
    indptr: regionOf('int32', indptr, 0, indptr.length),
    indices: regionOf('int32', indices, 0, indices.length),
    values: regionOf(dtype, values.memory.data, 0, indices.length),
  };
}

/** Deserializes storage. Descriptors of one region get one `Memory`, by which the planner sees that they alias. */
export class StorageReader {
  private readonly memories = new Map<Region, Memory>();

  read(sent: SentStorage): Strided | NonDense {
    const over = (region: Region): Pick<Strided, 'dtype' | 'memory'> => ({
      dtype: sent.dtype,
      memory: this.memoryOf(region),
    });
    if (sent.kind === 'structured') return { ...sent, memory: this.memoryOf(sent.memory) };
    if (sent.kind === 'dense')
      return layout(over(sent.memory), sent, sent.offset, sent.rowStride, sent.colStride);
    // The regions of a pattern are of int32.
    const [indptr, indices] = [sent.indptr, sent.indices].map(
      (region) => this.memoryOf(region).data as Int32Array,
    );
    const values = layout(over(sent.values), vectorShape(indices.length), 0, 0, 1);
    return compressed({ ...sent, indptr, indices }, values);
  }

  private memoryOf(region: Region): Memory {
    const memory = this.memories.get(region) ?? {
      data: arrayOver(region),
      size: region.size,
      growable: true,
    };
    this.memories.set(region, memory);
    return memory;
  }
}
