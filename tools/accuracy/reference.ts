// Reference values from MPFR, through the gmp-wasm package, and the distance of a result from them.
import gmp from 'gmp-wasm';
import { scale } from '../../lib/graph/scalar/scaling.ts';
import type { Format } from './formats.ts';

/** MPFR's C functions. */
export const mpfr = (await gmp.init()).binding;

/** The address of an MPFR number. */
export type Real = number;

/** MPFR's code for rounding to the nearest. */
export const NEAREST = 0;

/** Allocates a number that lasts as long as the process. */
export function real(precision: number): Real {
  const x = mpfr.mpfr_t();
  mpfr.mpfr_init2(x, precision);
  return x;
}

/** A true value, as `(whole + fraction) * 2 ** unit`, where `2 ** unit` is its ULP. */
export interface Exact {
  readonly whole: number;
  readonly fraction: number;
  readonly unit: number;
}

const scratch = real(128);

function exponentOf(x: Real): number {
  if (mpfr.mpfr_inf_p(x)) return Infinity;
  return mpfr.mpfr_regular_p(x) ? mpfr.mpfr_get_exp(x) : -Infinity;
}

/** Reads `x` in units of the last place that the precision of `format` gives to `size`, or else to `x` itself. */
export function exactOf(x: Real, format: Format, size?: Real): Exact {
  const exponent = size === undefined ? Math.min(exponentOf(x), format.maxExponent) : exponentOf(size);
  const unit = Math.max(exponent - format.precision, format.minExponent);
  if (exponentOf(x) > format.maxExponent) {
    return { whole: scale(Math.sign(mpfr.mpfr_sgn(x)), format.maxExponent - unit), fraction: 0, unit };
  }
  mpfr.mpfr_mul_2si(scratch, x, -unit, NEAREST);
  const whole = mpfr.mpfr_get_d(scratch, NEAREST);
  mpfr.mpfr_sub_d(scratch, scratch, whole, NEAREST);
  return { whole, fraction: mpfr.mpfr_get_d(scratch, NEAREST), unit };
}

/**
 * The error of `result` in ULP. Infinity, and any true value beyond it, counts as the value one step above the
 * largest float. A NaN on one side alone is infinitely wrong.
 */
export function ulpError(result: number, exact: Exact, format: Format): number {
  if (Number.isNaN(result) || Number.isNaN(exact.whole)) return Object.is(result, exact.whole) ? 0 : Infinity;
  const inUnits = Number.isFinite(result)
    ? scale(result, -exact.unit)
    : scale(Math.sign(result), format.maxExponent - exact.unit);
  return Math.abs(inUnits - exact.whole - exact.fraction);
}
