#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

template <class S>
LANEWISE_HOT Vec<S> finish_log(LogArgument<S> x) {
  return rounded(add_octaves(x.k, log1p_reduced(x.f)));
}

// ln x = k ln 2 + ln(1 + f).
// Worst errors seen, with or without FMA:
//   float64: 0.64 ULP at 1.2692985204503147
//   float32: 0.64 ULP at 1.3899361
template <class S>
LANEWISE_HOT Vec<S> log(Vec<S> x) {
  return logarithm<finish_log<S>>(x);
}

}  // namespace lanewise::math
