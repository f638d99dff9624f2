#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

// For finite x > -1. The error of 1 + x is exact until 1 is below the last bit of x, where it no longer
// shows. The result has the sign of x, which restores that of -0.
template <class S>
LANEWISE_HOT Vec<S> log1p_ordinary(Vec<S> x) {
  return log_of_sum(fast_two_sum(splat<S>(1), x)) | sign_bit(x);
}

template <class S>
LANEWISE_RARE Vec<S> log1p_of_any(Vec<S> x) {
  return with_log_special_cases(x + 1, log1p_ordinary(x));
}

// ln(1 + x), with the sum as a double word.
// Worst errors seen, with or without FMA:
//   float64: 0.67 ULP at -1.8038724954514612e-16
//   float32: 0.67 ULP at -9.685755e-08
template <class S>
LANEWISE_HOT Vec<S> log1p(Vec<S> x) {
  if (!all_positive_normal(x + 1)) [[unlikely]]
    return log1p_of_any(x);
  return log1p_ordinary(x);
}

}  // namespace lanewise::math
