// Operands for the sparse routines, on small integers unless other values are given.
import { type Compressed, compressed, patternOf } from '../../lib/core/compressed.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import { draw, matrix, type ProductDType, placeOf, widthOf } from './products.ts';

export const ORDERS = ['row-major', 'column-major'] as const;

/** A matrix whose outer index k has the inner indices `vectors[k]`. `value` gives each part of each entry. */
export function fromInnerVectors(
  dtype: ProductDType,
  order,
  length: number,
  vectors: number[][],
  value = (_line, _index, _part) => draw(7) - 3,
): Compressed {
  const indptr = new Int32Array(vectors.length + 1);
  for (const [k, vector] of vectors.entries()) indptr[k + 1] = indptr[k] + vector.length;
  const width = widthOf(dtype);
  const Type = dtype === 'float32' || dtype === 'complex64' ? Float32Array : Float64Array;
  const [indices, values] = [
    new Int32Array(indptr[vectors.length]),
    new Type(width * indptr[vectors.length]),
  ];
  for (const [k, vector] of vectors.entries()) {
    indices.set(vector, indptr[k]);
    for (let at = 0; at < width * vector.length; at++)
      values[width * indptr[k] + at] = value(k, vector[Math.floor(at / width)], at % width);
  }
  const [rows, cols] = order === 'row-major' ? [vectors.length, length] : [length, vectors.length];
  return compressed(
    patternOf({ rank: 2, rows, cols }, order, indptr, indices),
    wholeOf('test', values, dtype),
  );
}

/** Up to `count` distinct indices below `length`, ascending. */
export function someIndices(count: number, length: number): number[] {
  const indices = Array.from(
    { length: Math.min(count, 2 * length) },
    () => (draw(2 ** 16) * 2 ** 15 + draw(2 ** 15)) % length,
  );
  return [...new Set(indices)].sort((a, b) => a - b);
}

/** A matrix whose inner vectors have from 0 to `most` entries. */
export function randomSparse(dtype, order, rows, cols, most, value?): Compressed {
  const [count, length] = order === 'row-major' ? [rows, cols] : [cols, rows];
  const vectors = Array.from({ length: count }, () => someIndices(draw(most + 1), length));
  return fromInnerVectors(dtype, order, length, vectors, value);
}

/** Row, column, real part and imaginary part of each entry, as they are stored. */
export function entriesOf({ order, indptr, indices, values, dtype }: Compressed): number[][] {
  const data = values.memory.data as Float64Array;
  const entries: number[][] = [];
  for (let outer = 0; outer < indptr.length - 1; outer++) {
    for (let k = indptr[outer]; k < indptr[outer + 1]; k++) {
      const [re, im] = widthOf(dtype) === 2 ? [data[2 * k], data[2 * k + 1]] : [data[k], 0];
      entries.push(order === 'row-major' ? [outer, indices[k], re, im] : [indices[k], outer, re, im]);
    }
  }
  return entries;
}

/** The same elements in dense storage. */
export function denseOf(a: Compressed) {
  const dense = matrix(a.dtype as ProductDType, a.rows, a.cols, 'rows', () => 0);
  for (const [i, j, re, im] of entriesOf(a)) {
    dense.memory.data[placeOf(dense, i, j)] = re;
    if (widthOf(a.dtype) === 2) dense.memory.data[placeOf(dense, i, j) + 1] = im;
  }
  return dense;
}
