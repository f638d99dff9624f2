import * as lw from 'lanewise';
import { describe, expectTypeOf, it } from 'vitest';

const { FixedMatrix, FixedVector, Matrix, matmul } = lw;
const single = Matrix.wrap(new Float32Array(6), 2, 3);
const wide = FixedMatrix.from([
  [1, 2, 3],
  [4, 5, 6],
]);

describe('the static type of a matrix', () => {
  it('has the dtype of its source', () => {
    expectTypeOf(single).toEqualTypeOf<lw.Matrix<'float32'>>();
    expectTypeOf(Matrix.from([[1n]])).toEqualTypeOf<lw.Matrix<'int64'>>();
    expectTypeOf(Matrix.from([new Int8Array(1)])).toEqualTypeOf<lw.Matrix<'int8'>>();
    expectTypeOf(
      Matrix.zeros(1, 1, { dtype: 'complex64', order: 'column-major' }).get(0, 0),
    ).toEqualTypeOf<lw.Complex>();
    expectTypeOf(wide).toEqualTypeOf<lw.FixedMatrix<'float64', 2, 3>>();
  });

  it('passes through formulas, views and products', () => {
    expectTypeOf(single.mul(2).exp().eval()).toEqualTypeOf<lw.Matrix<'float32'>>();
    expectTypeOf(lw.add([[1]], 1).eval()).toEqualTypeOf<lw.Matrix<'float64'>>();
    expectTypeOf(single.transpose()).toEqualTypeOf<lw.MatrixSpan<'float32'>>();
    expectTypeOf(matmul(single, new Float64Array(3)).eval()).toEqualTypeOf<lw.Vector<'float64'>>();
    expectTypeOf(matmul(wide, wide.transpose())).toEqualTypeOf<lw.MatrixExpression<'float64', 2, 2>>();
    expectTypeOf(wide.matmul(FixedVector.of(1, 2, 3)).length).toEqualTypeOf<2>();
    expectTypeOf(matmul(wide.row(0), [1, 2, 3])).toEqualTypeOf<number>();
    expectTypeOf(lw.outer(wide.column(0), wide.row(0)).add(wide).cols).toEqualTypeOf<3>();
    expectTypeOf(lw.assign(single, matmul(lw.transpose(single), single).mul(2).add(single))).toEqualTypeOf(
      single,
    );
  });

  it('is the dtype that a product is asked to add in', () => {
    const bytes = single.cast('int8');
    expectTypeOf(matmul(bytes, new Int8Array(3), { dtype: 'int32' })).toEqualTypeOf<
      lw.VectorExpression<'int32'>
    >();
    expectTypeOf(bytes.matmul(bytes.transpose(), { dtype: 'float32' }).eval()).toEqualTypeOf<
      lw.Matrix<'float32'>
    >();
    expectTypeOf(matmul(bytes.row(0), bytes.row(1), { dtype: 'int64' })).toEqualTypeOf<bigint>();
    expectTypeOf(matmul(bytes, new Int8Array(3), { precise: true })).toEqualTypeOf<
      lw.VectorExpression<'int8'>
    >();
  });

  it('becomes a vector along an axis', () => {
    expectTypeOf(single.sum()).toEqualTypeOf<number>();
    expectTypeOf(single.mean({ axis: 0 })).toEqualTypeOf<lw.VectorExpression<'float32'>>();
    expectTypeOf(single.cast('int8').sum({ axis: 1 })).toEqualTypeOf<lw.VectorExpression<'int64'>>();
    expectTypeOf(single.cast('int8').maxAbs({ axis: 1 })).toEqualTypeOf<lw.VectorExpression<'uint8'>>();
    expectTypeOf(single.argmaxAbs()).toEqualTypeOf<[i: number, j: number]>();
  });

  it('works inside compile', () => {
    const residual = lw.compile((a, x, b) => a.matmul(x).sub(b).norm2());
    expectTypeOf(residual(single, new Float32Array(3), new Float32Array(2))).toEqualTypeOf<number>();
    const centre = lw.compile((a) => a.sub(lw.broadcastRows(a.mean({ axis: 0 }), a)));
    expectTypeOf(centre(single)).toEqualTypeOf<lw.Matrix<'float32'> | lw.Vector<'float32'>>();
  });

  it('refuses extents that do not fit, and a write to a formula', () => {
    // @ts-expect-error 2x3 beside 3x2
    wide.add(wide.transpose());
    // @ts-expect-error 3 columns and 2 rows
    matmul(wide, wide);
    // @ts-expect-error 3 columns and 2 elements
    matmul(wide, FixedVector.of(1, 2));
    // @ts-expect-error a matrix beside a vector
    wide.add(wide.row(0));
    // @ts-expect-error no memory to write
    lw.assign(lw.identity(2), 1);
  });
});
