// The exponential of a double word, almost always rounded correctly: for pow and exp10, where people expect
// 10^-1 to be 0.1.
#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// e^x = value 2^n.
template <class S>
struct ExpResult {
  Vec<S> value, shifted_n;
};

// The same, before the value is rounded.
template <class S>
struct WideExpResult {
  DoubleWord<S> value;
  Vec<S> shifted_n;
};

// For |x.hi| <= kExpSaturation. 1 + r + r^2 / 2 is summed without error.
template <class S>
LANEWISE_HOT WideExpResult<S> exp_unrounded(DoubleWord<S> x) {
  const auto [shifted_n, reduced] = reduce_exp(x.hi);
  // Where reduced.hi is the smaller term both are tiny, and so is the error of the sum.
  const DoubleWord<S> r = fast_two_sum(reduced.hi, reduced.lo + x.lo);
  const DoubleWord<S> half_square = two_product(r.hi * 0.5, r.hi);
  const DoubleWord<S> linear = fast_two_sum(splat<S>(1), r.hi);
  const DoubleWord<S> quadratic = wide_sum(linear, half_square);
  const Vec<S> tail =
      mul_add(half_square.hi * (r.hi + r.hi), polynomial(r.hi, kExp), mul_add(r.lo, linear.hi, quadratic.lo));
  return {{quadratic.hi, tail}, shifted_n};
}

template <class S>
LANEWISE_HOT ExpResult<S> exp_extended(DoubleWord<S> x) {
  const auto [value, shifted_n] = exp_unrounded(x);
  return {rounded(value), shifted_n};
}

// For any x.hi, whatever x.lo has become where x.hi is out of range.
template <class S>
LANEWISE_HOT Vec<S> exp_extended_saturating(DoubleWord<S> x) {
  const Vec<S> lo = select(abs(x.hi) < kExpSaturation<S>, x.lo, zero<S>());
  const auto [value, shifted_n] = exp_extended(DoubleWord<S>{clamp_magnitude(x.hi, kExpSaturation<S>), lo});
  return scale_by_shifted(value, shifted_n);
}

}  // namespace lanewise::math
