#pragma once

#include "math/steps/exp_reduction.h"

namespace lanewise::math {

// ln 2 to twice the precision.
constexpr Table<2, 2> kLn2Wide = {{0x1.62e43p-1f, -0x1.05c61p-29f},
                                  {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}};

template <class S>
LANEWISE_HOT ExpArgument<S> reduce_exp2(Vec<S> x) {
  const Vec<S> shifted_n = x + kRoundingShift<S>;
  return {shifted_n, wide_product(x - (shifted_n - kRoundingShift<S>), wide_entry<S>(kLn2Wide))};
}

template <class S>
LANEWISE_RARE Vec<S> exp2_near_limits(Vec<S> x) {
  const auto [shifted_n, r] = reduce_exp2(clamp_magnitude(x, kExpSaturation<S>));
  return scale_by_shifted(exp_reduced(r), shifted_n);
}

// 2^x = 2^n e^r, with n = round(x) and r = (x - n) ln 2.
// Worst errors seen, with or without FMA:
//   float64: 0.91 ULP at -1.4996900222025897
//   float32: 0.92 ULP at 0.5032411
template <class S>
LANEWISE_HOT Vec<S> exp2(Vec<S> x) {
  if (!all_true(abs(x) <= kExponentBias<S> - 2)) [[unlikely]]
    return exp2_near_limits(x);
  const auto [shifted_n, r] = reduce_exp2(x);
  return add_to_exponent(exp_reduced(r), shifted_n);
}

}  // namespace lanewise::math
