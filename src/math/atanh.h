#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

template <class S>
struct AtanhPhases {
  LANEWISE_HOT Mask<S> is_ordinary(Vec<S> x) { return abs(x) < 1; }
  LANEWISE_HOT DoubleWord<S> reduce(Vec<S> x) {
    const Vec<S> a = abs(x);
    const Vec<S> twice = a + a;
    return wide_sum(splat<S>(1), two_sum(twice, twice * a / (splat<S>(1) - a)));
  }
  LANEWISE_HOT Vec<S> finish(DoubleWord<S> sum, Vec<S> x) { return (log_of_sum(sum) * 0.5) | sign_bit(x); }
};

// atanh a = ln(1 + 2 a + 2 a^2 / (1 - a)) / 2 for a = |x|. Only the last term, which is small where errors
// matter most, is inexact.
// Worst errors seen, with or without FMA:
//   float64: 1.14 ULP at -0.45100827316407127
//   float32: 1.13 ULP at -0.45525137
template <class S>
LANEWISE_HOT Vec<S> atanh(Vec<S> x) {
  using Phases = AtanhPhases<S>;
  const Vec<S> y = Phases::finish(Phases::reduce(x), x);
  if (all_true(Phases::is_ordinary(x))) [[likely]]
    return y;
  const Vec<S> special = select(abs(x) == 1, splat<S>(kInfinity<S>), splat<S>(kNan<S>));
  return select(Phases::is_ordinary(x), y, special | sign_bit(x));
}

}  // namespace lanewise::math
