#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

template <class S>
LANEWISE_RARE Vec<S> exp_near_limits(Vec<S> x) {
  const auto [shifted_n, r] = reduce_exp(clamp_magnitude(x, kExpSaturation<S>));
  return scale_by_shifted(exp_reduced(r), shifted_n);
}

template <class S>
struct ExpPhases {
  LANEWISE_HOT Mask<S> is_ordinary(Vec<S> x) { return abs(x) <= kExpNormalLimit<S>; }
  LANEWISE_HOT ExpArgument<S> reduce(Vec<S> x) { return reduce_exp(x); }
  LANEWISE_HOT Vec<S> finish(ExpArgument<S> reduced, Vec<S> /*x*/) {
    return add_to_exponent(exp_reduced(reduced.r), reduced.shifted_n);
  }
};

// e^x = 2^n e^r.
// Worst errors seen, with or without FMA:
//   float64: 0.92 ULP at 37.09304895256999
//   float32: 0.91 ULP at -37.775
template <class S>
LANEWISE_HOT Vec<S> exp(Vec<S> x) {
  if (!all_true(ExpPhases<S>::is_ordinary(x))) [[unlikely]]
    return exp_near_limits(x);
  return ExpPhases<S>::finish(reduce_exp(x), x);
}

}  // namespace lanewise::math
