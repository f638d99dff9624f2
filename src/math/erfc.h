#pragma once

#include "math/steps/error_function.h"
#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// For |x| >= 1/2. The square is exact, since its error would be multiplied by up to 750. The power of two is
// applied last, so that no earlier step underflows.
template <class S>
LANEWISE_HOT Vec<S> erfc_tail(Vec<S> x) {
  const Vec<S> a = min_fast(splat<S>(kErfcSaturation<S>), abs(x));
  const DoubleWord<S> exponent = two_product(-a, a);
  const auto [shifted_n, r] = reduce_exp(exponent.hi);
  const DoubleWord<S> gaussian =
      normalised(wide_sum(splat<S>(1), expm1_reduced(DoubleWord<S>{r.hi, r.lo + exponent.lo})));
  const DoubleWord<S> numerator = wide_product(gaussian, normalised(erfc_factor(a)));
  const Vec<S> y = scale_by_shifted(rounded_quotient(numerator, fast_two_sum(a, splat<S>(0.5))), shifted_n);
  return select(x < 0, splat<S>(2) - y, y);
}

// erfc x = (1 - x) - x P(x^2) below 1/2 in magnitude. Beyond, erfc |x| is e^(-x^2) / (|x| + 1/2) times a
// factor that is nearly constant, and erfc(-x) = 2 - erfc x.
// Worst errors seen, with or without FMA:
//   float64: 1.19 ULP at 0.511994202256641
//   float32: 1.06 ULP at 0.5305549
template <class S>
LANEWISE_HOT Vec<S> erfc(Vec<S> x) {
  const Mask<S> in_tail = abs(x) >= 0.5;
  const Vec<S> tail = any_true(in_tail) ? erfc_tail(x) : x;
  if (all_true(in_tail)) return tail;
  const DoubleWord<S> linear = fast_two_sum(splat<S>(1), -x);
  return select(in_tail, tail, linear.hi + neg_mul_add(x, erf_excess(x), linear.lo));
}

}  // namespace lanewise::math
