// The package ndarray. Both conversions share memory.
import { type Matrix, type MatrixSpan, stridedSpan } from 'lanewise';
import ndarray, { type NdArray } from 'ndarray';

/** A two-dimensional ndarray as a matrix, also after `lo`, `hi`, `step`, `pick` or `transpose`. */
export function fromNdarray({ data, shape, stride, offset }: NdArray<Float64Array>): MatrixSpan<'float64'> {
  return stridedSpan({ data, shape: [shape[0], shape[1]], stride, offset });
}

/** A matrix as an ndarray. */
export function toNdarray({ data, rows, cols, order }: Matrix<'float64'>): NdArray<Float64Array> {
  return ndarray(data, [rows, cols], order === 'row-major' ? [cols, 1] : [1, rows]);
}
