import {
  bicgstab,
  type Complex,
  CompressedMatrix,
  CompressedVector,
  CoordinateMatrix,
  CoordinateVector,
  cg,
  gmres,
  type IterativeResult,
  jacobi,
  MappedMatrix,
  MappedVector,
  Matrix,
  matmul,
  SortedMap,
  type Vector,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const singles = new Float32Array(2);
const A = CompressedMatrix.zeros(2, 2, 'float32');

test('a sparse container has the dtype of its source, or the one that it is given', () => {
  expectTypeOf(CompressedMatrix.zeros(2, 2, { order: 'column-major' })).toEqualTypeOf<
    CompressedMatrix<'float64'>
  >();
  expectTypeOf(CompressedMatrix.from(Matrix.zeros(2, 2, 'int8'))).toEqualTypeOf<CompressedMatrix<'int8'>>();
  expectTypeOf(CompressedMatrix.fromArrays(1, 2, [0n, 2n], [0, 1], singles)).toEqualTypeOf<
    CompressedMatrix<'float32'>
  >();
  expectTypeOf(CoordinateMatrix.fromTriplets(1, 1, [1], [1], [1n], { indexBase: 1 })).toEqualTypeOf<
    CoordinateMatrix<'int64'>
  >();
  expectTypeOf(MappedMatrix.from(A, { map: SortedMap })).toEqualTypeOf<MappedMatrix<'float32'>>();
  expectTypeOf(MappedVector.zeros(2, { map: Map, dtype: 'bool' })).toEqualTypeOf<MappedVector<'bool'>>();
  expectTypeOf(CompressedVector.from(A.row(0))).toEqualTypeOf<CompressedVector<'float32'>>();
  expectTypeOf(CoordinateVector.zeros(2, 'complex64').get(0)).toEqualTypeOf<Complex>();
  expectTypeOf(A.toArrays().values).toEqualTypeOf<Float32Array>();
  expectTypeOf(new SortedMap([[1, 'a']]).get(1)).toEqualTypeOf<string | undefined>();
});

test('what a sparse container would refuse does not compile', () => {
  // @ts-expect-error: the index base is 0 or 1
  CompressedVector.fromArrays(2, [0], [1], { indexBase: 2 });
  // @ts-expect-error: only a mapped container has a map
  CompressedMatrix.zeros(2, 2, { map: Map });
  // @ts-expect-error: the dtypes differ
  A.swap(MappedMatrix.zeros(2, 2));
  // @ts-expect-error: a complex value in a real matrix
  CoordinateMatrix.zeros(2, 2).append(0, 0, { re: 1, im: 1 });
});

test('an iterative solver works in the dtype to which A and b promote', () => {
  expectTypeOf(cg(A, singles, { preconditioner: jacobi(A) })).toEqualTypeOf<IterativeResult<'float32'>>();
  expectTypeOf(bicgstab(A, [1, 2]).x).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(gmres(A, [{ re: 1, im: 0 }], { restart: 5 }).x).toEqualTypeOf<Vector<'complex128'>>();
  expectTypeOf(jacobi([[1n]])).toEqualTypeOf<CompressedMatrix<'float64'>>();
  // @ts-expect-error: only gmres restarts
  cg(A, singles, { restart: 5 });
});

test('a function is given vectors of that dtype', () => {
  const { x } = cg((v) => matmul(A, v), singles, {
    preconditioner: (r) => {
      expectTypeOf(r).toEqualTypeOf<Vector<'float32'>>();
      return r.data;
    },
  });
  expectTypeOf(x).toEqualTypeOf<Vector<'float32'>>();
});
