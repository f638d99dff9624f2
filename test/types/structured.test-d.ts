import {
  asBanded,
  asSymmetric,
  assign,
  BandedMatrix,
  clone,
  HermitianMatrix,
  Matrix,
  matmul,
  type StructuredMatrix,
  SymmetricMatrix,
  solve,
  TriangularMatrix,
  type Vector,
} from 'lanewise';
import { expectTypeOf, it } from 'vitest';

it('the makers give the dtype of their source, or the one that is named', () => {
  expectTypeOf(SymmetricMatrix.from([[1]])).toEqualTypeOf<SymmetricMatrix<'float64'>>();
  expectTypeOf(TriangularMatrix.from(Matrix.zeros(1, 1, 'int8'), { strict: true })).toEqualTypeOf<
    TriangularMatrix<'int8'>
  >();
  expectTypeOf(HermitianMatrix.zeros(2)).toEqualTypeOf<HermitianMatrix<'complex128'>>();
  expectTypeOf(BandedMatrix.zeros(2, 2, { lower: 1, dtype: 'float32' }).data).toEqualTypeOf<Float32Array>();
  expectTypeOf(BandedMatrix.wrap(new Int16Array(4), 2, 2, { upper: 1 })).toEqualTypeOf<
    BandedMatrix<'int16'>
  >();
  expectTypeOf(HermitianMatrix.wrap(new Float32Array(2), 1, { dtype: 'complex64' })).toEqualTypeOf<
    HermitianMatrix<'complex64'>
  >();
});

it('adaptors, copies, products and solves keep the dtype', () => {
  const band = BandedMatrix.zeros(2, 2, 'float32');
  expectTypeOf(asSymmetric(Matrix.zeros(2, 2, 'float32'))).toEqualTypeOf<StructuredMatrix<'float32'>>();
  expectTypeOf(asSymmetric(band)).toEqualTypeOf<StructuredMatrix<'float32'>>();
  expectTypeOf(clone(band)).toEqualTypeOf<BandedMatrix<'float32'>>();
  expectTypeOf(assign(band, band.mul(2))).toEqualTypeOf<BandedMatrix<'float32'>>();
  expectTypeOf(matmul(band, new Float32Array(2)).eval()).toEqualTypeOf<Vector<'float32'>>();
  expectTypeOf(solve(band, new Float32Array(2))).toEqualTypeOf<Vector<'float32'>>();
});

it("another kind's options and partners are refused", () => {
  // @ts-expect-error
  SymmetricMatrix.zeros(2, { unitDiagonal: true });
  // @ts-expect-error
  asBanded(Matrix.zeros(2, 2), { triangle: 'lower' });
  // @ts-expect-error
  asSymmetric(Matrix.zeros(2, 2).mul(2));
  // @ts-expect-error
  TriangularMatrix.wrap(new Float64Array(1), 1, { shared: true });
  // @ts-expect-error
  BandedMatrix.zeros(2, 2).swap(SymmetricMatrix.zeros(2, 'float32'));
});
