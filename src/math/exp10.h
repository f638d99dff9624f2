#pragma once

#include "math/steps/exp_extended.h"

namespace lanewise::math {

constexpr Table<2, 2> kLn10 = {{0x1.26bb1cp1f, -0x1.12aabap-25f},
                               {0x1.26bb1bbb55516p1, -0x1.f48ad494ea3e9p-53}};

template <class S>
LANEWISE_RARE Vec<S> exp10_near_limits(Vec<S> x) {
  return exp_extended_saturating(wide_product(x, wide_entry<S>(kLn10)));
}

// 10^x = e^(x ln 10), with the product as a double word.
// Worst errors seen, with or without FMA:
//   float64: 0.76 ULP at -307.79613361052145
//   float32: 0.76 ULP at -38.08162
template <class S>
LANEWISE_HOT Vec<S> exp10(Vec<S> x) {
  if (!all_true(abs(x) <= by_type<S>(37, 307))) [[unlikely]]
    return exp10_near_limits(x);
  const auto [value, shifted_n] = exp_extended(wide_product(x, wide_entry<S>(kLn10)));
  return add_to_exponent(value, shifted_n);
}

}  // namespace lanewise::math
