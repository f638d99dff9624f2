#pragma once

#include "math/atan2.h"
#include "math/complex/complex.h"
#include "math/steps/length.h"
#include "math/steps/log_reduction.h"

namespace lanewise::math {

// ln(2^exponent |z|) = ln(4^exponent (re^2 + im^2)) / 2, for a moderate length.
template <class S>
LANEWISE_HOT Vec<S> log_of_length(Vec<S> re, Vec<S> im, Vec<S> exponent) {
  const DoubleWord<S> xx = two_product(re, re), yy = two_product(im, im);
  const DoubleWord<S> sum = two_sum(xx.hi, yy.hi);
  const DoubleWord<S> errors = two_sum(xx.lo, yy.lo);

  // Near the unit circle the four terms cancel against 1, so t = |z|^2 - 1 is summed from the top, where each
  // cancellation is exact.
  const DoubleWord<S> leading = two_sum(sum.hi - 1, sum.lo);
  const DoubleWord<S> t = two_sum(leading.hi, errors.hi);
  const DoubleWord<S> near_one = wide_sum(splat<S>(1), fast_two_sum(t.hi, t.lo + (leading.lo + errors.lo)));
  const DoubleWord<S> norm =
      select_words(is_within(sum.hi, 0.5, 2), near_one, DoubleWord<S>{sum.hi, sum.lo + errors.hi});
  return log_of_sum(norm, exponent + exponent) * 0.5;
}

template <class S>
LANEWISE_RARE Vec<S> log_of_any_length(Vec<S> re, Vec<S> im) {
  const Vec<S> exponent = length_exponent(re, im);
  const Vec<S> factor = power_of_two(-exponent);
  const Vec<S> x = re * factor, y = im * factor;
  const Vec<S> result = with_log_special_cases(abs(x) + abs(y), log_of_length(x, y, exponent));
  return select(is_infinite(re) | is_infinite(im), splat<S>(kInfinity<S>), result);
}

// ln z = ln |z| + i arg z. The sign of a zero imaginary part picks the side of the cut.
template <class S>
LANEWISE_HOT Complex<S> log(Complex<S> z) {
  const Vec<S> angle = atan2(z.im, z.re);
  if (!all_true(has_moderate_length(z.re, z.im))) [[unlikely]]
    return {log_of_any_length(z.re, z.im), angle};
  return {log_of_length(z.re, z.im, zero<S>()), angle};
}

}  // namespace lanewise::math
