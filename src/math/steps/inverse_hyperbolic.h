// The step that asinh and acosh share.
#pragma once

#include "math/steps/log_reduction.h"

namespace lanewise::math {

// From here on a^2 + 1 and a^2 - 1 are a^2 to twice the precision, so both functions are ln(2 a).
template <class S>
constexpr auto kInverseHyperbolicLimit = by_type<S>(0x1p24, 0x1p53);

// Puts ln(2 a) into the lanes of y where a is beyond the limit or NaN.
template <class S>
LANEWISE_RARE Vec<S> with_log_of_twice(Vec<S> a, Vec<S> y) {
  const Vec<S> large = with_log_special_cases(a, log_of_sum(DoubleWord<S>{a, zero<S>()}, splat<S>(1)));
  return select(a <= kInverseHyperbolicLimit<S>, y, large);
}

}  // namespace lanewise::math
