#pragma once

#include "math/steps/exp_extended.h"
#include "math/steps/log_reduction.h"

namespace lanewise::math {

// ln(1 + f) = s + s^3 P(s^2), as in kLog. Entries 0 to 3 are the first two coefficients as double words.
constexpr Table<7, 11> kLogExtended = {
    {0x1.555556p-4f, -0x1.53c398p-29f, 0x1.999996p-7f, 0x1.528d4cp-32f, 0x1.249412p-9f, 0x1.c62b0ap-12f,
     0x1.911668p-14f},
    {0x1.5555555555555p-4, 0x1.59b321e7e25cap-58, 0x1.999999999998ep-7, 0x1.07fc7530d152p-65,
     0x1.24924924939bbp-9, 0x1.c71c71c4be6d1p-12, 0x1.745d18786092fp-14, 0x1.3b1353b6443ebp-16,
     0x1.1122987595311p-18, 0x1.ddf18d69754cfp-21, 0x1.ecf3152167a2p-23}};

// Beyond this exponent every base but 1 saturates, and two_product could overflow.
constexpr double kPowExponentLimit = 0x1p70;

// The argument 2^k (1 + f), by s = f / (1 + f / 2).
template <class S>
struct LogSeriesArgument {
  Vec<S> k;
  DoubleWord<S> s;
};

template <class S>
LANEWISE_HOT LogSeriesArgument<S> series_argument(LogArgument<S> x) {
  const Vec<S> half_f = x.f * 0.5;
  const Vec<S> inverse = splat<S>(1) / (half_f + 1);
  const Vec<S> s_hi = x.f * inverse;
  return {x.k, {s_hi, residual(s_hi, half_f, x.f - s_hi) * inverse}};
}

// ln x with enough extra bits to survive a multiplication up to the limits of exp.
template <class S>
LANEWISE_HOT DoubleWord<S> log_extended(LogSeriesArgument<S> x) {
  const DoubleWord<S> s = x.s;
  const DoubleWord<S> hi_square = two_product(s.hi, s.hi);
  const DoubleWord<S> square = {hi_square.hi, mul_add(s.hi + s.hi, s.lo, hi_square.lo)};

  const DoubleWord<S> second = wide_entry<S>(kLogExtended, 2);
  const DoubleWord<S> inner =
      fast_two_sum(second.hi, mul_add(square.hi, polynomial<4>(square.hi, kLogExtended), second.lo));
  const DoubleWord<S> series = wide_sum(wide_entry<S>(kLogExtended, 0), wide_product(square, inner));
  return normalised(add_octaves(x.k, wide_sum(s, wide_product(wide_product(square, s), series))));
}

// Negative and subnormal bases, results near the limits, and the special cases of Math.pow.
template <class S>
LANEWISE_RARE Vec<S> pow_of_any(Vec<S> x, Vec<S> y) {
  const Vec<S> a = abs(x);
  const DoubleWord<S> product = wide_product(clamp_magnitude(y, kPowExponentLimit),
                                             log_extended(series_argument(reduce_log_of_any(a))));
  const Vec<S> at_limit = select((a == 0) ^ (y < 0), zero<S>(), splat<S>(kInfinity<S>));
  const Vec<S> magnitude = select(is_finite_nonzero(a), exp_extended_saturating(product), at_limit);

  const Mask<S> integer = trunc(y) == y;
  const Mask<S> odd = integer & (trunc(y * 0.5) != y * 0.5);
  const Mask<S> undefined =
      is_nan(x) | is_nan(y) | ((a == 1) & is_infinite(y)) | ((x < 0) & is_finite(x) & ~integer);
  const Vec<S> result = select(undefined, splat<S>(kNan<S>), select(odd, magnitude | sign_bit(x), magnitude));
  return select(y == 0, splat<S>(1), result);
}

template <class S>
struct PowPhases {
  LANEWISE_HOT Mask<S> is_ordinary(Vec<S> x, Vec<S> y) {
    return is_within(x, kMinNormal<S>, kMaxFinite<S>) & (abs(y) <= kPowExponentLimit);
  }
  LANEWISE_HOT LogSeriesArgument<S> reduce(Vec<S> x, Vec<S> /*y*/) { return series_argument(reduce_log(x)); }
  LANEWISE_HOT DoubleWord<S> refine(LogSeriesArgument<S> reduced, Vec<S> /*x*/, Vec<S> y) {
    return wide_product(y, log_extended(reduced));
  }
  LANEWISE_HOT Mask<S> is_in_range(DoubleWord<S> product) { return abs(product.hi) <= kExpNormalLimit<S>; }
  LANEWISE_HOT Vec<S> finish(DoubleWord<S> product, Vec<S> /*x*/, Vec<S> /*y*/) {
    const auto [value, shifted_n] = exp_extended(product);
    return add_to_exponent(value, shifted_n);
  }
};

// x^y = e^(y ln x), on double words.
// Worst errors seen, with or without FMA:
//   float64: 0.76 ULP at 0.6558897197559743, 1680.4223285781882
//   float32: 0.76 ULP at 0.3916, 93.52444
template <class S>
LANEWISE_HOT Vec<S> pow(Vec<S> x, Vec<S> y) {
  using Phases = PowPhases<S>;
  if (!all_true(Phases::is_ordinary(x, y))) [[unlikely]]
    return pow_of_any(x, y);
  const DoubleWord<S> product = Phases::refine(Phases::reduce(x, y), x, y);
  if (!all_true(Phases::is_in_range(product))) [[unlikely]]
    return pow_of_any(x, y);
  return Phases::finish(product, x, y);
}

}  // namespace lanewise::math
