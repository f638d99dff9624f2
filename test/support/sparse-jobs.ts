// Operands for the sparse routines, on small integers unless other values are given.
import { type Compressed, compressed, patternOf } from '../../lib/core/compressed.ts';
import { wholeOf } from '../../lib/core/strided.ts';
import { draw, matrix, type ProductDType, placeOf, widthOf } from './products.ts';

export const ORDERS = ['row-major', 'column-major'] as const;

/** A matrix whose line k has the places `lines[k]`. `value` gives each part of each entry. */
export function fromLines(
  dtype: ProductDType,
  order,
  length: number,
  lines: number[][],
  value = (_line, _index, _part) => draw(7) - 3,
): Compressed {
  const starts = new Int32Array(lines.length + 1);
  for (const [k, line] of lines.entries()) starts[k + 1] = starts[k] + line.length;
  const width = widthOf(dtype);
  const Type = dtype === 'float32' || dtype === 'complex64' ? Float32Array : Float64Array;
  const [indices, values] = [new Int32Array(starts[lines.length]), new Type(width * starts[lines.length])];
  for (const [k, line] of lines.entries()) {
    indices.set(line, starts[k]);
    for (let at = 0; at < width * line.length; at++)
      values[width * starts[k] + at] = value(k, line[Math.floor(at / width)], at % width);
  }
  const [rows, cols] = order === 'row-major' ? [lines.length, length] : [length, lines.length];
  return compressed(
    patternOf({ rank: 2, rows, cols }, order, starts, indices),
    wholeOf('test', values, dtype),
  );
}

/** Up to `count` distinct places below `length`, rising. */
export function somePlaces(count: number, length: number): number[] {
  const places = Array.from(
    { length: Math.min(count, 2 * length) },
    () => (draw(2 ** 16) * 2 ** 15 + draw(2 ** 15)) % length,
  );
  return [...new Set(places)].sort((a, b) => a - b);
}

/** A matrix whose lines have from 0 to `most` entries. */
export function randomSparse(dtype, order, rows, cols, most, value?): Compressed {
  const [count, length] = order === 'row-major' ? [rows, cols] : [cols, rows];
  const lines = Array.from({ length: count }, () => somePlaces(draw(most + 1), length));
  return fromLines(dtype, order, length, lines, value);
}

/** Row, column, real part and imaginary part of each entry, as they are stored. */
export function entriesOf({ order, starts, indices, values, dtype }: Compressed): number[][] {
  const data = values.memory.data as Float64Array;
  const entries: number[][] = [];
  for (let line = 0; line < starts.length - 1; line++) {
    for (let k = starts[line]; k < starts[line + 1]; k++) {
      const [re, im] = widthOf(dtype) === 2 ? [data[2 * k], data[2 * k + 1]] : [data[k], 0];
      entries.push(order === 'row-major' ? [line, indices[k], re, im] : [indices[k], line, re, im]);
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
