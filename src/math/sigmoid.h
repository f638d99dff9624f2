#pragma once

#include "math/exp.h"

namespace lanewise::math {

// 1 / (1 + t) for positive x and t / (1 + t) for negative x, where t = e^-|x| cannot overflow.
// Worst errors seen, with or without FMA:
//   float64: 1.44 ULP at -4.849871641846889
//   float32: 1.48 ULP at -4.847112
template <class S>
LANEWISE_HOT Vec<S> sigmoid(Vec<S> x) {
  const Vec<S> one = splat<S>(1);
  const Vec<S> t = exp(-abs(x));
  return rounded_quotient(DoubleWord<S>{select(x < 0, t, one), zero<S>()}, fast_two_sum(one, t));
}

}  // namespace lanewise::math
