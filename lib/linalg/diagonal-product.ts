// A determinant's product of pivots, with the exponent held apart as in LINPACK's gedi.
import type { Complex } from '../core/dtype.ts';
import { Grid } from '../core/grid.ts';
import type { Strided } from '../core/strided.ts';
import { ldexp } from './scaling.ts';

/** Numbers are kept between `1 / STEP` and `STEP`, where a product of two is safe, by powers of this. */
const STEP = 2 ** 256;

/** `(re + im i) 2^exponent` */
interface Scaled {
  re: number;
  im: number;
  exponent: number;
}

/** `2^exponent` times the product of a diagonal, each entry taken `power` times. Only the result can leave the range. */
export function diagonalProduct(a: Strided, power: 1 | 2, exponent = 0): Complex {
  const grid = new Grid(a);
  let product: Scaled = { re: 1, im: 0, exponent };
  for (let i = 0; i < a.rows; i++) {
    const entry = normalized({ re: grid.re(i, i), im: grid.im(i, i), exponent: 0 });
    for (let taken = 0; taken < power; taken++) product = normalized(times(product, entry));
  }
  return { re: ldexp(product.re, product.exponent), im: ldexp(product.im, product.exponent) };
}

function times(x: Scaled, y: Scaled): Scaled {
  const exponent = x.exponent + y.exponent;
  // An infinite real number must not meet the zero that stands for its imaginary part.
  if (x.im === 0 && y.im === 0) return { re: x.re * y.re, im: 0, exponent };
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re, exponent };
}

function normalized(x: Scaled): Scaled {
  const size = Math.max(Math.abs(x.re), Math.abs(x.im));
  if (size > STEP && size < Infinity)
    return normalized({ re: x.re / STEP, im: x.im / STEP, exponent: x.exponent + 256 });
  if (size < 1 / STEP && size > 0)
    return normalized({ re: x.re * STEP, im: x.im * STEP, exponent: x.exponent - 256 });
  return x;
}
