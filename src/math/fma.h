#pragma once

#include "math/steps/double_word.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// A normalised double word, rounded to whichever neighbour has an odd last bit if it is inexact. A later
// rounding to at least two bits fewer then sees on which side of a tie the value lies (Boldo and Melquiond).
template <class S>
LANEWISE_HOT Vec<S> round_to_odd(DoubleWord<S> a) {
  const Bits<S> towards_zero = shift_right(to_bits(a.hi ^ a.lo), 8 * sizeof(Word<S>) - 1);
  return select(abs(a.lo) > 0, from_bits<S>((to_bits(a.hi) - towards_zero) | 1), a.hi);
}

// a b + c, barring overflow and underflow: hi is rounded correctly, and lo has the sign of its error.
template <class S>
LANEWISE_HOT DoubleWord<S> fma_moderate(Vec<S> a, Vec<S> b, Vec<S> c) {
  const DoubleWord<S> product = two_product(a, b);
  const DoubleWord<S> sum = two_sum(c, product.hi);
  return two_sum(sum.hi, round_to_odd(two_sum(sum.lo, product.lo)));
}

// Doubles of any size, by way of their significands.
template <class S>
LANEWISE_RARE Vec<S> fma_of_any(Vec<S> a, Vec<S> b, Vec<S> c) {
  const Scaled<S> x = decompose(a), y = decompose(b), z = decompose(c);
  const Vec<S> exponent = x.exponent + y.exponent;
  const Vec<S> gap = z.exponent - exponent;
  // An addend that is far below the product's last bit only breaks ties, and any tiny one does so alike.
  const DoubleWord<S> sum =
      fma_moderate(x.significand, y.significand, z.significand * power_of_two(clamp_magnitude(gap, 120)));

  // A subnormal result is rounded a second time. If that meets a tie which the first rounding made, the first
  // error says which way to go.
  const Vec<S> result = scale(sum.hi, exponent);
  const Vec<S> dropped = sum.hi - scale(result, -exponent);
  const Mask<S> false_tie =
      (abs(dropped) == scale(splat<S>(1), splat<S>(-1075) - exponent)) & (dropped * sum.lo > 0);
  const Vec<S> corrected = select(false_tie, copy_sign(scale(sum.hi + dropped, exponent), sum.hi), result);

  const Mask<S> only_addend = (gap > 60) | ~is_finite(c);
  return select(is_finite_nonzero(a) & is_finite_nonzero(b), select(only_addend, c, corrected), a * b + c);
}

// The product of two floats is an exact double.
template <class S>
LANEWISE_HOT Vec<S> fma_of_widened(Vec<S> a, Vec<S> b, Vec<S> c) {
  return round_to_odd(two_sum(a * b, c));
}

// a b + c, rounded once on every target.
template <class S>
LANEWISE_HOT Vec<S> fma(Vec<S> a, Vec<S> b, Vec<S> c) {
  if constexpr (S::kHasFma) {
    return mul_add(a, b, c);
  } else if constexpr (kIsDouble<S>) {
    const Mask<S> moderate =
        is_within(abs(a * b), 0x1p-900, 0x1p1000) & (abs(a) + abs(b) + abs(c) < 0x1p1000);
    if (!all_true(moderate)) [[unlikely]]
      return fma_of_any(a, b, c);
    return fma_moderate(a, b, c).hi;
  } else {
    return narrow(fma_of_widened(widen_low(a), widen_low(b), widen_low(c)),
                  fma_of_widened(widen_high(a), widen_high(b), widen_high(c)));
  }
}

}  // namespace lanewise::math
