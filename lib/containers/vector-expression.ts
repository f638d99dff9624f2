import { requireFunction, requireIndex } from '../core/arguments.ts';
import { type DType, isBigInt, type Value } from '../core/dtype.ts';
import { requireSelection, requireWithin, Selection } from '../core/selection.ts';
import { isKnown, UNKNOWN, vectorShape } from '../core/shape.ts';
import { readElement, requireLive, type Strided } from '../core/strided.ts';
import { type Node, shapeOf } from '../graph/node.ts';
import { materialize, shaped } from '../plan/evaluate.ts';
import { viewOf } from '../routines/views.ts';
import { countEntries, entriesOf, type Traversal } from './entries.ts';
import type { Beside, EXTENTS, Extent, FITS } from './extents.ts';
import { formatExpression } from './format.ts';
import { type HoldsBigInts, jsonOf } from './json.ts';
import { listOfStorage } from './lists.ts';
import { Operable } from './operable.ts';
import type { ElementOf } from './operand-types.ts';

/** A vector whose elements are computed when they are needed, from its operands as they are then. */
export class VectorExpression<D extends DType = DType, N extends number = number> extends Operable<
  D,
  readonly [N]
> {
  /** @hidden */
  declare readonly [EXTENTS]: readonly [Extent<N>];
  /** @hidden */
  declare readonly [FITS]: (other: Beside<readonly [Extent<N>]>) => void;

  /** The type of the elements. */
  override get dtype(): D {
    // The static type is computed by tables that are generated from the same rules as the node's.
    return this.node.dtype as D;
  }

  /** The number of elements. */
  get length(): N {
    const { shape } = this.node;
    // A fixed length is checked wherever a container with one is made.
    return (shape !== undefined && isKnown(shape) ? shape : shapeOf(shaped('length', this.node))).cols as N;
  }

  /** The number of elements that are not structural zeros, which in a dense vector is all of them. */
  get nnz(): number {
    return countEntries(this.node) ?? this.length;
  }

  /** The element at `index`. Of an element-wise formula, only that element is computed. */
  get(index: number): Value<D> {
    const { node } = this;
    // Barriers are evaluated whole in any case, and one of them may be what fixes the length.
    const source = !node.fusible ? shaped('get', node) : node;
    requireIndex(
      'get',
      index,
      source.shape === undefined || source.symbolic ? this.length : source.shape.cols,
    );
    const element = materialize('get', selected('get', source, new Selection(index, 1, 1)));
    return asValue<D>(readElement(element, element.offset));
  }

  /** The selected elements. Of an element-wise formula, only those are computed. */
  view(selection: Selection): VectorExpression<D> {
    return new VectorExpression(selected('view', this.node, requireSelection('view', selection)));
  }

  /** The elements as a plain array; with `fn`, its result for each, which may be anything. */
  toArray(): Value<D>[];
  toArray<R>(fn: (value: Value<D>, index: number) => R): R[];
  toArray<R>(fn?: (value: Value<D>, index: number) => R): (Value | R)[] {
    if (fn !== undefined) requireFunction('toArray', 'fn', fn);
    const values = listOfStorage('toArray', materialize('toArray', this.node));
    return fn === undefined ? values : values.map((value, index) => fn(asValue<D>(value), index));
  }

  /** Evaluates once, and iterates over `[index, value]` of each element that is not a structural zero. */
  entries(traversal?: Traversal): IterableIterator<[index: number, value: Value<D>]> {
    return entriesOf(this.node, traversal, (_, i, value) => [i, asValue<D>(value)]);
  }

  /** Evaluates once, and iterates over the elements. */
  *[Symbol.iterator](): IterableIterator<Value<D>> {
    const storage = materialize('iterator', this.node);
    for (let i = 0; i < storage.cols; i++) yield elementOf<D>('iterator', storage, i);
  }

  /** What `JSON.stringify` writes: the elements, as `toArray` gives them. A 64-bit integer is a number, or from 2^53 on a string. */
  toJSON(this: HoldsBigInts): (number | string)[];
  toJSON(): Value<D>[];
  toJSON(): (Value | string)[] {
    return isBigInt(this.dtype) ? this.toArray(jsonOf) : this.toArray();
  }

  override toString(): string {
    return formatExpression(this);
  }
}

/** Element `index` of a vector's storage, once that is known to be there still. */
export function elementOf<D extends DType>(caller: string, vector: Strided, index: number): Value<D> {
  requireLive(caller, vector);
  return asValue<D>(readElement(vector, vector.offset + index * vector.colStride));
}

/** An element that was read from storage of dtype `D`. */
export function asValue<D extends DType>(value: Value): Value<D> {
  return value as Value<D>;
}

/** An element that was read from the operand `X`. */
export function asElement<X>(value: Value): ElementOf<X> {
  return value as ElementOf<X>;
}

/** Moves a selection down to the arrays that a formula reads. */
export function selected(caller: string, formula: Node, selection: Selection): Node {
  const { shape } = formula;
  if (shape !== undefined && shape.cols !== UNKNOWN) requireWithin(caller, selection, shape.cols);
  return viewOf(caller, formula, vectorShape(selection.count), { kind: 'select', selection });
}
