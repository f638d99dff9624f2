#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

template <class S>
LANEWISE_RARE Vec<S> exp_near_limits(Vec<S> x) {
  const auto [shifted_n, r] = reduce_exp(clamp_magnitude(x, kExpSaturation<S>));
  return scale_by_shifted(exp_reduced(r), shifted_n);
}

// e^x = 2^n e^r.
// Worst errors seen, with or without FMA:
//   float64: 0.92 ULP at 37.09304895256999
//   float32: 0.91 ULP at -37.775
template <class S>
LANEWISE_HOT Vec<S> exp(Vec<S> x) {
  if (!all_true(abs(x) <= kExpNormalLimit<S>)) [[unlikely]]
    return exp_near_limits(x);
  const auto [shifted_n, r] = reduce_exp(x);
  return add_to_exponent(exp_reduced(r), shifted_n);
}

}  // namespace lanewise::math
