// Storage as it crosses between threads.
import { type Compressed, compressed } from '../core/compressed.ts';
import { DTYPES, type DType, isComplex, type TypedArray } from '../core/dtype.ts';
import { vectorShape } from '../core/shape.ts';
import { isNonDense, type NonDense } from '../core/store.ts';
import { firstPosition, lastPosition, layout, type Memory, type Strided } from '../core/strided.ts';
import type { Structured } from '../core/structured.ts';
import { isClamped } from '../core/typed-array.ts';

/** Neighbouring elements in a buffer. A TypedArray will not do, since cloning one cuts its offset and length to 32 bits. */
export interface Extent {
  readonly dtype: DType;
  buffer: ArrayBufferLike;
  byteOffset: number;
  readonly size: number;
  /** Whether a store clamps, which the dtype does not show. */
  readonly isClamped: boolean;
}

/** Gives the extent for `size` elements of `data` from position `first` on. */
export type ExtentMaker = (dtype: DType, data: TypedArray, first: number, size: number) => Extent;

type Sent<S, Arrays extends keyof S> = Omit<S, Arrays> & Readonly<Record<Arrays, Extent>>;

/** A descriptor with an extent in the place of each array. */
export type SentStorage =
  | (Sent<Strided, 'memory'> & { readonly kind: 'dense' })
  | Sent<Structured, 'memory'>
  | Sent<Compressed, 'starts' | 'indices' | 'values'>;

/** The elements where they are. */
export function extentIn(dtype: DType, data: TypedArray, first: number, size: number): Extent {
  const byteOffset = data.byteOffset + first * DTYPES[dtype].bytes;
  return { dtype, buffer: data.buffer, byteOffset, size, isClamped: isClamped(data) };
}

/** The TypedArray over an extent. */
export function arrayOver({ dtype, buffer, byteOffset, size, isClamped }: Extent): TypedArray {
  if (isClamped && dtype === 'uint8') return new Uint8ClampedArray(buffer, byteOffset, size);
  return new DTYPES[dtype].array(buffer, byteOffset, isComplex(dtype) ? 2 * size : size);
}

/** Describes live storage. Dense storage takes in only the stretch from its first element to its last. */
export function describeStorage(storage: Strided | NonDense, extentOf: ExtentMaker = extentIn): SentStorage {
  const { dtype } = storage;
  if (!isNonDense(storage)) {
    const { rank, rows, cols, rowStride, colStride } = storage;
    const [first, end] = rows * cols === 0 ? [0, 0] : [firstPosition(storage), lastPosition(storage) + 1];
    const memory = extentOf(dtype, storage.memory.data, first, end - first);
    const offset = end === 0 ? 0 : storage.offset - first;
    return { kind: 'dense', dtype, rank, rows, cols, offset, rowStride, colStride, memory };
  }
  if (storage.kind === 'structured')
    return { ...storage, memory: extentOf(dtype, storage.memory.data, 0, storage.memory.size) };
  const { starts, indices, values } = storage;
  return {
    ...storage,
    starts: extentOf('int32', starts, 0, starts.length),
    indices: extentOf('int32', indices, 0, indices.length),
    values: extentOf(dtype, values.memory.data, 0, indices.length),
  };
}

/** Makes descriptors again. Those that came with one extent get one memory, by which the planner knows them as equal. */
export class StorageReader {
  private readonly memories = new Map<Extent, Memory>();

  read(sent: SentStorage): Strided | NonDense {
    const { dtype } = sent;
    if (sent.kind === 'structured') return { ...sent, memory: this.memoryOf(sent.memory) };
    if (sent.kind === 'dense')
      return layout(
        { dtype, memory: this.memoryOf(sent.memory) },
        sent,
        sent.offset,
        sent.rowStride,
        sent.colStride,
      );
    // The extents of a pattern are of int32.
    const [starts, indices] = [sent.starts, sent.indices].map(
      (extent) => this.memoryOf(extent).data as Int32Array,
    );
    const values = layout(
      { dtype, memory: this.memoryOf(sent.values) },
      vectorShape(indices.length),
      0,
      0,
      1,
    );
    return compressed({ ...sent, starts, indices }, values);
  }

  private memoryOf(extent: Extent): Memory {
    const memory = this.memories.get(extent) ?? {
      data: arrayOver(extent),
      size: extent.size,
      growable: true,
    };
    this.memories.set(extent, memory);
    return memory;
  }
}
