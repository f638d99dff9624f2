// The steps that the exponential and hyperbolic functions share: e^x = 2^n e^r, with |r| <= ln(2) / 2.
#pragma once

#include "math/steps/constants.h"
#include "math/steps/double_word.h"
#include "math/steps/polynomial.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// e^r = 1 + r + r^2 / 2 + r^3 P(r), fitted for the relative error of e^r - 1.
constexpr Table<5, 10> kExp = {
    {0x1.555556p-3f, 0x1.5554f2p-5f, 0x1.110fd8p-7f, 0x1.6d412ap-10f, 0x1.a2a6aap-13f},
    {0x1.5555555555559p-3, 0x1.5555555555559p-5, 0x1.111111110f649p-7, 0x1.6c16c16c147a6p-10,
     0x1.a01a01b00ad79p-13, 0x1.a01a01b06bdabp-16, 0x1.71ddf7f8a173ep-19, 0x1.27e4c55139ccdp-22,
     0x1.af5f59319791ep-26, 0x1.1f96ddaacf691p-29}};

// Up to here e^x and e^-x are normal.
template <class S>
constexpr auto kExpNormalLimit = by_type<S>(86.5, 707.5);

// Beyond this e^x overflows and e^-x underflows, even as a factor beside any other float.
template <class S>
constexpr auto kExpSaturation = by_type<S>(200, 1500);

// The argument n ln 2 + r.hi + r.lo.
template <class S>
struct ExpArgument {
  Vec<S> shifted_n;  // n + kRoundingShift
  DoubleWord<S> r;
};

// For |x| <= kExpSaturation. x - n kLn2[0] is exact.
template <class S>
LANEWISE_HOT ExpArgument<S> reduce_exp(Vec<S> x) {
  const Vec<S> shifted_n = mul_add(x, entry<S>(kLog2E, 0), splat<S>(kRoundingShift<S>));
  const Vec<S> minus_n = splat<S>(kRoundingShift<S>) - shifted_n;
  return {shifted_n, {mul_add(minus_n, entry<S>(kLn2, 0), x), minus_n * entry<S>(kLn2, 1)}};
}

// e^r - 1 as r.hi + a tail of up to a fifth of it.
template <class S>
LANEWISE_HOT DoubleWord<S> expm1_reduced(DoubleWord<S> r) {
  const Vec<S> x = rounded(r);
  const Vec<S> square = x * x;
  const Vec<S> even = mul_add(horner<1, 2>(square, kExp), square, splat<S>(0.5));
  return {r.hi, mul_add(square, mul_add(horner<0, 2>(square, kExp), x, even), r.lo)};
}

template <class S>
LANEWISE_HOT Vec<S> exp_reduced(DoubleWord<S> r) {
  return rounded(expm1_reduced(r)) + 1;
}

// value 2^n, where that may overflow or underflow.
template <class S>
LANEWISE_HOT Vec<S> scale_by_shifted(Vec<S> value, Vec<S> shifted_n) {
  return scale(value, shifted_n - kRoundingShift<S>);
}

// e^x - 1 = (2^n - 1 + 2^n r.hi) + 2^n tail, for |x| <= kExpNormalLimit. The first term is exact where it
// cancels.
template <class S>
LANEWISE_HOT DoubleWord<S> expm1_unrounded(Vec<S> x) {
  const auto [shifted_n, r] = reduce_exp(x);
  const DoubleWord<S> small = expm1_reduced(r);
  const Vec<S> power = add_to_exponent(splat<S>(1), shifted_n);
  return {mul_add(power, small.hi, power - 1), power * small.lo};
}

}  // namespace lanewise::math
