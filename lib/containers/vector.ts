import { requireCount, requireFlag, requireIndex, requireOptions } from '../core/arguments.ts';
import { type DType, holdsNumbers, type Value } from '../core/dtype.ts';
import { unexpected } from '../core/errors.ts';
import { overlaps } from '../core/overlap.ts';
import { range, requireWithin, Selection } from '../core/selection.ts';
import { type Resizable, type Strided, select, wholeOf } from '../core/strided.ts';
import { convertValue, isValue } from '../core/value.ts';
import { readContiguous } from '../fusion/evaluate.ts';
import { applier } from '../graph/apply.ts';
import { cast } from '../graph/conversion.ts';
import { arrayNode } from '../graph/node.ts';
import { evaluate, evaluateScalar, materialize } from '../plan/evaluate.ts';
import { filterNode } from '../routines/selections.ts';
import { indexWhere, maskOf, requireCriterion } from './criteria.ts';
import { Growth } from './growth.ts';
import { asList, storageOfList } from './lists.ts';
import type { Spacing } from './making.ts';
import * as making from './making.ts';
import { toVectorNode } from './operand.ts';
import type { ArrayOperand, DTypeOfSource, DTypeOfValue, Source } from './operand-types.ts';
import { type ContainerOptions, preserves, type Resizing, type Typed, type Untyped } from './options.ts';
import type { Randomness } from './random.ts';
import { Span, type Storable } from './span.ts';
import { elementOf } from './vector-expression.ts';

/** Whether a removal takes every match or only the first. */
export interface Removal {
  /** False for `remove` and true for `removeWhere`, unless stated. */
  readonly all?: boolean;
}

/**
 * A vector that owns its memory, which is aligned to 64 bytes, and can grow and shrink. Expressions over it follow
 * its length. Views keep their indices, and follow it when it moves. A TypedArray from `data` does not.
 * `N` is always `number`; it lets `eval` keep a length in code that is generic in one.
 */
export class Vector<D extends DType = DType, N extends number = number> extends Span<D, N> {
  /** @internal */
  private readonly growth: Growth;
  /** @internal Whether a number can be stored as it is. */
  private readonly holdsNumbers: boolean;

  /** @internal */
  constructor(storage: Resizable, options: ContainerOptions = {}) {
    super(storage);
    this.growth = new Growth(storage, options);
    this.holdsNumbers = holdsNumbers(storage.dtype);
  }

  /** A copy of any operand or iterable. It keeps their dtype unless it is given another. */
  static from<X extends Source>(values: X, options?: Untyped): Vector<DTypeOfSource<X>>;
  static from<D extends DType>(values: Source, options: Typed<D>): Vector<D>;
  static from(values: Source, options?: Typed<DType>): Vector {
    return vectorOf(making.copyOf('Vector.from', values, options));
  }

  /** The arguments, as float64, int64, bool or complex128. */
  static of<V extends Value = number>(...values: V[]): Vector<DTypeOfValue<V>> {
    return vectorOf(making.copyOf('Vector.of', values, undefined));
  }

  /** `length` zeros, of float64 unless another dtype is given. */
  static zeros(length: number, options?: Untyped): Vector<'float64'>;
  static zeros<D extends DType>(length: number, options: Typed<D>): Vector<D>;
  static zeros(length: number, options?: Typed<DType>): Vector {
    return vectorOf(making.zeros('Vector.zeros', [length], options));
  }

  /** `length` times `value`. */
  static full<V extends Value>(length: number, value: V, options?: Untyped): Vector<DTypeOfValue<V>>;
  static full<D extends DType>(length: number, value: Storable<NoInfer<D>>, options: Typed<D>): Vector<D>;
  static full(length: number, value: Value, options?: Typed<DType>): Vector {
    return vectorOf(making.full('Vector.full', [length], value, options));
  }

  /** What `fn` gives for each index, in order. Without a dtype, the type of its first value decides. */
  static generate<V extends Value>(
    length: number,
    fn: (index: number) => V,
    options?: Untyped,
  ): Vector<DTypeOfValue<V>>;
  static generate<D extends DType>(
    length: number,
    fn: (index: number) => Storable<NoInfer<D>>,
    options: Typed<D>,
  ): Vector<D>;
  static generate(length: number, fn: unknown, options?: Typed<DType>): Vector {
    return vectorOf(making.generate('Vector.generate', length, fn, options));
  }

  /** `length` evenly spaced values from `start` to `stop`. */
  static linspace(
    start: number,
    stop: number,
    length: number,
    options?: Untyped & Spacing,
  ): Vector<'float64'>;
  static linspace<D extends DType>(
    start: number,
    stop: number,
    length: number,
    options: Typed<D, Spacing>,
  ): Vector<D>;
  static linspace(start: number, stop: number, length: number, options?: Typed<DType, Spacing>): Vector {
    return vectorOf(making.linspace('Vector.linspace', start, stop, length, options));
  }

  /**
   * `length` random values, uniform from 0 up to 1 unless stated. They are not cryptographically secure.
   * @example Vector.random(1000, { seed: 7, distribution: 'normal', std: 0.1 })
   */
  static random(length: number, options?: Untyped & Randomness): Vector<'float64'>;
  static random<D extends DType>(length: number, options: Typed<D, Randomness>): Vector<D>;
  static random(length: number, options?: Typed<DType, Randomness>): Vector {
    return vectorOf(making.random('Vector.random', length, options));
  }

  /** How many elements it can hold before it has to move. */
  get capacity(): number {
    return this.growth.capacity;
  }

  /** The most elements that it may ever hold, if there is such a limit. */
  get maxLength(): number | undefined {
    return this.growth.maxLength;
  }

