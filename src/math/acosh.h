#pragma once

#include "math/steps/inverse_hyperbolic.h"

namespace lanewise::math {

// acosh x = ln(x + sqrt(d^2 + 2 d)), with d = x - 1, which is exact, and the root and the sum as double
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
