// The range handling that hypot and the complex abs share. kLength computes sqrt(x^2 + y^2) for moderate
// values.
#pragma once

#include "math/steps/scaling.h"

namespace lanewise::math {

// Where x^2 + y^2 is moderate, it is finite and an underflow in the error of either square does not show.
template <class S>
LANEWISE_HOT Mask<S> has_moderate_length(Vec<S> x, Vec<S> y) {
  return is_within(mul_add(x, x, y * y), by_type<S>(0x1p-96, 0x1p-900), by_type<S>(0x1p126, 0x1p1000));
}

// The exponent that brings the length of (x, y) into the moderate range when it is taken out. It is even.
template <class S>
LANEWISE_HOT Vec<S> length_exponent(Vec<S> x, Vec<S> y) {
  const Vec<S> step = splat<S>(by_type<S>(104, 700));
  const Vec<S> larger = max_fast(abs(x), abs(y));
  return select(has_moderate_length(x, y), zero<S>(), select(larger > 1, step, -step));
}

// An infinite side wins over NaN.
template <auto kLength, class S>
LANEWISE_RARE Vec<S> length_of_any(Vec<S> x, Vec<S> y) {
  const Vec<S> exponent = length_exponent(x, y);
  const Vec<S> factor = power_of_two(-exponent);
  return select(is_infinite(x) | is_infinite(y), splat<S>(kInfinity<S>),
                kLength(x * factor, y * factor) * power_of_two(exponent));
}

template <auto kLength, class S>
LANEWISE_HOT Vec<S> length(Vec<S> x, Vec<S> y) {
  if (!all_true(has_moderate_length(x, y))) [[unlikely]]
    return length_of_any<kLength>(x, y);
  return kLength(x, y);
}

}  // namespace lanewise::math
