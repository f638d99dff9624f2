// Householder QR of a panel in the compact WY form, as LAPACK geqrt2, the leaf of geqrf.
import type { Complex } from '../../core/dtype.ts';
import { Grid } from '../../core/grid.ts';
import { transposed } from '../../core/matrix-views.ts';
import type { Strided } from '../../core/strided.ts';
import { divideRow, innerProduct, subtractRow } from './rows.ts';

/** `Routines.householderPanel`. */
export function householderPanel(a: Strided, v: Strided, t: Strided): void {
  const [panel, columns, triangle] = [new Grid(a), new Grid(transposed(v)), new Grid(t)];
  for (let i = 0; i < a.rows; i++) {
    for (let j = 0; j < a.cols; j++) columns.set(j, i, panel.re(i, j), panel.im(i, j));
  }
  for (let j = 0; j < a.cols; j++) {
    for (let i = 0; i < j; i++) {
      panel.set(i, j, columns.re(j, i), columns.im(j, i));
      columns.set(j, i, 0);
    }
    const { tau, beta } = makeReflector(columns, j);
    panel.set(j, j, beta);
    for (let k = j + 1; k < a.cols; k++) {
      const { re, im } = innerProduct(columns, j, k, j);
      subtractRow(columns, k, j, j, tau.re * re + tau.im * im, tau.re * im - tau.im * re);
    }
    extendTriangle(triangle, columns, j, tau);
  }
}

/** Turns row `j` into the v of the reflector `I - tau v v^H` whose adjoint leaves only `beta` of it, at `j`. */
function makeReflector(columns: Grid, j: number): { tau: Complex; beta: number } {
  let below = 0;
  for (let i = j + 1; i < columns.cols; i++) below = Math.max(below, columns.abs(j, i));
  if (below === 0 && columns.im(j, j) === 0) {
    const beta = columns.re(j, j);
    columns.set(j, j, 1);
    return { tau: { re: 0, im: 0 }, beta };
  }
  // A power of two near the largest magnitude keeps the squares in range, and rounds nothing.
  const scale = 2 ** Math.min(Math.floor(Math.log2(Math.max(below, columns.abs(j, j)))), 1023);
  divideRow(columns, j, j, scale, 0);
  const [re, im] = [columns.re(j, j), columns.im(j, j)];
  const norm = Math.sqrt(innerProduct(columns, j, j, j).re);
  const beta = re < 0 ? norm : -norm;
  divideRow(columns, j, j + 1, re - beta, im);
  columns.set(j, j, 1);
  return { tau: { re: (beta - re) / beta, im: -im / beta }, beta: beta * scale };
}

/** Column `j` of T is `-tau T V^H v`, and then `tau`. */
function extendTriangle(t: Grid, columns: Grid, j: number, tau: Complex): void {
  const products = Array.from({ length: j }, (_, k) => innerProduct(columns, k, j, j));
  for (let i = 0; i < j; i++) {
    let [re, im] = [0, 0];
    for (let k = i; k < j; k++) {
      re -= t.re(i, k) * products[k].re - t.im(i, k) * products[k].im;
      im -= t.re(i, k) * products[k].im + t.im(i, k) * products[k].re;
    }
    t.set(i, j, re * tau.re - im * tau.im, re * tau.im + im * tau.re);
  }
  t.set(j, j, tau.re, tau.im);
}
