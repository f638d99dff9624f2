import {
  CompressedMatrix,
  CompressedVector,
  type Matrix,
  matmul,
  type SparseMatrix,
  type StoredMatrix,
  TriangularMatrix,
  type Vector,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const S = CompressedMatrix.zeros(3, 3);
const v = CompressedVector.zeros(3, 'float32');
const x = new Float64Array(3);

test('a formula that is sure to keep its zeros evaluates to a compressed container', () => {
  expectTypeOf(S.add(S.transpose()).mul(2).abs().eval()).toEqualTypeOf<CompressedMatrix<'float64'>>();
  expectTypeOf(matmul(S, S).row(1).eval()).toEqualTypeOf<CompressedVector<'float64'>>();
  expectTypeOf(v.div(3).eval()).toEqualTypeOf<CompressedVector<'float32'>>();
  expectTypeOf(S.transpose()).toEqualTypeOf<SparseMatrix<'float64'>>();
});

test('any other formula over packed or sparse operands may evaluate to either kind', () => {
  expectTypeOf(v.pow(2).eval()).toEqualTypeOf<CompressedVector<'float32'> | Vector<'float32'>>();
  expectTypeOf(TriangularMatrix.zeros(3).mul(2).eval()).toEqualTypeOf<
    Matrix<'float64'> | StoredMatrix<'float64'>
  >();
});

test('a product with a dense operand, and a reduction along an axis, are dense', () => {
  expectTypeOf(matmul(S, x).eval()).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(S.mul(2).sum({ axis: 0 }).eval()).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(S.mul(2).sum()).toEqualTypeOf<number>();
});
