import {
  CompressedMatrix,
  FixedMatrix,
  FixedVector,
  type FloatDType,
  Matrix,
  type Span,
  type SparseVector,
  type StructuredMatrix,
  swap,
  Vector,
  type VectorExpression,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const m = Matrix.random(2, 2, { dtype: 'float32', seed: 1 });

test('swap takes any two targets of one dtype', () => {
  expectTypeOf(m.row(0).swap(m.row(1))).toEqualTypeOf<Span<'float32'>>();
  swap(new Float32Array(2), CompressedMatrix.from(m).column(0));
  const generic = <D extends FloatDType>(a: Vector<D>, b: Vector<D>): Vector<D> => a.swap(b);
  expectTypeOf(generic).toBeFunction();
  // @ts-expect-error
  m.row(0).swap(new Float64Array(2));
  // @ts-expect-error
  FixedVector.of(1, 2).swap(FixedVector.of(1));
  // @ts-expect-error
  m.swap(m.mul(2));
});

test('members keep dtypes and fixed extents', () => {
  expectTypeOf(FixedVector.of(1, 2).span()).toEqualTypeOf<Span<'float64', 2>>();
  expectTypeOf(FixedMatrix.full(2, 3, 1n)).toEqualTypeOf<FixedMatrix<'int64', 2, 3>>();
  expectTypeOf(FixedMatrix.random(2, 3)).toEqualTypeOf<FixedMatrix<'float64', 2, 3>>();
  expectTypeOf(m.asSymmetric()).toEqualTypeOf<StructuredMatrix<'float32'>>();
  expectTypeOf(m.toArray(String)).toEqualTypeOf<string[][]>();
  expectTypeOf([...CompressedMatrix.from(m)]).toEqualTypeOf<SparseVector<'float32'>[]>();
  Vector.zeros(1).resize(2, { preserve: false }).resize(3, 1);
});

test('counts and tests along an axis are vectors', () => {
  expectTypeOf([m.count({ axis: 0 }), m.argmaxAbs({ axis: 1 })]).toEqualTypeOf<
    VectorExpression<'float64'>[]
  >();
  expectTypeOf(m.some((value) => value > 0, { axis: 0 })).toEqualTypeOf<VectorExpression<'bool'>>();
  expectTypeOf(m.every((value) => value > 0)).toEqualTypeOf<boolean>();
});

test('only functions make containers and selections', () => {
  // @ts-expect-error
  new Vector();
  // @ts-expect-error
  new Matrix(2, 2);
  // @ts-expect-error
  m.row(0).view({ start: 0, step: 1, count: 1 });
});
