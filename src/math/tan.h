#pragma once

#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// tan(n pi / 2 + r) is sin r / cos r for even n, and -cos r / sin r for odd n.
template <class S>
LANEWISE_HOT Vec<S> tangent_of(Angle<S> angle) {
  const auto [sine, cosine] = sine_cosine_reduced(angle.r);
  const Mask<S> odd = is_odd_quadrant(angle.shifted_n);
  const Vec<S> quotient = rounded_quotient(normalised(select_words(odd, cosine, sine)),
                                           normalised(select_words(odd, sine, cosine)));
  return quotient ^ from_bits<S>(shift_left(to_bits(angle.shifted_n), 8 * sizeof(Word<S>) - 1));
}

// tan x, from |x| = n pi / 2 + r.
// Worst errors seen, with or without FMA:
//   float64: 1.07 ULP at -2.35964300182696
//   float32: 0.99 ULP at -24.349304
template <class S>
LANEWISE_HOT Vec<S> tan(Vec<S> x) {
  return circular<tangent_of<S>>(abs(x)) ^ sign_bit(x);
}

}  // namespace lanewise::math
