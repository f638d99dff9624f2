#pragma once

#include "math/exp.h"

namespace lanewise::math {

// e^x - 1 has the sign of x, which restores that of -0.
template <class S>
LANEWISE_HOT Vec<S> expm1_moderate(Vec<S> x) {
  return rounded(expm1_unrounded(x)) | sign_bit(x);
}

template <class S>
LANEWISE_RARE Vec<S> expm1_near_limits(Vec<S> x) {
  return select(abs(x) <= kExpNormalLimit<S>, expm1_moderate(x), exp_near_limits(x) - 1);
}

// e^x - 1 = (2^n - 1) + 2^n (e^r - 1).
// Worst errors seen, with or without FMA:
//   float64: 1.30 ULP at 0.3524963662454507
//   float32: 1.24 ULP at -0.35501793
template <class S>
LANEWISE_HOT Vec<S> expm1(Vec<S> x) {
  if (!all_true(abs(x) <= kExpNormalLimit<S>)) [[unlikely]]
    return expm1_near_limits(x);
  return expm1_moderate(x);
}

}  // namespace lanewise::math
