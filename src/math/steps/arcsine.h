// The step that asin and acos share.
#pragma once

#include "math/steps/constants.h"
#include "math/steps/double_word.h"
#include "math/steps/polynomial.h"

namespace lanewise::math {

// asin s = s + s^3 P(s^2), for |s| <= 1/2.
constexpr Table<5, 13> kAsin = {
    {0x1.5555cap-3f, 0x1.33016cp-4f, 0x1.7489e6p-5f, 0x1.8bb842p-6f, 0x1.59c9d8p-5f},
    {0x1.5555555555578p-3, 0x1.333333332df3bp-4, 0x1.6db6db72289dap-5, 0x1.f1c71a8cef866p-6,
     0x1.6e8bdfbb0af7fp-6, 0x1.1c49e16d4636ep-6, 0x1.ca20eab934aa8p-7, 0x1.757aa0d824c2p-7,
     0x1.6178650f6895fp-7, 0x1.e27f6641a8208p-9, 0x1.64a4dd069ba7bp-6, -0x1.596cfbf2af2c3p-6,
     0x1.0bb7b2f0e7644p-5}};

// eighths pi / 4 + asin(x) for |x| <= 1/2, and otherwise eighths pi / 4 - 2 asin(s), where s has the sign of
// x and s^2 = (1 - |x|) / 2. That is the same up to a quarter turn, as asin |x| = pi / 2 - 2 asin |s|.
template <class S>
LANEWISE_HOT Vec<S> arcsine_plus_eighths(Vec<S> x, Mask<S> central, Vec<S> eighths) {
  const Vec<S> square = select(central, x * x, neg_mul_add(abs(x), splat<S>(0.5), splat<S>(0.5)));
  const Vec<S> leading = select(central, x, sqrt(square * 4) ^ sign_bit(-x));
  const Vec<S> tail = mul_add(leading * square, polynomial(square, kAsin), eighths * entry<S>(kQuarterPi, 1));
  return rounded(wide_sum(eighths * entry<S>(kQuarterPi, 0), DoubleWord<S>{leading, tail}));
}

}  // namespace lanewise::math
