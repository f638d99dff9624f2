import { type DataArrays, DTYPES, type DType, type Value } from '../core/dtype.ts';
import {
  block,
  checkedPosition,
  columnOf,
  diagonalOf,
  lineOf,
  rowOf,
  transposed,
} from '../core/matrix-views.ts';
import { requireSelection, requireSelections, type Selection } from '../core/selection.ts';
import type { Order } from '../core/shape.ts';
import { isContiguous, readElement, type Strided, writeElement } from '../core/strided.ts';
import { isShared } from '../core/typed-array.ts';
import type { ArrayNode } from '../graph/node.ts';
import { formatContainer } from './format.ts';
import { fillWith } from './making.ts';
import { MatrixExpression } from './matrix-expression.ts';
import { dataOf, nodeOfNewSpan, Span, type Storable } from './span.ts';
import { asValue } from './vector-expression.ts';

/** A writable matrix in memory that something else may own. Its views are writable too, and copy nothing. */
export class MatrixSpan<
  D extends DType = DType,
  R extends number = number,
  C extends number = number,
> extends MatrixExpression<D, R, C> {
  /** @internal */
  declare readonly node: ArrayNode;

  /** @internal */
  constructor(storage: Strided) {
    super(nodeOfNewSpan(new.target, storage));
  }

  /** Whether neighbours in a row or in a column lie closer in memory. It is the order of `data`. */
  get order(): Order {
    const { rows, cols, rowStride, colStride } = this.node.detail;
    // A single row or column lies the same way in both orders, and its strides keep the order that it was made in.
    const isTie = Math.abs(rowStride) === Math.abs(colStride);
    return (isTie ? rows === 1 && cols > 1 : Math.abs(rowStride) < Math.abs(colStride))
      ? 'column-major'
      : 'row-major';
  }

  /** The elements, in the matrix's `order`, as a TypedArray over the same memory. They must be contiguous. */
  get data(): DataArrays[D] {
    const storage = this.node.detail;
    return dataOf<D>(isContiguous(storage) ? storage : transposed(storage));
  }

  /** How many bytes the elements take, without any gaps between them. */
  get byteLength(): number {
    return this.nnz * DTYPES[this.dtype].bytes;
  }

  /** Whether the memory is a SharedArrayBuffer. */
  get shared(): boolean {
    return isShared(this.node.detail.memory.data.buffer);
  }

  override get(i: number, j: number): Value<D> {
    const storage = this.node.detail;
    return asValue<D>(readElement(storage, checkedPosition('get', storage, i, j)));
  }

  /** Stores `value` in row `i` and column `j`. */
  set(i: number, j: number, value: Storable<D>): void {
    const storage = this.node.detail;
    writeElement('set', storage, checkedPosition('set', storage, i, j), value);
  }

  /** As `set`, since a dense matrix stores every element. */
  insert(i: number, j: number, value: Storable<D>): void {
    this.set(i, j, value);
  }

  /** Makes element (i, j) zero. */
  erase(i: number, j: number): void {
    this.set(i, j, 0);
  }

  /** Makes every element zero. The shape stays. */
  clear(): this {
    fillWith('clear', this.node.detail, 0);
    return this;
  }

  override view(rows: Selection, cols: Selection): MatrixSpan<D> {
    return new MatrixSpan(block('view', this.node.detail, ...requireSelections('view', rows, cols)));
  }

  override row(i: number): Span<D, C> {
    return new Span(rowOf('row', this.node.detail, i));
  }

  override column(j: number): Span<D, R> {
    return new Span(columnOf('column', this.node.detail, j));
  }

  override diagonal(k = 0): Span<D> {
    return new Span(diagonalOf('diagonal', this.node.detail, k));
  }

  override line(rows: Selection, cols: Selection): Span<D> {
    return new Span(
      lineOf('line', this.node.detail, requireSelection('line', rows), requireSelection('line', cols)),
    );
  }

  /** Iterates over the rows, as writable views. */
  override *[Symbol.iterator](): IterableIterator<Span<D, C>> {
    for (let i = 0; i < this.rows; i++) yield this.row(i);
  }

  override toString(): string {
    return formatContainer(this, (i, j) => this.get(i, j));
  }
}
