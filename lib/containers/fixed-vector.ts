import type { DType, Value } from '../core/dtype.ts';
import * as making from './making.ts';
import type { DTypeOfSource, DTypeOfValue, LengthOf, Source } from './operand-types.ts';
import type { ContainerOptions } from './options.ts';
import type { Randomness } from './random.ts';
import { Span } from './span.ts';

/**
 * A vector that owns its memory and never changes its length, which is part of its type. Expressions inherit the
 * length, and operands of unequal fixed lengths do not compile.
 * @example const up = FixedVector.of(0, 0, 1); // FixedVector<'float64', 3>
 */
export class FixedVector<D extends DType = DType, N extends number = number> extends Span<D, N> {
  /** A copy of any operand or iterable. The compiler knows the length of a literal and of a fixed operand. */
  static from<const X extends Source, D extends DType = DTypeOfSource<X>>(
    values: X,
    options?: D | ContainerOptions<D>,
  ): FixedVector<NoInfer<D>, LengthOf<X>> {
    return new FixedVector(making.copyOf('FixedVector.from', values, options).storage);
  }

  /** The arguments, as float64, int64, bool or complex128. */
  static of<Vs extends Value[]>(...values: Vs): FixedVector<DTypeOfValue<Vs[number]>, Vs['length']> {
    return new FixedVector(making.copyOf('FixedVector.of', values, undefined).storage);
  }

  /** `length` zeros, of float64 unless another dtype is given. */
  static zeros<N extends number, D extends DType = 'float64'>(
    length: N,
    options?: D | ContainerOptions<D>,
  ): FixedVector<NoInfer<D>, N> {
    return new FixedVector(making.zeros('FixedVector.zeros', length, options).storage);
  }

  /** `length` times `value`. */
  static full<N extends number, V extends Value, D extends DType = DTypeOfValue<V>>(
    length: N,
    value: V,
    options?: D | ContainerOptions<D>,
  ): FixedVector<NoInfer<D>, N> {
    return new FixedVector(making.full('FixedVector.full', length, value, options).storage);
  }

  /** What `fn` gives for each index, in order. Without a dtype, its first value decides. */
  static generate<N extends number, V extends Value, D extends DType = DTypeOfValue<V>>(
    length: N,
    fn: (index: number) => V,
    options?: D | ContainerOptions<D>,
  ): FixedVector<NoInfer<D>, N> {
    return new FixedVector(making.generate('FixedVector.generate', length, fn, options).storage);
  }

  /** `length` evenly spaced values from `start` to `stop`. */
  static linspace<N extends number, D extends DType = 'float64'>(
    start: number,
    stop: number,
    length: N,
    options?: D | (ContainerOptions<D> & making.Spacing),
  ): FixedVector<NoInfer<D>, N> {
    return new FixedVector(making.linspace('FixedVector.linspace', start, stop, length, options).storage);
  }

  /** `length` random values, as `Vector.random` draws them. */
  static random<N extends number, D extends DType = 'float64'>(
    length: N,
    options?: D | (ContainerOptions<D> & Randomness),
  ): FixedVector<NoInfer<D>, N> {
    return new FixedVector(making.random('FixedVector.random', length, options).storage);
  }
}
