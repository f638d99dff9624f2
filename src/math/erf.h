#pragma once

#include "math/steps/error_function.h"
#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// 1 - erfc |x| with the sign of x, for |x| >= 1. There erfc is below 1/6, so it needs no double words.
template <class S>
LANEWISE_HOT Vec<S> erf_from_tail(Vec<S> x) {
  // The result has rounded to 1 by here.
  const Vec<S> a = min_fast(splat<S>(by_type<S>(4, 6)), abs(x));
  const auto [shifted_n, r] = reduce_exp(-a * a);
  const Vec<S> gaussian = add_to_exponent(exp_reduced(r), shifted_n);
  return neg_mul_add(gaussian, rounded(erfc_factor(a)) / (a + 0.5), splat<S>(1)) | sign_bit(x);
}

// erf x = x + x P(x^2) below 1 in magnitude, and 1 - erfc beyond.
// Worst errors seen, with or without FMA:
//   float64: 1.29 ULP at 0.9723299109403989
//   float32: 1.29 ULP at -0.99874854
template <class S>
LANEWISE_HOT Vec<S> erf(Vec<S> x) {
  const Mask<S> in_tail = abs(x) >= 1;
  if (all_true(in_tail)) return erf_from_tail(x);
  const Vec<S> central = mul_add(x, erf_excess(x), x);
  return any_true(in_tail) ? select(in_tail, erf_from_tail(x), central) : central;
}

}  // namespace lanewise::math
