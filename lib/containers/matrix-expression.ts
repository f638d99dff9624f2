import { requireFunction, requireIndex } from '../core/arguments.ts';
import { type DType, isBigInt, type Value } from '../core/dtype.ts';
import { diagonalLength, rowOf } from '../core/matrix-views.ts';
import { range, requireSelection, requireSelections, type Selection } from '../core/selection.ts';
import { isKnown, type Shape, UNKNOWN, vectorShape } from '../core/shape.ts';
import { requireHeapCapacity } from '../core/sizes.ts';
import { isNonDense } from '../core/store.ts';
import { readElement } from '../core/strided.ts';
import type { View } from '../core/view.ts';
import { shapeOf, storageNode } from '../graph/node.ts';
import { materialize, readStorage, shaped } from '../plan/evaluate.ts';
import { blockOf, viewOf } from '../routines/views.ts';
import { countEntries, entriesOf, type Traversal } from './entries.ts';
import type { Beside, EXTENTS, Extent, FITS } from './extents.ts';
import { formatExpression } from './format.ts';
import { type HoldsBigInts, jsonOf } from './json.ts';
import { listOfStorage } from './lists.ts';
import { Operable } from './operable.ts';
import { ReadonlySpan } from './span.ts';
import { asValue, VectorExpression } from './vector-expression.ts';

/** A matrix whose elements are computed when they are needed, from its operands as they are then. */
export class MatrixExpression<
  D extends DType = DType,
  R extends number = number,
  C extends number = number,
> extends Operable<D, readonly [R, C]> {
  /** @hidden */
  declare readonly [EXTENTS]: readonly [Extent<R>, Extent<C>];
  /** @hidden */
  declare readonly [FITS]: (other: Beside<readonly [Extent<R>, Extent<C>]>) => void;

  /** The type of the elements. */
  override get dtype(): D {
    // The static type is computed by tables that are generated from the same rules as the node's.
    return this.node.dtype as D;
  }

  /** The number of rows. */
  get rows(): R {
    // Fixed extents are checked wherever a container with them is made.
    return this.measure('rows').rows as R;
  }

  /** The number of columns. */
  get cols(): C {
    return this.measure('cols').cols as C;
  }

  /** The number of elements that are not structural zeros, which in a dense matrix is all of them. */
  get nnz(): number {
    return countEntries(this.node) ?? this.rows * this.cols;
  }

  /** The element in row `i` and column `j`. Of an element-wise formula, only that element is computed. */
  get(i: number, j: number): Value<D> {
    const source = shaped('get', this.node);
    const { rows, cols } = shapeOf(source);
    const [row, col] = [requireIndex('get', i, rows), requireIndex('get', j, cols)];
    const element = materialize('get', blockOf('get', source, range(row, row + 1), range(col, col + 1)));
    return asValue<D>(readElement(element, element.offset));
  }

  /** The selected rows and columns. */
  view(rows: Selection, cols: Selection): MatrixExpression<D> {
    return new MatrixExpression(blockOf('view', this.node, ...requireSelections('view', rows, cols)));
  }

  /** Row `i`. */
  row(i: number): VectorExpression<D, C> {
    return this.vector('row', shapeOf(this.node).cols, { kind: 'row', index: i });
  }

  /** Column `j`. */
  column(j: number): VectorExpression<D, R> {
    return this.vector('column', shapeOf(this.node).rows, { kind: 'column', index: j });
  }

  /** The main diagonal, or the one `k` positions above it; below it if `k` is negative. */
  diagonal(k = 0): VectorExpression<D> {
    const shape = shapeOf(this.node);
    const length = isKnown(shape) ? diagonalLength('diagonal', shape.rows, shape.cols, k) : UNKNOWN;
    return this.vector('diagonal', length, { kind: 'diagonal', index: k });
  }

  /**
   * The elements at the first selected row and column, the second row and column, and so on.
   * @example m.line(range(0, n), strided(n - 1, -1, n)) // the anti-diagonal
   */
  line(rows: Selection, cols: Selection): VectorExpression<D> {
    const [down, across] = [requireSelection('line', rows), requireSelection('line', cols)];
    return this.vector('line', down.count, { kind: 'line', rows: down, cols: across });
  }

  /** The rows as plain arrays; with `fn`, of its result for each element and its index, counted row after row. */
  toArray(): Value<D>[][];
  toArray<T>(fn: (value: Value<D>, index: number) => T): T[][];
  toArray<T>(fn?: (value: Value<D>, index: number) => T): (Value | T)[][] {
    if (fn !== undefined) requireFunction('toArray', 'fn', fn);
    const storage = materialize('toArray', this.node);
    const { rows, cols } = storage;
    requireHeapCapacity('toArray', rows * cols, storage.dtype, rows);
    const lists = Array.from({ length: rows }, (_, i) =>
      listOfStorage('toArray', rowOf('toArray', storage, i)),
    );
    if (fn === undefined) return lists;
    return lists.map((list, i) => list.map((value, j) => fn(asValue<D>(value), i * cols + j)));
  }

  /**
   * Evaluates once, and iterates over `[i, j, value]` of each element that is not a structural zero: row after row,
   * unless another order is asked for.
   */
  entries(traversal?: Traversal): IterableIterator<[i: number, j: number, value: Value<D>]> {
    return entriesOf(this.node, traversal, (i, j, value) => [i, j, asValue<D>(value)]);
  }

  /** Evaluates once, and iterates over the rows. Those of a structured or sparse result stay sparse. */
  *[Symbol.iterator](): IterableIterator<VectorExpression<D, C>> {
    const storage = readStorage('iterator', this.node);
    if (isNonDense(storage)) {
      const result = new MatrixExpression<D, R, C>(storageNode(storage));
      for (let i = 0; i < storage.rows; i++) yield result.row(i);
    } else {
      for (let i = 0; i < storage.rows; i++) yield new ReadonlySpan(rowOf('iterator', storage, i));
    }
  }

  /** What `JSON.stringify` writes: the elements, as `toArray` gives them. A 64-bit integer is a number, or from 2^53 on a string. */
  toJSON(this: HoldsBigInts): (number | string)[][];
  toJSON(): Value<D>[][];
  toJSON(): (Value | string)[][] {
    return isBigInt(this.dtype) ? this.toArray(jsonOf) : this.toArray();
  }

  override toString(): string {
    return formatExpression(this);
  }

  private measure(caller: string): Shape {
    const shape = shapeOf(this.node);
    return isKnown(shape) ? shape : shapeOf(shaped(caller, this.node));
  }

  private vector<N extends number>(name: string, length: number, view: View): VectorExpression<D, N> {
    return new VectorExpression(viewOf(name, this.node, vectorShape(length), view));
  }
}
