#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// tanh |x| = t / (t + 2), with t = e^(2 |x|) - 1 and the quotient taken on double words.
// Worst errors seen, with or without FMA:
//   float64: 1.01 ULP at 18.715030103641862
//   float32: 1.01 ULP at 8.66434
template <class S>
LANEWISE_HOT Vec<S> tanh(Vec<S> x) {
  // The result has rounded to 1 by here.
  const Vec<S> a = min_fast(splat<S>(by_type<S>(10, 20)), abs(x));
  const DoubleWord<S> t = normalised(expm1_unrounded(a + a));
  const Vec<S> denominator = t.hi + 2;
  // denominator - 2 is exact until 2 is below its last bit, where the result is within a last bit of 1.
  const Vec<S> denominator_lo = (t.hi - (denominator - 2)) + t.lo;
  return rounded_quotient(t, DoubleWord<S>{denominator, denominator_lo}) | sign_bit(x);
}

}  // namespace lanewise::math