  /** Raises the capacity to `capacity`, so that the elements do not move until there are more. */
  reserve(capacity: number): this {
    if (requireCount('reserve', 'capacity', capacity) > this.capacity)
      this.growth.reallocate('reserve', capacity);
    return this;
  }

  /** Lowers the capacity to the length. */
  shrinkToFit(): this {
    if (this.capacity !== this.length) this.growth.reallocate('shrinkToFit', this.length);
    return this;
  }

  /** Sets the length. New elements are `value`, or zero; with `{ preserve: false }` all are zero. */
  resize(length: number, value?: Storable<D>): this;
  resize(length: number, options?: Resizing): this;
  resize(length: number, given: Storable<D> | Resizing = 0): this {
    const caller = 'resize';
    const { growth } = this;
    const { storage } = growth;
    const isOptions = typeof given === 'object' && !isValue(given);
    const filler = convertValue(caller, isOptions ? 0 : given, storage.dtype);
    const old = storage.cols;
    const kept = isOptions && !preserves(given) ? 0 : old;
    if (requireCount(caller, 'length', length) <= old) growth.close(caller, length, old - length);
    else growth.open(caller, old, length - old);
    if (kept < length) making.fillWith(caller, select(caller, storage, range(kept, length)), filler);
    return this;
  }

  /** Removes every element, and keeps the capacity. */
  clear(): this {
    this.growth.setLength(0);
    return this;
  }

  /** Adds values at the end, in amortised constant time each, and returns the new length. */
  push(...values: Storable<D>[]): number {
    const { growth } = this;
    const { cols, memory } = growth.storage;
    const value = values[0];
    if (values.length === 1 && typeof value === 'number' && this.holdsNumbers && cols < memory.data.length) {
      memory.data[cols] = value;
      growth.setLength(cols + 1);
      return cols + 1;
    }
    return growth.push('push', values);
  }

  /** Removes the last element and returns it, or undefined if there is none. */
  pop(): Value<D> | undefined {
    const { storage } = this.growth;
    if (storage.cols === 0) return undefined;
    const value = elementOf<D>('pop', storage, storage.cols - 1);
    this.growth.setLength(storage.cols - 1);
    return value;
  }

  /** Adds the elements of any operand or iterable at the end. They may be this vector's own. */
  append(values: Source | Storable<D>): this {
    const source = this.incoming('append', values);
    return this.insertAt('append', this.length, source);
  }

  /** Adds a value, or the elements of any operand or iterable, before `index`. */
  insert(index: number, values: Source | Storable<D>): this {
    const source = this.incoming('insert', values);
    return this.insertAt('insert', requireIndex('insert', index, this.length + 1), source);
  }

  /** Removes `count` elements, or one, from `index` on. */
  erase(index: number, count = 1): this {
    if (!Number.isInteger(index) || index < 0) requireIndex('erase', index, this.length);
    requireWithin('erase', new Selection(index, 1, requireCount('erase', 'count', count)), this.length);
    this.growth.close('erase', index, count);
    return this;
  }

  /** Removes the first element that equals `value`, or with `{ all: true }` each. Returns how many it removed. */
  remove(value: Storable<D>, options?: Removal): number {
    if (!isValue(value))
      throw unexpected('ARGUMENT', 'remove', 'a value', value, 'For a predicate use removeWhere.');
    return this.removeMatches('remove', value, readRemoval('remove', options, false));
  }

  /** Removes each element that passes `test`, or with `{ all: false }` the first. Returns how many it removed. */
  removeWhere(test: ArrayOperand | ((value: Value<D>, index: number) => unknown), options?: Removal): number {
    const caller = 'removeWhere';
    return this.removeMatches(caller, requireCriterion(caller, test), readRemoval(caller, options, true));
  }

  /** @internal What `swap` does with two Vectors. */
  exchange(other: Vector): void {
    this.growth.swap('swap', other.growth);
  }

  /** `values` in this dtype, contiguous, and in memory that the insertion does not move. */
  private incoming(caller: string, values: unknown): Strided {
    const { dtype, memory } = this.growth.storage;
    const list = isValue(values) ? [values] : asList(caller, values);
    if (list !== undefined) return storageOfList(caller, list, dtype);
    const elements = materialize(caller, cast(caller, toVectorNode(caller, values), dtype));
    const source = readContiguous(caller, arrayNode(elements));
    const isOwn = source.memory === memory || overlaps(wholeOf(caller, memory.data, dtype), source);
    return isOwn ? evaluate(caller, arrayNode(source)) : source;
  }

  private insertAt(caller: string, index: number, source: Strided): this {
    this.growth.open(caller, index, source.cols);
    this.growth.write(index, source);
    return this;
  }

  private removeMatches(caller: string, criterion: unknown, all: boolean): number {
    const { growth, node } = this;
    if (!all) {
      const index = Number(evaluateScalar(caller, indexWhere(caller, node, 'first', criterion)));
      if (index >= 0) growth.close(caller, requireIndex(caller, index, this.length), 1);
      return Number(index >= 0);
    }
    const kept = evaluate(
      caller,
      filterNode(caller, node, applier(caller)('not', maskOf(caller, node, criterion))),
    );
    const removed = this.length - kept.cols;
    growth.write(0, kept);
    growth.setLength(kept.cols);
    return removed;
  }
}

function vectorOf<D extends DType>({ storage, options }: making.Made): Vector<D> {
  return new Vector(storage, options);
}

function readRemoval(caller: string, options: Removal | undefined, byDefault: boolean): boolean {
  return requireFlag(caller, 'all', requireOptions(caller, options, ['all']).all ?? byDefault);
}
