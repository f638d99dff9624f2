// The operations on rows from which the solvers' routines are made. Each acts on the columns from `from` to below `to`.
import type { Complex } from '../../core/dtype.ts';
import type { Grid } from '../../core/grid.ts';

/** Takes `re + im i` times row `source` from row `target`. */
export function subtractRow(
  a: Grid,
  target: number,
  source: number,
  from: number,
  re: number,
  im: number,
  to = a.cols,
): void {
  const { data, across } = a;
  let y = a.at(target, from);
  let x = a.at(source, from);
  const isSingle = data.BYTES_PER_ELEMENT === 4;
  if (a.isComplex) {
    for (let left = to - from; left > 0; left--, x += across, y += across) {
      data[y] -= rounded(re * data[x] - im * data[x + 1], isSingle);
      data[y + 1] -= rounded(re * data[x + 1] + im * data[x], isSingle);
    }
  } else {
    for (let left = to - from; left > 0; left--, x += across, y += across)
      data[y] -= rounded(re * data[x], isSingle);
  }
}

/** A float32 product kept in float64 would keep its multiplier's error, and a row would not cancel its multiple. */
function rounded(product: number, isSingle: boolean): number {
  return isSingle ? Math.fround(product) : product;
}

/** Divides a row by `re + im i`, so that x / x is 1 and nothing overflows or underflows early. */
export function divideRow(a: Grid, row: number, from: number, re: number, im: number, to = a.cols): void {
  if (im === 0) {
    for (let j = from; j < to; j++) a.set(row, j, a.re(row, j) / re, a.im(row, j) / re);
    return;
  }
  const scale = Math.max(Math.abs(re), Math.abs(im));
  const [c, d] = [re / scale, im / scale];
  const square = c * c + d * d;
  for (let j = from; j < to; j++) {
    const p = a.re(row, j) / scale;
    const q = a.im(row, j) / scale;
    a.set(row, j, (p * c + q * d) / square, (q * c - p * d) / square);
  }
}

/** Exchanges two rows. */
export function exchangeRows(a: Grid, first: number, second: number, from = 0, to = a.cols): void {
  for (let j = from; j < to; j++) {
    const re = a.re(first, j);
    const im = a.im(first, j);
    a.set(first, j, a.re(second, j), a.im(second, j));
    a.set(second, j, re, im);
  }
}

/** The sum of `conj(a[first][j]) * a[second][j]`. Halves are summed apart, so the error grows slowly. */
export function innerProduct(a: Grid, first: number, second: number, from: number, to = a.cols): Complex {
  if (to - from > 64) {
    const middle = Math.floor((from + to) / 2);
    const [low, high] = [
      innerProduct(a, first, second, from, middle),
      innerProduct(a, first, second, middle, to),
    ];
    return { re: low.re + high.re, im: low.im + high.im };
  }
  const { data, across } = a;
  let [re, im] = [0, 0];
  let x = a.at(first, from);
  let y = a.at(second, from);
  for (let left = to - from; left > 0; left--, x += across, y += across) {
    re += data[x] * data[y];
    if (!a.isComplex) continue;
    re += data[x + 1] * data[y + 1];
    im += data[x] * data[y + 1] - data[x + 1] * data[y];
  }
  return { re, im };
}
