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
template <class S>
LANEWISE_HOT Vec<S> hypot(Vec<S> x, Vec<S> y) {
  return length<hypot_moderate<S>>(x, y);
}

}  // namespace lanewise::math
