#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

template <class S>
LANEWISE_HOT Vec<S> finish_log2(LogArgument<S> x) {
  return rounded(wide_sum(x.k, wide_product(log1p_reduced(x.f), wide_entry<S>(kLog2E))));
}

// log2 x = k + ln(1 + f) log2(e).
// Worst errors seen, with or without FMA:
//   float64: 0.72 ULP at 1.4018419076215525
//   float32: 0.70 ULP at 1.4119052
template <class S>
LANEWISE_HOT Vec<S> log2(Vec<S> x) {
  return logarithm<finish_log2<S>>(x);
}

}  // namespace lanewise::math
