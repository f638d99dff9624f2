// The steps that sinh and cosh share. With a = n ln 2 + r, the addition formulas need no division:
//   sinh a = sinh(n ln 2) cosh r + cosh(n ln 2) sinh r
//   cosh a = cosh(n ln 2) cosh r + sinh(n ln 2) sinh r
#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// (e^a + kSign e^-a) / 2, for 0 <= a <= kExpNormalLimit.
template <int kSign, class S>
LANEWISE_HOT Vec<S> hyperbolic_moderate(Vec<S> a) {
  const auto [shifted_n, r] = reduce_exp(a);
  const Vec<S> up = add_to_exponent(splat<S>(0.5), shifted_n);
  const Vec<S> down = from_bits<S>(to_bits(splat<S>(0.5)) - shift_left(to_bits(shifted_n), kFractionBits<S>));
  const Vec<S> of_cosh = kSign > 0 ? up + down : up - down;
  const Vec<S> of_sinh = kSign > 0 ? up - down : up + down;

  // The even and the odd terms of e^r are cosh r and sinh r.
  const Vec<S> x = rounded(r);
  const Vec<S> square = x * x;
  const Vec<S> cosh_tail = square * mul_add(horner<1, 2>(square, kExp), square, splat<S>(0.5));
  const Vec<S> sinh_tail = mul_add(square * x, horner<0, 2>(square, kExp), r.lo);
  const Vec<S> tail = mul_add(of_cosh, cosh_tail, of_sinh * sinh_tail);
  // For cosh, up + down may be rounded, so down joins the tail. For sinh, up - down must cancel first.
  return kSign > 0 ? mul_add(of_sinh, r.hi, up) + (tail + down) : mul_add(of_sinh, r.hi, of_cosh) + tail;
}

// For large a both are e^a / 2, which is finite a little further than e^a.
template <int kSign, class S>
LANEWISE_RARE Vec<S> hyperbolic_near_limits(Vec<S> a) {
  const auto [shifted_n, r] = reduce_exp(clamp_magnitude(a, kExpSaturation<S>));
  return select(a <= kExpNormalLimit<S>, hyperbolic_moderate<kSign>(a),
                scale_by_shifted(exp_reduced(r), shifted_n - 1));
}

// (e^a + kSign e^-a) / 2, for a >= 0.
template <int kSign, class S>
LANEWISE_HOT Vec<S> hyperbolic(Vec<S> a) {
  if (!all_true(a <= kExpNormalLimit<S>)) [[unlikely]]
    return hyperbolic_near_limits<kSign>(a);
  return hyperbolic_moderate<kSign>(a);
}

}  // namespace lanewise::math
