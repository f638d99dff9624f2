import { type Complex, Matrix, strided } from '../../lib/index.ts';
import { seededRandom } from './samples.ts';

/** Rows of seeded small integers, whose sums and products are exact in every dtype. */
export function smallIntegers(rows: number, cols: number, seed: number): number[][] {
  const random = seededRandom(seed);
  return Array.from({ length: rows }, () => Array.from({ length: cols }, () => Math.floor(7 * random()) - 3));
}

/** The ways in which a matrix can lie in memory. */
export const LAYOUTS = ['row-major', 'column-major', 'block', 'backwards'] as const;

/** A writable matrix that holds `values`, which has `cols` columns even if it has no rows. */
export function laidOut(
  values: (number | Complex)[][],
  layout: (typeof LAYOUTS)[number],
  dtype = 'float64',
  cols = values[0]?.length ?? 0,
) {
  const rows = values.length;
  const parent = (order: string) => Matrix.full(2 * rows + 3, 2 * cols + 3, 99, { dtype, order });
  const matrix =
    layout === 'block'
      ? parent('row-major').view(strided(1, 1, rows), strided(2, 1, cols))
      : layout === 'backwards'
        ? parent('column-major').view(strided(2 * rows, -2, rows), strided(cols, -1, cols))
        : Matrix.zeros(rows, cols, { dtype, order: layout });
  for (const [i, row] of values.entries()) for (const [j, value] of row.entries()) matrix.set(i, j, value);
  return matrix;
}

/** Rows and columns exchanged. */
export function flip<T>(values: T[][]): T[][] {
  return (values[0] ?? []).map((_, j) => values.map((row) => row[j]));
}

/** The product by three loops. */
export function product(a: number[][], b: number[][]): number[][] {
  const columns = flip(b);
  return a.map((row) => columns.map((column) => row.reduce((total, x, k) => total + x * column[k], 0)));
}

/** `fn` of the elements at each position. A zero comes out positive. */
export function zip(fn: (...x: number[]) => number, ...matrices: number[][][]): number[][] {
  return matrices[0].map((row, i) => row.map((_, j) => fn(...matrices.map((matrix) => matrix[i][j])) + 0));
}
