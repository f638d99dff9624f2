import {
  type Cholesky,
  type Complex,
  cholesky,
  det,
  givens,
  inverse,
  type LU,
  lstsq,
  lu,
  Matrix,
  type MatrixOperand,
  matmul,
  type QR,
  qr,
  type Rotation,
  rotatePlane,
  solve,
  solveTriangular,
  transpose,
  Vector,
  type VectorOperand,
} from 'lanewise';
import { expectTypeOf, test } from 'vitest';

const A = Matrix.zeros(2, 2);
const single = Matrix.zeros(2, 2, 'float32');
const complex = Matrix.zeros(2, 2, 'complex64');
const whole = Matrix.zeros(2, 2, 'int32');
const floats = new Float32Array(2);

test('a solution has the rank of the right side, and the promoted dtype', () => {
  expectTypeOf(solve(A, [1, 2])).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(solve([[1]], [[1, 2]])).toEqualTypeOf<Matrix<'float64'>>();
  expectTypeOf(solve(single, floats)).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(solve(transpose(single), matmul(single, single))).toEqualTypeOf<Matrix<'float32'>>();
  expectTypeOf(lstsq(complex, A)).toEqualTypeOf<Matrix<'complex128'>>();
  expectTypeOf(lstsq(whole, new Int32Array(2))).toEqualTypeOf<Vector<'float64'>>();
  expectTypeOf(lu(single).solve(complex.row(0))).toEqualTypeOf<Vector<'complex64'>>();
  expectTypeOf(cholesky(single).solve(A)).toEqualTypeOf<Matrix<'float64'>>();
  expectTypeOf(qr(single).solve(floats)).toEqualTypeOf<Vector<'float32'>>();
  const fit = (a: MatrixOperand<'float64'>, b: VectorOperand<'float64'>): Vector<'float64'> => lstsq(a, b);
  expectTypeOf(fit).returns.toEqualTypeOf<Vector<'float64'>>();
});

test('factors have the dtype in which they are computed', () => {
  expectTypeOf(lu(whole)).toEqualTypeOf<LU<'float64'>>();
  expectTypeOf(cholesky(complex)).toEqualTypeOf<Cholesky<'complex64'>>();
  expectTypeOf(qr(single)).toEqualTypeOf<QR<'float32'>>();
  expectTypeOf(qr(single).Q).toEqualTypeOf<Matrix<'float32'>>();
  expectTypeOf(lu(A).pivots).toEqualTypeOf<Vector<'int32'>>();
  expectTypeOf(inverse(whole)).toEqualTypeOf<Matrix<'float64'>>();
  const anyOf: [LU, Cholesky, QR] = [lu(single), cholesky(A), qr(complex)];
  expectTypeOf(anyOf[0].det()).toEqualTypeOf<number | Complex>();
});

test('a determinant or a rotation is complex only if its input is', () => {
  expectTypeOf(det(whole)).toEqualTypeOf<number>();
  expectTypeOf(det(complex)).toEqualTypeOf<Complex>();
  expectTypeOf(lu(complex).det()).toEqualTypeOf<Complex>();
  expectTypeOf(cholesky(complex).det()).toEqualTypeOf<number>();
  expectTypeOf(givens(3, 4)).toEqualTypeOf<Rotation<number>>();
  expectTypeOf(givens(3, { re: 0, im: 4 })).toEqualTypeOf<Rotation<Complex>>();
});

test('a solve in place returns its target', () => {
  expectTypeOf(solveTriangular(A, floats, { inPlace: true })).toEqualTypeOf<typeof floats>();
  expectTypeOf(solveTriangular(A, floats, { triangle: 'lower' })).toEqualTypeOf<Vector<'float64'>>();
});

test('operands of the wrong kind do not compile', () => {
  // @ts-expect-error: a vector is not a matrix
  lu(Vector.zeros(2));
  // @ts-expect-error: a scalar is not a right side
  solve(A, 1);
  // @ts-expect-error: there is no such triangle
  solveTriangular(A, floats, { triangle: 'L' });
  // @ts-expect-error: a matrix is not a vector
  rotatePlane(A, A, 0, 1);
  // @ts-expect-error: a factor cannot be replaced
  lu(A).L = A;
});
