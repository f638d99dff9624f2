import {
  abs,
  add,
  assign,
  chain,
  compile,
  type DType,
  dot,
  FixedVector,
  type FloatDType,
  log,
  magToDb,
  mul,
  pipe,
  type ReadonlySpan,
  type RealDType,
  type Span,
  span,
  sqrt,
  sub,
  sum,
  type TypedArray,
  type Value,
  Vector,
  type VectorExpression,
  type VectorOperand,
  where,
  withBackend,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const samples = new Float32Array(4);

test('formulas read alike as methods and as functions', () => {
  const x = span(samples);
  expectTypeOf(x.sub(3).abs().log().eval()).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(assign(samples, log(abs(sub(samples, 3))))).toEqualTypeOf(samples);
  expectTypeOf(withBackend('js', () => x.rms())).toEqualTypeOf<number>();
  expectTypeOf(span(x.eval().data)).toEqualTypeOf(x);
});

test('every kind of array is an operand', () => {
  const list: readonly number[] = [1, 2];
  const shared = new Float64Array(new SharedArrayBuffer(16));
  expectTypeOf(span(Buffer.alloc(2))).toEqualTypeOf<Span<'uint8'>>();
  expectTypeOf(assign(Buffer.alloc(2), add(Buffer.alloc(2), 1n))).toExtend<Buffer>();
  expectTypeOf(add(list, [1, 2] as const).dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(assign(shared, mul(shared, list))).toEqualTypeOf(shared);
  expectTypeOf(abs(new Uint8ClampedArray(1)).dtype).toEqualTypeOf<'uint8'>();
  expectTypeOf(sum([1n])).toEqualTypeOf<bigint>();
  expectTypeOf(where([true], list, 0).dtype).toEqualTypeOf<'float64'>();
});

test('kernels infer their result from their arguments', () => {
  const mix = compile((a, b, gain) => a.mul(gain).add(b));
  expectTypeOf(mix(samples, samples, 0.5)).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(mix(samples, [1], 0.5)).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(mix.into(samples, samples, samples, 0.5)).toEqualTypeOf(samples);
  expectTypeOf(compile((a, b) => a.sub(b).rms())(samples, samples)).toEqualTypeOf<number>();
  expectTypeOf(compile((a) => a.sum())(samples)).toEqualTypeOf<number>();
  expectTypeOf(compile((a) => a.sub(a.mean()).div(a.std()))(samples)).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(compile((a) => where(a.gt(0), a, 0))(samples)).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(compile((a) => a.gt(0))(samples)).toEqualTypeOf<Vector<'bool'>>();
  expectTypeOf(compile((a) => a.cast('int16'))(samples)).toEqualTypeOf<Vector<'int16'>>();
  expectTypeOf(compile((a, value) => a.includes(value))(samples, 1)).toEqualTypeOf<boolean>();
  expectTypeOf(
    compile((a) =>
      a
        .filter(a.gt(0))
        .map((v) => v + 1)
        .cumsum(),
    )(samples),
  ).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(compile((a, indices) => a.take(indices))(samples, new Int32Array(1)).dtype).toExtend<
    'float32' | 'float64'
  >();
  // @ts-expect-error a reduction has no value inside compile
  compile((a) => a.mul(a.sum() * 2));
  // @ts-expect-error
  mix.into(span(samples).asReadonly(), samples, samples, 1);
});

test('chain and pipe carry the types through', () => {
  expectTypeOf(pipe(samples, abs, (x) => x.mul(2), magToDb).eval()).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(span(samples).pipe(sqrt, sum)).toEqualTypeOf<number>();
  expectTypeOf(chain(abs, sqrt)(samples).eval()).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(chain(abs, magToDb)(samples).eval()).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(
    chain(
      (x: Float32Array) => abs(x),
      (x) => x.gt(1),
      sum,
    ),
  ).toEqualTypeOf<(x: Float32Array) => number>();
  // @ts-expect-error a number has no elements
  pipe(samples, sum, sum);
});

test('functions can be generic in dtype and length', () => {
  function centre<D extends FloatDType>(x: Span<D>): Span<D> {
    return x.subAssign(x.mean()).mulAssign(x.abs().add(1).sqrt());
  }
  function blend<D extends FloatDType>(a: ReadonlySpan<D>, b: ReadonlySpan<D>): Vector<D> {
    return a.mul(0.5).add(b).cast(a.dtype).eval();
  }
  function energy<D extends FloatDType>(x: VectorExpression<D>): number {
    return x.square().sum() + x.dot(x) + x.max();
  }
  function last<D extends DType>(x: Vector<D>): Value<D> {
    const copy: Vector<D> = x.clone();
    copy.push(x.get(0));
    return copy.reverse().get(copy.indexOf(x.get(0)));
  }
  function sorted<D extends RealDType>(x: ReadonlySpan<D>): Vector<D> {
    return Vector.from(x).sort();
  }
  function midpoint<N extends number>(
    a: FixedVector<'float64', N>,
    b: FixedVector<'float64', N>,
  ): FixedVector<'float64', N> {
    return a.add(b).div(2).eval();
  }
  function scale<A extends Float32Array | Float64Array>(x: A, gain: number): A {
    return assign(x, mul(x, gain));
  }
  const peak = (x: VectorOperand<FloatDType>): number => abs(x).max() + dot(x, x);
  const level = (x: TypedArray | Vector): number => abs(x).rms();

  const x = Vector.from(samples);
  expectTypeOf(centre(x)).toEqualTypeOf<Span<'float32'>>();
  expectTypeOf([blend(x, x), sorted(x)]).toEqualTypeOf<Vector<'float32'>[]>();
  expectTypeOf([energy(x), last(x), peak(x), level(x)]).toEqualTypeOf<number[]>();
  expectTypeOf(midpoint(FixedVector.of(1, 2), FixedVector.of(3, 4)).length).toEqualTypeOf<2>();
  expectTypeOf(scale(samples, 2)).toEqualTypeOf(samples);
});
