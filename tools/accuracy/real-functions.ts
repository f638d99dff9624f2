import * as lanewise from '../../lib/index.ts';
import type { Format } from './formats.ts';
import type { MeasuredFunction } from './measured-function.ts';
import { exactOf, mpfr, NEAREST, real } from './reference.ts';
import {
  anywhere,
  between,
  binades,
  each,
  exponents,
  extremeExponents,
  multiples,
  near,
  positive,
  type Region,
  type Sampler,
  signed,
  small,
} from './regions.ts';
import { type RealFunction, runReal } from './run.ts';

type Reference = (result: number, ...operandsThenRounding: number[]) => number;

const operands = [real(53), real(53), real(53)];
const result = real(96);
const least = real(53);

/** A true value below `leastSize` in magnitude has its error counted in ULP of that size. */
function measured(
  name: string,
  bound: number,
  apply: RealFunction,
  reference: Reference,
  samplers: Sampler[],
  leastSize: (call: readonly number[], format: Format) => number = () => 0,
): MeasuredFunction {
  return {
    name,
    bound,
    samplers,
    run: (calls, format) => runReal(apply, calls, format).map((value) => [value]),
    exact: (call, format) => {
      for (const [i, x] of call.entries()) mpfr.mpfr_set_d(operands[i], x, NEAREST);
      reference(result, ...operands.slice(0, call.length), NEAREST);
      mpfr.mpfr_set_d(least, leastSize(call, format), NEAREST);
      return [exactOf(result, format, mpfr.mpfr_cmpabs(result, least) < 0 ? least : undefined)];
    },
  };
}

const exponential = (base: number): Region[] => [
  between(-3, 3),
  small,
  anywhere,
  exponents(base),
  extremeExponents(base),
  // The ends of the reduced range.
  near(multiples(1 / Math.log2(base), signed(binades(-2, 6)), 0.5 / Math.log2(base))),
];

const logarithmic: Region[] = [between(0.25, 4), positive, near(1), near(Math.SQRT2), near(Math.SQRT1_2)];

const circular: Region[] = [
  between(-7, 7),
  small,
  anywhere,
  signed(binades(0, 44)),
  // The floats nearest to multiples of pi / 2, where the reduction cancels, and the ends of the reduced range.
  multiples(Math.PI / 2, binades(0, 44)),
  near(multiples(Math.PI / 2, binades(-2, 10), Math.PI / 4)),
];

const unitInterval: Region[] = [between(-1, 1), small, anywhere, signed(near(1)), signed(near(0.5))];

const unbounded: Region[] = [between(-4, 4), small, anywhere, signed(binades(0, 60))];

/** A base, and an exponent that puts the power anywhere in the range of the floats. */
function powersOf(bases: Region): Sampler {
  return (random, format) => {
    const base = format.round(bases(random, format));
    return [base, exponents(2)(random, format) / Math.log2(base)];
  };
}

/** Two values of any size, with a ratio from `ratios`. */
function inRatio(ratios: Region): Sampler {
  return (random, format) => {
    const x = anywhere(random, format);
    return [x * ratios(random, format), x];
  };
}

/** Points of the plane, at every distance and in every direction. */
export const PLANE: Sampler[] = [
  each(between(-2, 2), between(-2, 2)),
  each(anywhere, anywhere),
  inRatio(between(-4, 4)),
  inRatio(signed(binades(-60, 60))),
];

const powers: Sampler[] = [
  each(between(0, 4), between(-4, 4)),
  each(between(-20, 20), multiples(1, between(-30, 30))),
  each(anywhere, anywhere),
  ...[positive, between(0.5, 2), near(1), near(Math.SQRT2)].map(powersOf),
];

const one = (regions: Region[]): Sampler[] => regions.map((region) => each(region));

/** `dbToMag(x)` is the only public caller of the internal `exp10`, whose argument is the rounded `x / 20`. */
function exp10(): MeasuredFunction {
  const decibels = exponential(10).map(
    (region): Region =>
      (random, format) =>
        20 * region(random, format),
  );
  const direct = measured('exp10', 2, (x) => lanewise.dbToMag(x), mpfr.mpfr_exp10, one(decibels));
  return { ...direct, exact: ([x], format) => direct.exact([format.round(x / 20)], format) };
}

const wide = real(192);
const gammaSign = mpfr.malloc(4);

const exactSigmoid: Reference = (y, x) => {
  mpfr.mpfr_neg(y, x, NEAREST);
  mpfr.mpfr_exp(y, y, NEAREST);
  mpfr.mpfr_add_ui(y, y, 1, NEAREST);
  return mpfr.mpfr_ui_div(y, 1, y, NEAREST);
};

const exactLogAddExp: Reference = (y, a, b) => {
  const [high, low] = mpfr.mpfr_cmp(a, b) > 0 ? [a, b] : [b, a];
  mpfr.mpfr_sub(wide, low, high, NEAREST);
  mpfr.mpfr_exp(wide, wide, NEAREST);
  mpfr.mpfr_log1p(wide, wide, NEAREST);
  return mpfr.mpfr_add(y, high, wide, NEAREST);
};

const exactLgamma: Reference = (y, x) => mpfr.mpfr_lgamma(y, gammaSign, x, NEAREST);

