#pragma once

#include "math/steps/inverse_hyperbolic.h"

namespace lanewise::math {

// acosh x = ln(x + sqrt(d^2 + 2 d)), with d = x - 1, which is exact, and the root and the sum as double
// Worst errors seen, with or without FMA:
//   float64: 1.00 ULP at 1.0312357782177133
//   float32: 0.97 ULP at 1.0311918
template <class S>
LANEWISE_HOT Vec<S> acosh(Vec<S> x) {
  const Vec<S> d = x - 1;
  const DoubleWord<S> root = wide_sqrt(DoubleWord<S>{mul_add(d, d, d + d), splat<S>(-0.0)});
  const Vec<S> y = log_of_sum(wide_sum(x, root));
  if (!all_true(is_within(x, 1, kInverseHyperbolicLimit<S>))) [[unlikely]] {
    return select(x < 1, splat<S>(kNan<S>), with_log_of_twice(x, y));
  }
  return y;
}

}  // namespace lanewise::math
