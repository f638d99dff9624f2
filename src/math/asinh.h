#pragma once

#include "math/steps/inverse_hyperbolic.h"

namespace lanewise::math {

// asinh a = ln(sqrt(a^2 + 1) + a) for a = |x|, on double words.
// Worst errors seen, with or without FMA:
//   float64: 0.65 ULP at 0.2514650794245054
//   float32: 0.65 ULP at -0.24981844
template <class S>
LANEWISE_HOT Vec<S> asinh(Vec<S> x) {
  const Vec<S> a = abs(x);
  const DoubleWord<S> square = two_product(a, a);
  const DoubleWord<S> radicand = fast_two_sum(splat<S>(1), square.hi);
  const DoubleWord<S> root = wide_sqrt(DoubleWord<S>{radicand.hi, radicand.lo + square.lo});
  const DoubleWord<S> sum = fast_two_sum(root.hi, a);
  Vec<S> y = log_of_sum(DoubleWord<S>{sum.hi, sum.lo + root.lo});
  // Here a^3 / 6 is below a quarter of the last bit.
  y = select(a < by_type<S>(0x1p-12, 0x1p-27), a, y);
  if (!all_true(a <= kInverseHyperbolicLimit<S>)) [[unlikely]]
    y = with_log_of_twice(a, y);
  return y | sign_bit(x);
}

}  // namespace lanewise::math
