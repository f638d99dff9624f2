import { refuseExtra, requireIndex } from '../core/arguments.ts';
import { type DataArrays, DTYPES, type DType, type Value, widthOf } from '../core/dtype.ts';
import { LanewiseError, notConstructible } from '../core/errors.ts';
import { requireSelection, type Selection } from '../core/selection.ts';
import { isContiguous, requireLive, type Strided, select, writeElement } from '../core/strided.ts';
import { isShared } from '../core/typed-array.ts';
import { type ArrayNode, arrayNode } from '../graph/node.ts';
import { formatContainer } from './format.ts';
import { elementOf, VectorExpression } from './vector-expression.ts';

/** What may be stored in an element of dtype `D`. It converts as a TypedArray store does. */
export type Storable<D extends DType> = Value<D> | number | bigint | boolean;

/** The TypedArray of dtype `D` without the members that change it. */
export type ReadonlyData<D extends DType> = {
  [K in DType]: Readonly<
    Omit<DataArrays[K], 'copyWithin' | 'fill' | 'reverse' | 'set' | 'sort' | 'subarray'>
  >;
}[D];

/** Elements in memory that cannot be written through this object. Their owner may still change them. */
export class ReadonlySpan<D extends DType = DType, N extends number = number> extends VectorExpression<D, N> {
  /** @internal */
  declare readonly node: ArrayNode;

  /** @internal */
  constructor(storage: Strided) {
    super(nodeOfNewSpan(new.target, storage));
  }

  /** The elements as a TypedArray over the same memory. They must be contiguous. */
  get data(): ReadonlyData<D> {
    // The array has every member that the read-only type keeps.
    return dataOf(this.node.detail) as ReadonlyData<D>;
  }

  /** How many bytes the elements take, without any gaps between them. */
  get byteLength(): number {
    const { cols, dtype } = this.node.detail;
    return cols * DTYPES[dtype].bytes;
  }

  /** Whether the memory is a SharedArrayBuffer. */
  get shared(): boolean {
    return isShared(this.node.detail.memory.data.buffer);
  }

  override get(index: number): Value<D> {
    const storage = this.node.detail;
    return elementOf<D>('get', storage, requireIndex('get', index, storage.cols));
  }

  /** The selected elements, over the same memory. */
  override view(selection: Selection): ReadonlySpan<D> {
    return new ReadonlySpan(select('view', this.node.detail, requireSelection('view', selection)));
  }

  /** All the elements, over the same memory. A fixed length is kept. */
  span(): ReadonlySpan<D, N> {
    return new ReadonlySpan({ ...this.node.detail });
  }

  override toString(): string {
    return formatContainer(this, (_, i) => this.get(i));
  }
}

/** Writable elements in memory that something else may own. */
export class Span<D extends DType = DType, N extends number = number> extends ReadonlySpan<D, N> {
  /** The elements as a TypedArray over the same memory. They must be contiguous. */
  override get data(): DataArrays[D] {
    return dataOf<D>(this.node.detail);
  }

  /** Stores `value` at `index`. */
  set(index: number, value: Storable<D>, ...extra: []): void {
    refuseExtra('set', value, extra);
    const storage = this.node.detail;
    requireIndex('set', index, storage.cols);
    requireLive('set', storage);
    writeElement('set', storage, storage.offset + index * storage.colStride, value);
  }

  /** The selected elements, over the same memory and writable. */
  override view(selection: Selection): Span<D> {
    return new Span(select('view', this.node.detail, requireSelection('view', selection)));
  }

  /** All the elements, over the same memory and writable. A fixed length is kept. */
  override span(): Span<D, N> {
    return new Span({ ...this.node.detail });
  }

  /** The same elements, for code that must not change them. */
  asReadonly(): ReadonlySpan<D, N> {
    return super.span();
  }
}

/** The graph of a new container. Plain JavaScript can reach its constructor, which is not for users. */
export function nodeOfNewSpan(type: { name: string }, storage: Strided | undefined): ArrayNode {
  if (storage?.memory !== undefined) return arrayNode(storage);
  throw notConstructible(type.name, 'span, Vector.from, Matrix.from or Matrix.zeros');
}

/** The TypedArray over just the elements of contiguous storage. */
export function dataOf<D extends DType>(storage: Strided): DataArrays[D] {
  requireLive('data', storage);
  if (!isContiguous(storage)) {
    const detail = 'the elements are not contiguous. Copy them with eval() first.';
    throw new LanewiseError('STRUCTURE', 'data', detail);
  }
  const { data } = storage.memory;
  const width = widthOf(storage.dtype);
  const start = width * storage.offset;
  const end = start + width * storage.rows * storage.cols;
  // Storage of dtype D is only ever made over that dtype's TypedArray.
  return (start === 0 && end === data.length ? data : data.subarray(start, end)) as DataArrays[D];
}
