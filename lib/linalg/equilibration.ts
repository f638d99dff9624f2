// Row and column scaling of a square matrix by the dual variables of a maximum-product matching (Olschowka and
// Neumaier; HSL's MC64). Unlike scaling by the largest elements (geequb), it cannot make a matrix underflow to a
// singular one: no element ends above 1, and the elements of some permutation end near 1.
import { Grid } from '../core/grid.ts';
import type { Work } from './elimination.ts';
import { forEachElement, limitsOf, type Scaling, scale, sizeAt } from './scaling.ts';

/** An element this many binary orders below 1 counts as 1. That keeps searches short, and a band's scales bounded. */
const SLACK = 4;

/** The size of the largest element in each row and in each column. */
export function peaksOf({ factors, band }: Work): [rows: Float64Array, cols: Float64Array] {
  const a = new Grid(factors);
  const [rows, cols] = [new Float64Array(a.rows), new Float64Array(a.cols)];
  forEachElement(a, band, (i, j) => {
    rows[i] = Math.max(rows[i], sizeAt(a, i, j));
    cols[j] = Math.max(cols[j], sizeAt(a, i, j));
  });
  return [rows, cols];
}

/** Whether a finite matrix has rows or columns of very different size, or one near an end of the range. */
export function isBadlyScaled(work: Work): boolean {
  const { small, spread } = limitsOf(work.factors.dtype);
  const [rows, cols] = peaksOf(work);
  const largest = rows.reduce((a, b) => Math.max(a, b), 0);
  if (!(largest < Infinity)) return false;
  const hasBelow = (peaks: Float64Array, limit: number): boolean => peaks.some((p) => p > 0 && p < limit);
  return (
    largest > 1 / small ||
    hasBelow(rows, Math.max(small, largest / spread)) ||
    hasBelow(cols, Math.max(small, largest / spread ** 2))
  );
}

/** Scales a finite square matrix in place. Many scalings qualify: of two, it takes that with the larger elements. */
export function equilibrate(work: Work): Required<Scaling> {
  const { factors, band } = work;
  const a = new Grid(factors);
  const [pitch, origin] = band ? [band.high - band.low, -band.low] : [a.cols, 0];
  const orders = new Float32Array(a.rows * (pitch + 1));
  forEachElement(a, band, (i, j) => {
    orders[origin + i * pitch + j] = Math.ceil(Math.log2(sizeAt(a, i, j)));
  });
  const orderAt = (i: number, j: number): number => orders[origin + i * pitch + j];
  const [byRows, byColumns] = [true, false].map((isRowsFirst) => matchingScales(work, orderAt, isRowsFirst));
  const { rows, cols } = byRows.gaps <= byColumns.gaps ? byRows : byColumns;
  scale(factors, (i, j) => rows[i] + cols[j], band);
  return { rows, cols };
}

/**
 * Normalizes rows and columns, given each element's binary order, and then grows the matching by a shortest augmenting
 * path for each row. `gaps` is the sum of the binary orders by which the nonzero elements end below 1.
 */
function matchingScales(
  { factors, band }: Work,
  orderAt: (i: number, j: number) => number,
  isRowsFirst: boolean,
): Required<Scaling> & { gaps: number } {
  const a = new Grid(factors);
  const n = a.rows;
  const [rows, cols] = [new Int32Array(n), new Int32Array(n)];
  const gap = (i: number, j: number): number => -orderAt(i, j) - rows[i] - cols[j];
  const distance = new Float64Array(n).fill(Infinity);
  for (const isRows of [isRowsFirst, !isRowsFirst]) {
    forEachElement(a, band, (i, j) => {
      distance[isRows ? i : j] = Math.min(distance[isRows ? i : j], gap(i, j));
    });
    (isRows ? rows : cols).set(distance.map((least) => (least < Infinity ? least : 0)));
    distance.fill(Infinity);
  }

  const [rowOf, columnOf, cameFrom] = [0, 1, 2].map(() => new Int32Array(n).fill(-1));
  for (let start = 0; start < n; start++) {
    const [open, closed]: number[][] = [[], []];
    let [i, end, length] = [start, -1, 0];
    const relax = (row: number, j: number): void => {
      if (distance[j] <= length) return;
      const through = length + Math.max(0, gap(row, j) - SLACK);
      if (through >= distance[j]) return;
      if (distance[j] === Infinity) open.push(j);
      distance[j] = through;
      cameFrom[j] = row;
    };
    for (; i >= 0; i = rowOf[end]) {
      forEachElement(a, band, relax, i, i + 1);
      if (open.length === 0) break;
      // The nearest column, and among equals one that is unmatched.
      const rank = (k: number): number => 2 * distance[open[k]] + Number(rowOf[open[k]] >= 0);
      const nearest = open.reduce((best, _, k) => (rank(k) < rank(best) ? k : best), 0);
      [end] = open.splice(nearest, 1);
      length = distance[end];
      closed.push(end);
    }
    // There is no matching, so the matrix is singular under any scaling.
    if (i >= 0) break;
    rows[start] += length;
    for (const j of closed) {
      cols[j] -= length - distance[j];
      if (j !== end) rows[rowOf[j]] += length - distance[j];
    }
    for (const j of open.concat(closed)) distance[j] = Infinity;
    while (end >= 0) {
      const row = cameFrom[end];
      rowOf[end] = row;
      [columnOf[row], end] = [end, columnOf[row]];
    }
  }
  let gaps = 0;
  forEachElement(a, band, (i, j) => {
    if (gap(i, j) < Infinity) gaps += gap(i, j);
  });
  return { rows, cols, gaps };
}
