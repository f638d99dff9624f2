import * as lanewise from '../../lib/index.ts';
import type { Format } from './formats.ts';
import type { MeasuredFunction } from './measured-function.ts';
import { PLANE } from './real-functions.ts';
import { type Exact, exactOf, mpfr, NEAREST, real } from './reference.ts';
import {
  anywhere,
  between,
  each,
  exponents,
  extremeExponents,
  near,
  type Sampler,
  small,
} from './regions.ts';
import { type ComplexFunction, runComplex } from './run.ts';

const [a, b, c, d, re, im, t] = Array.from({ length: 7 }, () => real(160));

/** `reference` finds its operands in a + b i and c + d i. */
function measured(
  name: string,
  bound: number,
  apply: ComplexFunction,
  reference: (format: Format) => Exact[],
  samplers: Sampler[],
): MeasuredFunction {
  return {
    name: `complex ${name}`,
    bound,
    samplers,
    run: (calls, format) => runComplex(apply, calls, format),
    exact: (call, format) => {
      for (const [i, x] of call.entries()) mpfr.mpfr_set_d([a, b, c, d][i], x, NEAREST);
      return reference(format);
    },
  };
}

function exactAbs(format: Format): Exact[] {
  mpfr.mpfr_hypot(re, a, b, NEAREST);
  return [exactOf(re, format)];
}

/** A part of a quotient may cancel, so both are measured in ULP of the modulus. */
function exactDiv(format: Format): Exact[] {
  mpfr.mpfr_fmma(t, c, c, d, d, NEAREST);
  mpfr.mpfr_fmma(re, a, c, b, d, NEAREST);
  mpfr.mpfr_fmms(im, b, c, a, d, NEAREST);
  mpfr.mpfr_div(re, re, t, NEAREST);
  mpfr.mpfr_div(im, im, t, NEAREST);
  mpfr.mpfr_hypot(t, re, im, NEAREST);
  return [exactOf(re, format, t), exactOf(im, format, t)];
}

/** The parts are sqrt((|z| + |a|) / 2) and |b| / 2 over that, in an order set by the sign of a. */
function exactSqrt(format: Format): Exact[] {
  const [larger, smaller] = mpfr.mpfr_sgn(a) < 0 ? [im, re] : [re, im];
  mpfr.mpfr_hypot(t, a, b, NEAREST);
  mpfr.mpfr_abs(a, a, NEAREST);
  mpfr.mpfr_add(t, t, a, NEAREST);
  mpfr.mpfr_mul_2si(t, t, -1, NEAREST);
  mpfr.mpfr_sqrt(larger, t, NEAREST);
  mpfr.mpfr_abs(t, b, NEAREST);
  mpfr.mpfr_div(t, t, larger, NEAREST);
  mpfr.mpfr_mul_2si(smaller, t, -1, NEAREST);
  mpfr.mpfr_copysign(im, im, b, NEAREST);
  return [exactOf(re, format), exactOf(im, format)];
}

function exactExp(format: Format): Exact[] {
  mpfr.mpfr_exp(t, a, NEAREST);
  mpfr.mpfr_sin_cos(im, re, b, NEAREST);
  mpfr.mpfr_mul(re, re, t, NEAREST);
  mpfr.mpfr_mul(im, im, t, NEAREST);
  return [exactOf(re, format), exactOf(im, format)];
}

/** Holds the sum of the squares of any two doubles exactly. */
const norm = real(4400);

function exactLog(format: Format): Exact[] {
  mpfr.mpfr_fmma(norm, a, a, b, b, NEAREST);
  mpfr.mpfr_log(re, norm, NEAREST);
  mpfr.mpfr_mul_2si(re, re, -1, NEAREST);
  mpfr.mpfr_atan2(im, b, a, NEAREST);
  return [exactOf(re, format), exactOf(im, format)];
}

const unitCircle: Sampler = (random, format) => {
  const angle = random() < 0.5 ? 7 * random() : small(random, format);
  const radius = random() < 0.5 ? 1 : near(1)(random, format);
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
};

const pairs = PLANE.map(
  (points): Sampler =>
    (random, format) => [...points(random, format), ...points(random, format)],
);

/** The complex functions that have a bound. */
export const COMPLEX_FUNCTIONS: readonly MeasuredFunction[] = [
  measured('abs', 2, lanewise.abs, exactAbs, PLANE),
  measured('div', 5, lanewise.div, exactDiv, pairs),
  measured('sqrt', 4, lanewise.sqrt, exactSqrt, PLANE),
  measured('exp', 4, lanewise.exp, exactExp, [
    each(between(-3, 3), between(-7, 7)),
    each(exponents(Math.E), anywhere),
    each(extremeExponents(Math.E), between(-7, 7)),
    each(exponents(Math.sqrt(Math.E)), anywhere),
  ]),
  measured('log', 2, lanewise.log, exactLog, [...PLANE, unitCircle]),
];
