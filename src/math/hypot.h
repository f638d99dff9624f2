#pragma once

#include "math/steps/double_word.h"
#include "math/steps/length.h"

namespace lanewise::math {

template <class S>
LANEWISE_HOT Vec<S> hypot_moderate(Vec<S> x, Vec<S> y) {
  const DoubleWord<S> xx = two_product(x, x), yy = two_product(y, y);
  const DoubleWord<S> sum = two_sum(xx.hi, yy.hi);
  return rounded(wide_sqrt(DoubleWord<S>{sum.hi, sum.lo + (xx.lo + yy.lo)}));
}

// sqrt(x^2 + y^2) on double words, so that every Pythagorean triple is exact, without early overflow or
// Worst errors seen, with or without FMA:
//   float64: 0.76 ULP at 6.48446826799074e-309, -2.0555115566915946e-308
//   float32: 0.76 ULP at 5.001879e-39, 6.799998e-39
template <class S>
LANEWISE_HOT Vec<S> hypot(Vec<S> x, Vec<S> y) {
  return length<hypot_moderate<S>>(x, y);
}

}  // namespace lanewise::math
