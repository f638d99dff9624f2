import { add, type Complex, type DType, type Span, span, where } from 'lanewise';
import { expectTypeOf, test } from 'vitest';

declare function of<D extends DType>(dtype: D): Span<D>;
declare const z: Complex;

type B = 'bool';
type I8 = 'int8';
type I16 = 'int16';
type I32 = 'int32';
type I64 = 'int64';
type U8 = 'uint8';
type U16 = 'uint16';
type U32 = 'uint32';
type U64 = 'uint64';
type F32 = 'float32';
type F64 = 'float64';
type C64 = 'complex64';
type C128 = 'complex128';

type Added<A extends DType, B extends DType> = ReturnType<typeof add<Span<A>, Span<B>>>['dtype'];
type Order = [B, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64, C64, C128];
type Row<A extends DType, Bs = Order> = { [K in keyof Bs]: Added<A, Bs[K] & DType> };

// Each row is numpy.result_type for one dtype beside each in turn.
test('two arrays promote as in NumPy', () => {
  expectTypeOf<Row<B>>().toEqualTypeOf<[B, I8, I16, I32, I64, U8, U16, U32, U64, F32, F64, C64, C128]>();
  expectTypeOf<Row<I8>>().toEqualTypeOf<[I8, I8, I16, I32, I64, I16, I32, I64, F64, F32, F64, C64, C128]>();
  expectTypeOf<Row<I16>>().toEqualTypeOf<
    [I16, I16, I16, I32, I64, I16, I32, I64, F64, F32, F64, C64, C128]
  >();
  expectTypeOf<Row<I32>>().toEqualTypeOf<
    [I32, I32, I32, I32, I64, I32, I32, I64, F64, F64, F64, C128, C128]
  >();
  expectTypeOf<Row<I64>>().toEqualTypeOf<
    [I64, I64, I64, I64, I64, I64, I64, I64, F64, F64, F64, C128, C128]
  >();
  expectTypeOf<Row<U8>>().toEqualTypeOf<[U8, I16, I16, I32, I64, U8, U16, U32, U64, F32, F64, C64, C128]>();
  expectTypeOf<Row<U16>>().toEqualTypeOf<
    [U16, I32, I32, I32, I64, U16, U16, U32, U64, F32, F64, C64, C128]
  >();
  expectTypeOf<Row<U32>>().toEqualTypeOf<
    [U32, I64, I64, I64, I64, U32, U32, U32, U64, F64, F64, C128, C128]
  >();
  expectTypeOf<Row<U64>>().toEqualTypeOf<
    [U64, F64, F64, F64, F64, U64, U64, U64, U64, F64, F64, C128, C128]
  >();
  expectTypeOf<Row<F32>>().toEqualTypeOf<
    [F32, F32, F32, F64, F64, F32, F32, F64, F64, F32, F64, C64, C128]
  >();
  expectTypeOf<Row<F64>>().toEqualTypeOf<
    [F64, F64, F64, F64, F64, F64, F64, F64, F64, F64, F64, C128, C128]
  >();
  expectTypeOf<Row<C64>>().toEqualTypeOf<
    [C64, C64, C64, C128, C128, C64, C64, C128, C128, C64, C128, C64, C128]
  >();
  expectTypeOf<Row<C128>>().toEqualTypeOf<
    [C128, C128, C128, C128, C128, C128, C128, C128, C128, C128, C128, C128, C128]
  >();
});

test('a scalar takes the width of the array beside it', () => {
  expectTypeOf(of('float32').mul(2).dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(add(2, of('float32')).dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(of('int16').mul(2).dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(of('int16').mul(2n).dtype).toEqualTypeOf<'int16'>();
  expectTypeOf(of('bool').add(2n).dtype).toEqualTypeOf<'int64'>();
  expectTypeOf(of('uint8').add(true).dtype).toEqualTypeOf<'uint8'>();
  expectTypeOf(of('float32').mul(z).dtype).toEqualTypeOf<'complex64'>();
  expectTypeOf(of('int8').mul(z).dtype).toEqualTypeOf<'complex128'>();
  expectTypeOf(of('float32').clamp(0, 1).dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(where(of('bool'), 1, 0).dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(where(of('bool'), 1n, 0n).dtype).toEqualTypeOf<'int64'>();
  expectTypeOf(where(of('bool'), 0, of('float32')).dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(add(1, 2)).toEqualTypeOf<number>();
});

test('each kind of operation has its own result', () => {
  expectTypeOf(of('int32').div(of('int32')).dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(of('uint8').sqrt().dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(of('float32').magToDb().dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(of('int16').remap(0, 1, 2, 3).dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(of('uint8').bitAnd(15).shiftLeft(1).dtype).toEqualTypeOf<'uint8'>();
  expectTypeOf(of('float32').lt(1).and(of('int8')).dtype).toEqualTypeOf<'bool'>();
  expectTypeOf(of('complex64').abs().dtype).toEqualTypeOf<'float32'>();
  expectTypeOf(of('complex128').angle().dtype).toEqualTypeOf<'float64'>();
  expectTypeOf(of('float32').complex(0).dtype).toEqualTypeOf<'complex64'>();
  expectTypeOf(of('float64').cast('int8').dtype).toEqualTypeOf<'int8'>();
  expectTypeOf(of('uint8').cumsum().dtype).toEqualTypeOf<'uint64'>();
  expectTypeOf(of('bool').cumsum().dtype).toEqualTypeOf<'int64'>();
  expectTypeOf(of('complex64').cumsum().dtype).toEqualTypeOf<'complex64'>();
  expectTypeOf(span(new Float32Array(2), 'complex64').dtype).toEqualTypeOf<'complex64'>();
});

test('a reduction gives the JavaScript value of its dtype', () => {
  expectTypeOf(of('int32').sum()).toEqualTypeOf<number>();
  expectTypeOf(of('bool').sum()).toEqualTypeOf<number>();
  expectTypeOf(of('int64').sum()).toEqualTypeOf<bigint>();
  expectTypeOf(of('int64').mean()).toEqualTypeOf<number>();
  expectTypeOf(of('uint64').maxAbs()).toEqualTypeOf<bigint>();
  expectTypeOf(of('bool').max()).toEqualTypeOf<boolean>();
  expectTypeOf(of('complex64').dot(of('float32'))).toEqualTypeOf<Complex>();
  expectTypeOf(of('complex64').rms()).toEqualTypeOf<number>();
});

test('what has no meaning for a dtype does not compile', () => {
  const c = of('complex128');
  // @ts-expect-error complex values have no order
  c.lt(c);
  // @ts-expect-error
  of('float64').gt(z);
  // @ts-expect-error
  of('float64').mul(z).maximum(0);
  // @ts-expect-error
  c.max();
  // @ts-expect-error
  c.argmin();
  // @ts-expect-error
  c.clamp(0, 1);
  // @ts-expect-error
  c.sort();
  // @ts-expect-error
  c.isSorted();
  // @ts-expect-error
  c.lowerBound(1);
  // @ts-expect-error floats have no bits
  of('float64').bitAnd(1);
  // @ts-expect-error a mask is for filter
  c.take(of('bool'));
  // @ts-expect-error the pairwise one is maximum
  of('float64').max(0);
  expectTypeOf(c.sort((a, b) => a.re - b.re).eq(z).dtype).toEqualTypeOf<'bool'>();
});
