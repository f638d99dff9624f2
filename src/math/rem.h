#pragma once

#include "math/steps/double_word.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// Below these limits the integer quotient is exact or one too large, and its product with the divisor is
// finite.
template <class S>
constexpr auto kRemQuotientLimit = kIntegerThreshold<S> / 2;
template <class S>
constexpr auto kRemOperandLimit = kMaxFinite<S> / 4;

// a mod b for a >= 0 and b > 0, within the limits. Each step is exact.
template <class S>
LANEWISE_HOT Vec<S> rem_moderate(Vec<S> a, Vec<S> b) {
  const Vec<S> remainder = residual(trunc(a / b), b, a);
  return select(remainder < 0, remainder + b, remainder);
}

// Long division: each round reduces by the divisor times the power of two that keeps the quotient within its
// limit.
template <class S>
LANEWISE_RARE Vec<S> rem_of_any(Vec<S> a, Vec<S> b) {
  const Mask<S> defined = is_finite(a) & (b > 0);
  const Vec<S> significand = decompose(b).significand * (2 / kRemQuotientLimit<S>);
  Vec<S> remainder = select(defined, a, splat<S>(kNan<S>));
  while (any_true(remainder >= b)) {
    const Vec<S> multiple = max_fast(significand * (remainder & splat<S>(kInfinity<S>)), b);
    const Vec<S> factor = select(remainder > kRemOperandLimit<S>, splat<S>(0.25), splat<S>(1));
    remainder =
        select(remainder >= b, rem_moderate(remainder * factor, multiple * factor) / factor, remainder);
  }
  return remainder;
}

// JavaScript's x % y: the exact remainder of the truncated quotient, with the sign of x.
template <class S>
LANEWISE_HOT Vec<S> rem(Vec<S> x, Vec<S> y) {
  const Vec<S> a = abs(x), b = abs(y);
  const Mask<S> small_quotient = a / b < kRemQuotientLimit<S>;
  if (!all_true(small_quotient & (a + b < kRemOperandLimit<S>))) [[unlikely]]
    return rem_of_any(a, b) | sign_bit(x);
  return rem_moderate(a, b) | sign_bit(x);
}

}  // namespace lanewise::math
