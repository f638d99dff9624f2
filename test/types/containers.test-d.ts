import {
  add,
  assign,
  type Complex,
  FixedVector,
  fill,
  type ReadonlySpan,
  range,
  type Span,
  sort,
  span,
  take,
  Vector,
  type VectorExpression,
  where,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const three = FixedVector.of(1, 2, 3);
const four = FixedVector.zeros(4, 'float32');
const loose = Vector.zeros(3);

test('makers infer the dtype', () => {
  expectTypeOf(Vector.from([1, 2])).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(Vector.from([])).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(Vector.from([true, false])).toEqualTypeOf<Vector<'bool'>>();
  expectTypeOf(Vector.from(new Set([1n]))).toEqualTypeOf<Vector<'int64'>>();
  expectTypeOf(Vector.from(new Int16Array(1))).toEqualTypeOf<Vector<'int16'>>();
  expectTypeOf(Vector.from(four.mul(2))).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(Vector.from([1], { dtype: 'uint8', shared: true })).toEqualTypeOf<Vector<'uint8'>>();
  expectTypeOf(Vector.from([1], { maxLength: 4 })).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(Vector.of(1, 2)).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(Vector.of({ re: 1, im: 0 })).toEqualTypeOf<Vector<'complex128'>>();
  expectTypeOf(Vector.full(2, 1, 'int8')).toEqualTypeOf<Vector<'int8'>>();
  expectTypeOf(Vector.generate(2, (i) => i > 0)).toEqualTypeOf<Vector<'bool'>>();
  expectTypeOf(Vector.linspace(0, 1, 2, { endpoint: false })).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(Vector.random(2, { dtype: 'float32', distribution: 'normal', std: 2 })).toEqualTypeOf<
    Vector<'float32'>
  >();
  // @ts-expect-error the variable's type does not choose the dtype
  const _wrong: Vector<'int8'> = Vector.zeros(1);
});

test('elements have the JavaScript type of their dtype', () => {
  expectTypeOf(Vector.of(1n).pop()).toEqualTypeOf<bigint | undefined>();
  expectTypeOf(loose.gt(0).toArray()).toEqualTypeOf<boolean[]>();
  expectTypeOf(loose.toArray(String)).toEqualTypeOf<string[]>();
  expectTypeOf(loose.at(-1)).toEqualTypeOf<number | undefined>();
  expectTypeOf(loose.complex(1).find((z) => z.re > 0)).toEqualTypeOf<Complex | undefined>();
  expectTypeOf([
    loose.indexOf(1),
    loose.count(),
    loose.findIndex(loose.gt(0)),
    loose.count((x) => x > 0),
  ]).toEqualTypeOf<number[]>();
  expectTypeOf([
    loose.includes(1),
    loose.every(),
    loose.some((x) => x > 0),
    loose.allClose(three),
  ]).toEqualTypeOf<boolean[]>();
  expectTypeOf(four.data).toEqualTypeOf<Float32Array>();
  expectTypeOf(loose.fill(1).reverse().sort().append([1])).toEqualTypeOf<Vector<'float64'>>();
  // @ts-expect-error a complex value does not go into a real dtype
  loose.push({ re: 1, im: 1 });
  // @ts-expect-error
  loose.swap(Vector.of(1n));
});

test('a fixed length is inferred and inherited', () => {
  expectTypeOf(three).toEqualTypeOf<FixedVector<'float64', 3>>();
  expectTypeOf(FixedVector.from([1, 2], 'int8')).toEqualTypeOf<FixedVector<'int8', 2>>();
  expectTypeOf(FixedVector.from(four.abs())).toEqualTypeOf<FixedVector<'float32', 4>>();
  expectTypeOf(FixedVector.linspace(0, 1, 5).length).toEqualTypeOf<5>();
  expectTypeOf(three.mul(2).add(three)).toEqualTypeOf<VectorExpression<'float64', 3>>();
  expectTypeOf(add(loose, three).length).toEqualTypeOf<3>();
  expectTypeOf(
    three
      .add([1, 2, 3])
      .cumsum()
      .map((x) => x, 'int8'),
  ).toEqualTypeOf<VectorExpression<'int8', 3>>();
  expectTypeOf(take(loose, four).length).toEqualTypeOf<4>();
  expectTypeOf(span(three)).toEqualTypeOf<Span<'float64', 3>>();
  expectTypeOf(span(three.asReadonly())).toEqualTypeOf<ReadonlySpan<'float64', 3>>();
  expectTypeOf(three.filter(three.gt(1)).length).toEqualTypeOf<number>();
  expectTypeOf(three.view(range(0, 2)).length).toEqualTypeOf<number>();
});

test('eval keeps a fixed length, and then offers no way to change it', () => {
  expectTypeOf(loose.neg().eval()).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(three.neg().eval()).toExtend<FixedVector<'float64', 3>>();
  expectTypeOf(three.clone()).toExtend<FixedVector<'float64', 3>>();
  expectTypeOf(three.neg().eval()).not.toHaveProperty('push');
  expectTypeOf(three).not.toHaveProperty('resize');
  expectTypeOf(loose).not.toExtend<FixedVector<'float64', 3>>();
});

test('unequal fixed lengths do not compile', () => {
  // @ts-expect-error
  three.add(four);
  // @ts-expect-error
  add(three.mul(2), span(four).abs());
  // @ts-expect-error
  three.add(loose).eval().dot(four);
  // @ts-expect-error
  assign(three, four);
  // @ts-expect-error
  three.mulAssign(four);
  // @ts-expect-error
  where(three.gt(0), 1, four);
  // @ts-expect-error
  loose.clamp(three, four);
  // @ts-expect-error
  loose.fromUnit(three, four);
  // @ts-expect-error
  three.filter(four.gt(0));
  // @ts-expect-error
  three.count(four.gt(0));
});

test('nothing writes through a ReadonlySpan or an expression', () => {
  const readOnly = loose.asReadonly();
  // @ts-expect-error
  readOnly.set(0, 1);
  // @ts-expect-error
  readOnly.view(range(0, 1)).set(0, 1);
  // @ts-expect-error
  span(readOnly).set(0, 1);
  // @ts-expect-error
  readOnly.data[0] = 1;
  // @ts-expect-error
  readOnly.data.fill(1);
  // @ts-expect-error
  assign(readOnly, 1);
  // @ts-expect-error
  readOnly.addAssign(1);
  // @ts-expect-error
  readOnly.fill(1);
  // @ts-expect-error
  readOnly.reverse();
  // @ts-expect-error
  sort(readOnly);
  // @ts-expect-error
  fill(loose.mul(2), 1);
  // @ts-expect-error
  fill([1] as readonly number[], 1);
  expectTypeOf(readOnly).not.toExtend<Span>();
  expectTypeOf(loose).toExtend<ReadonlySpan<'float64'>>();
});