/** The logarithms of a probability and of about its complement, whose `logAddExp` cancels. */
function complementary(logarithms: Region, errors: Region): Sampler {
  return (random, format) => {
    const a = format.round(-Math.abs(logarithms(random, format)));
    return [a, Math.log(-Math.expm1(a)) + errors(random, format)];
  };
}

const logarithmPairs: Sampler[] = [
  each(between(-3, 3), between(-3, 3)),
  each(anywhere, anywhere),
  each(small, exponents(Math.E)),
  each(() => 0, extremeExponents(Math.E)),
  complementary(between(0, 1), between(-1, 1)),
  complementary(between(0, 1), small),
  complementary(positive, small),
];

const errorFunction: Region[] = [
  between(-1.5, 1.5),
  between(-7, 7),
  small,
  anywhere,
  signed(near(0.5)),
  signed(near(1)),
];

/** Arguments whose `erfc` is anywhere in the range of the floats, or is subnormal. */
const gaussianTail: Region[] = [exponents(Math.E), extremeExponents(Math.E)].map(
  (region): Region =>
    (random, format) =>
      Math.sqrt(Math.abs(region(random, format)) - 3),
);

const gamma: Region[] = [
  between(0, 4),
  between(-5, 0),
  between(-40, 40),
  anywhere,
  signed(binades(-64, 64)),
  // The zeros at 1 and 2 and the ends of each approximation; then the poles, beside which the other zeros lie.
  near(multiples(0.5, between(1, 6))),
  near(multiples(1, between(-20, -1))),
  (random, format) => binades(format.maxExponent - 12, format.maxExponent - 5)(random, format),
];

/** The functions of real numbers that are not exact. */
export const REAL_FUNCTIONS: readonly MeasuredFunction[] = [
  measured('exp', 1, lanewise.exp, mpfr.mpfr_exp, one(exponential(Math.E))),
  measured('exp2', 1, lanewise.exp2, mpfr.mpfr_exp2, one(exponential(2))),
  exp10(),
  measured('expm1', 2, lanewise.expm1, mpfr.mpfr_expm1, one([...exponential(Math.E), between(-45, 45)])),
  measured('log', 1, lanewise.log, mpfr.mpfr_log, one(logarithmic)),
  measured('log2', 1, lanewise.log2, mpfr.mpfr_log2, one(logarithmic)),
  measured('log10', 1, lanewise.log10, mpfr.mpfr_log10, one(logarithmic)),
  measured('log1p', 2, lanewise.log1p, mpfr.mpfr_log1p, one([...unbounded, near(-1)])),
  measured('pow', 1, lanewise.pow, mpfr.mpfr_pow, powers),
  measured('cbrt', 2, lanewise.cbrt, mpfr.mpfr_cbrt, one([between(-8, 8), anywhere])),
  measured('hypot', 2, lanewise.hypot, mpfr.mpfr_hypot, PLANE),
  measured('sin', 1, lanewise.sin, mpfr.mpfr_sin, one(circular)),
  measured('cos', 1, lanewise.cos, mpfr.mpfr_cos, one(circular)),
  measured('tan', 2, lanewise.tan, mpfr.mpfr_tan, one(circular)),
  measured('asin', 2, lanewise.asin, mpfr.mpfr_asin, one(unitInterval)),
  measured('acos', 2, lanewise.acos, mpfr.mpfr_acos, one(unitInterval)),
  measured('atan', 2, lanewise.atan, mpfr.mpfr_atan, one([...unbounded, near(0.5), near(2)])),
  measured('atan2', 2, lanewise.atan2, mpfr.mpfr_atan2, [...PLANE, inRatio(signed(near(0.5)))]),
  measured('sinh', 2, lanewise.sinh, mpfr.mpfr_sinh, one([...exponential(Math.E), between(-25, 25)])),
  measured('cosh', 2, lanewise.cosh, mpfr.mpfr_cosh, one([...exponential(Math.E), between(-25, 25)])),
  measured(
    'tanh',
    2,
    lanewise.tanh,
    mpfr.mpfr_tanh,
    one([between(-1, 1), between(-25, 25), small, anywhere]),
  ),
  measured('asinh', 2, lanewise.asinh, mpfr.mpfr_asinh, one(unbounded)),
  measured(
    'acosh',
    2,
    lanewise.acosh,
    mpfr.mpfr_acosh,
    one([between(1, 4), near(1), binades(0, 60), positive]),
  ),
  measured('atanh', 2, lanewise.atanh, mpfr.mpfr_atanh, one(unitInterval)),
  measured('sigmoid', 2, lanewise.sigmoid, exactSigmoid, one([...exponential(Math.E), between(-40, 40)])),
  measured(
    'logAddExp',
    2,
    lanewise.logAddExp,
    exactLogAddExp,
    logarithmPairs,
    (call, format) => Math.abs(Math.max(...call)) * 2 ** (5 - format.precision),
  ),
  measured('erf', 2, lanewise.erf, mpfr.mpfr_erf, one(errorFunction)),
  measured('erfc', 2, lanewise.erfc, mpfr.mpfr_erfc, one([...errorFunction, ...gaussianTail])),
  measured('lgamma', 4, lanewise.lgamma, exactLgamma, one(gamma), ([x]) => (x < 0 ? 0.5 : 0)),
];
