#pragma once

#include "math/steps/polynomial.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// The cube root on [1, 2], to a third of the precision.
constexpr Table<4, 6> kCbrt = {{0x1.1b84fcp-1f, 0x1.2b977p-1f, -0x1.4af90ep-3f, 0x1.759108p-6f},
                               {0x1.e53b7c4424a52p-2, 0x1.ac2d3134f4533p-1, -0x1.ddcd3b488ee6ap-2,
                                0x1.9b95b5c468d61p-3, -0x1.97bd99baa0628p-5, 0x1.592445f2d394p-8}};

// 2^(j / 3) as a parabola, for j = -1, 0 and 1.
constexpr Table<3, 3> kCbrtOfTwoPowers = {{0x1p0f, 0x1.dd68eap-3f, 0x1.b74498p-6f},
                                          {0x1p0, 0x1.dd68e9bbaedb3p-3, 0x1.b744985853524p-6}};

// Within these limits 1 / x and the cube of the estimate are normal.
template <class S>
constexpr auto kCbrtLimit = by_type<S>(0x1p120, 0x1p1016);

// With |x| = m 2^(3 q + j), the estimate t is cut to a third of the precision, so that t^3 is exact. Then
// cbrt x = t (1 - e)^(-1/3) = t (1 + e / 3 + 2 e^2 / 9 + 14 e^3 / 81 + ...), where e = (x - t^3) / x.
template <class S>
LANEWISE_HOT Vec<S> cbrt_moderate(Vec<S> x) {
  const Vec<S> a = abs(x);
  const Vec<S> exponent = exponent_field<S>(to_bits(a));
  const Vec<S> shifted_q = mul_add(exponent, splat<S>(1.0 / 3), splat<S>(kRoundingShift<S>));
  const Vec<S> j = neg_mul_add(shifted_q - kRoundingShift<S>, splat<S>(3), exponent);
  const Vec<S> estimate = polynomial(significand_field(a), kCbrt) * polynomial(j, kCbrtOfTwoPowers);
  const Vec<S> t = round_to_bits(add_to_exponent(estimate, shifted_q), (kFractionBits<S> + 1) / 3);
  const Vec<S> e = neg_mul_add(t * t, t, a) * (splat<S>(1) / a);
  const Vec<S> series = mul_add(mul_add(e, splat<S>(14.0 / 81), splat<S>(2.0 / 9)), e, splat<S>(1.0 / 3));
  return mul_add(t * e, series, t) | sign_bit(x);
}

template <class S>
LANEWISE_RARE Vec<S> cbrt_of_any(Vec<S> x) {
  const Vec<S> a = abs(x);
  const Vec<S> shift =
      select(a < 1 / kCbrtLimit<S>, splat<S>(24), select(a > kCbrtLimit<S>, splat<S>(-24), zero<S>()));
  return select(is_finite_nonzero(x), cbrt_moderate(x * power_of_two(shift * 3)) * power_of_two(-shift), x);
}

// The cube root.
// Worst errors seen, with or without FMA:
//   float64: 0.51 ULP at -0.48262126448023934
//   float32: 0.53 ULP at -1.0117633
template <class S>
LANEWISE_HOT Vec<S> cbrt(Vec<S> x) {
  if (!all_true(is_within(abs(x), 1 / kCbrtLimit<S>, kCbrtLimit<S>))) [[unlikely]]
    return cbrt_of_any(x);
  return cbrt_moderate(x);
}

}  // namespace lanewise::math
