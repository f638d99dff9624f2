import { type MatrixSpan, type Span, stridedSpan } from 'lanewise';
import { daxpy, drotg, dsdot, strsv } from 'lanewise/blas';
import Default, { inverse, Matrix } from 'lanewise/ml-matrix';
import { expectTypeOf, test } from 'vitest';

const [doubles, singles] = [new Float64Array(4), new Float32Array(4)];

test('a BLAS routine takes and gives arrays of its own precision', () => {
  expectTypeOf(daxpy.ndarray(4, 2, doubles, 1, 0, doubles, 1, 0)).toEqualTypeOf<Float64Array>();
  expectTypeOf(
    strsv('row-major', 'lower', 'transpose', 'unit', 2, singles, 2, singles, 1),
  ).toEqualTypeOf<Float32Array>();
  expectTypeOf(dsdot(4, singles, 1, singles, 1)).toEqualTypeOf<number>();
  expectTypeOf(drotg(3, 4)).toEqualTypeOf<Float64Array>();
  // @ts-expect-error: x is of the other precision
  daxpy(4, 2, singles, 1, doubles, 1);
  // @ts-expect-error: a flag is spelt out
  strsv('row-major', 'L', 'transpose', 'unit', 2, singles, 2, singles, 1);
});

test("ml-matrix's classes are types too", () => {
  expectTypeOf(inverse(Matrix.eye(2)).mmul(Default.eye(2))).toEqualTypeOf<Matrix>();
});

test('the length of a shape says what stridedSpan gives', () => {
  expectTypeOf(stridedSpan({ data: singles, shape: [2], stride: [2] })).toEqualTypeOf<Span<'float32'>>();
  expectTypeOf(stridedSpan({ data: doubles, shape: [2, 2], stride: [1, 2] })).toEqualTypeOf<
    MatrixSpan<'float64'>
  >();
});
