import type { DType, Value } from '../core/dtype.ts';
import type { Spacing } from './making.ts';
import * as making from './making.ts';
import type { DTypeOfSource, DTypeOfValue, LengthOf, Source } from './operand-types.ts';
import type { Typed, Untyped } from './options.ts';
import type { Randomness } from './random.ts';
import { Span, type Storable } from './span.ts';

/**
 * A vector that owns its memory and never changes its length, which is part of its type. Expressions inherit the
 * length, and operands of unequal fixed lengths do not compile.
 * @example const up = FixedVector.of(0, 0, 1); // FixedVector<'float64', 3>
 */
export class FixedVector<D extends DType = DType, N extends number = number> extends Span<D, N> {
  /** A copy of any operand or iterable. The compiler knows the length of a literal and of a fixed operand. */
  static from<const X extends Source>(
    values: X,
    options?: Untyped,
  ): FixedVector<DTypeOfSource<X>, LengthOf<X>>;
  static from<const X extends Source, D extends DType>(
    values: X,
    options: Typed<D>,
  ): FixedVector<D, LengthOf<X>>;
  static from(values: Source, options?: Typed<DType>): FixedVector {
    return new FixedVector(making.copyOf('FixedVector.from', values, options).storage);
  }

  /** The arguments, as float64, int64, bool or complex128. */
  static of<Vs extends Value[]>(...values: Vs): FixedVector<DTypeOfValue<Vs[number]>, Vs['length']> {
    return new FixedVector(making.copyOf('FixedVector.of', values, undefined).storage);
  }

  /** `length` zeros, of float64 unless another dtype is given. */
  static zeros<N extends number>(length: N, options?: Untyped): FixedVector<'float64', N>;
  static zeros<N extends number, D extends DType>(length: N, options: Typed<D>): FixedVector<D, N>;
  static zeros(length: number, options?: Typed<DType>): FixedVector {
    return new FixedVector(making.zeros('FixedVector.zeros', [length], options).storage);
  }

  /** `length` times `value`. */
  static full<N extends number, V extends Value>(
    length: N,
    value: V,
    options?: Untyped,
  ): FixedVector<DTypeOfValue<V>, N>;
  static full<N extends number, D extends DType>(
    length: N,
    value: Storable<NoInfer<D>>,
    options: Typed<D>,
  ): FixedVector<D, N>;
  static full(length: number, value: Value, options?: Typed<DType>): FixedVector {
    return new FixedVector(making.full('FixedVector.full', [length], value, options).storage);
  }

  /** What `fn` gives for each index, in order. Without a dtype, the type of its first value decides. */
  static generate<N extends number, V extends Value>(
    length: N,
    fn: (index: number) => V,
    options?: Untyped,
  ): FixedVector<DTypeOfValue<V>, N>;
  static generate<N extends number, D extends DType>(
    length: N,
    fn: (index: number) => Storable<NoInfer<D>>,
    options: Typed<D>,
  ): FixedVector<D, N>;
  static generate(length: number, fn: unknown, options?: Typed<DType>): FixedVector {
    return new FixedVector(making.generate('FixedVector.generate', length, fn, options).storage);
  }

  /** `length` evenly spaced values from `start` to `stop`. */
  static linspace<N extends number>(
    start: number,
    stop: number,
    length: N,
    options?: Untyped & Spacing,
  ): FixedVector<'float64', N>;
  static linspace<N extends number, D extends DType>(
    start: number,
    stop: number,
    length: N,
    options: Typed<D, Spacing>,
  ): FixedVector<D, N>;
  static linspace(start: number, stop: number, length: number, options?: Typed<DType, Spacing>): FixedVector {
    return new FixedVector(making.linspace('FixedVector.linspace', start, stop, length, options).storage);
  }

  /** `length` random values, as `Vector.random` draws them. */
  static random<N extends number>(length: N, options?: Untyped & Randomness): FixedVector<'float64', N>;
  static random<N extends number, D extends DType>(
    length: N,
    options: Typed<D, Randomness>,
  ): FixedVector<D, N>;
  static random(length: number, options?: Typed<DType, Randomness>): FixedVector {
    return new FixedVector(making.random('FixedVector.random', length, options).storage);
  }
}
