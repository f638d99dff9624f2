#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

// The first term is short enough for its product with any exponent to be exact.
constexpr Table<2, 2> kLog10Of2 = {{0x1.344p-2f, 0x1.3509f8p-18f},
                                   {0x1.34413509f8p-2, -0x1.80433b83b532ap-44}};

constexpr Table<2, 2> kLog10E = {{0x1.bcb7b2p-2f, -0x1.5b235ep-27f},
                                 {0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57}};

template <class S>
LANEWISE_HOT Vec<S> finish_log10(LogArgument<S> x) {
  const DoubleWord<S> fraction = wide_product(log1p_reduced(x.f), wide_entry<S>(kLog10E));
  const DoubleWord<S> sum = fast_two_sum(x.k * entry<S>(kLog10Of2, 0), fraction.hi);
  return sum.hi + (mul_add(x.k, entry<S>(kLog10Of2, 1), sum.lo) + fraction.lo);
}

// log10 x = k log10(2) + ln(1 + f) log10(e).
// Worst errors seen, with or without FMA:
//   float64: 0.64 ULP at 1.322347366868079
//   float32: 0.65 ULP at 0.7536984
template <class S>
LANEWISE_HOT Vec<S> log10(Vec<S> x) {
  return logarithm<finish_log10<S>>(x);
}

}  // namespace lanewise::math
