#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

// atanh a = ln(1 + 2 a + 2 a^2 / (1 - a)) / 2 for a = |x|. Only the last term, which is small where errors
// matter most, is inexact.
// Worst errors seen, with or without FMA:
//   float64: 1.14 ULP at -0.45100827316407127
//   float32: 1.13 ULP at -0.45525137
template <class S>
LANEWISE_HOT Vec<S> atanh(Vec<S> x) {
  const Vec<S> a = abs(x);
  const Vec<S> twice = a + a;
  const Vec<S> last = twice * a / (splat<S>(1) - a);
  const DoubleWord<S> sum = two_sum(twice, last);
  Vec<S> y = log_of_sum(wide_sum(splat<S>(1), sum)) * 0.5;
  if (!all_true(a < 1)) [[unlikely]]
    y = select(a < 1, y, select(a == 1, splat<S>(kInfinity<S>), splat<S>(kNan<S>)));
  return y | sign_bit(x);
}

}  // namespace lanewise::math
