import {
  asBanded,
  asSymmetric,
  asTriangular,
  BandedMatrix,
  CompressedMatrix,
  CoordinateMatrix,
  MappedMatrix,
  Matrix,
  SymmetricMatrix,
  TriangularMatrix,
  transpose,
} from '../../lib/index.ts';
import { flip } from './matrices.ts';
import { seededRandom } from './samples.ts';

/** Small integers, of which about `density` are not zero. */
export function mostlyZeros(rows: number, cols: number, seed: number, density = 0.3): number[][] {
  const random = seededRandom(seed);
  const element = () => (random() < density ? [-3, -2, -1, 1, 2, 3][Math.floor(6 * random())] : 0);
  return Array.from({ length: rows }, () => Array.from({ length: cols }, element));
}

const keep = (values: number[][], test: (i: number, j: number) => boolean) =>
  values.map((row, i) => row.map((x, j) => (test(i, j) ? x : 0)));
const mirrored = (values: number[][]) =>
  values.map((row, i) => row.map((x, j) => (j > i ? values[j][i] : x)));
const inBand = (values: number[][]) => keep(values, (i, j) => i - j <= 2 && j - i <= 1);

/** For each kind, a container made from a square list of rows, and the elements that it then has. */
export const NON_DENSE_KINDS = {
  csr: (values, dtype) => [CompressedMatrix.from(values, dtype), values],
  csc: (values, dtype) => [CompressedMatrix.from(values, { dtype, order: 'column-major' }), values],
  transposed: (values, dtype) => [transpose(CompressedMatrix.from(flip(values), dtype)), values],
  mapped: (values, dtype) => [MappedMatrix.from(values, dtype), values],
  coordinate: (values, dtype) => [CoordinateMatrix.from(values, dtype), values],
  lower: (values, dtype) => {
    const held = keep(values, (i, j) => j <= i);
    return [TriangularMatrix.from(held, { dtype, triangle: 'lower' }), held];
  },
  unitUpper: (values, dtype) => [
    asTriangular(Matrix.from(values, dtype), { triangle: 'upper', unitDiagonal: true }),
    values.map((row, i) => row.map((x, j) => (j > i ? x : Number(i === j)))),
  ],
  symmetric: (values, dtype) => [
    SymmetricMatrix.from(mirrored(values), { dtype, triangle: 'upper' }),
    mirrored(values),
  ],
  asSymmetric: (values, dtype) => [
    asSymmetric(Matrix.from(values, dtype), { triangle: 'lower' }),
    mirrored(values),
  ],
  banded: (values, dtype) => [
    BandedMatrix.from(inBand(values), { dtype, lower: 2, upper: 1 }),
    inBand(values),
  ],
  asBanded: (values, dtype) => [asBanded(Matrix.from(values, dtype), { lower: 2, upper: 1 }), inBand(values)],
};

/** A list of rows of any real dtype as numbers, with no negative zero. */
export function numbersOf(rows: unknown[][]): number[][] {
  return rows.map((row) => row.map((x) => Number(x) + 0));
}
