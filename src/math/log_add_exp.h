#pragma once

#include "math/log1p.h"
#include "math/steps/exp_extended.h"

namespace lanewise::math {

// ln 2 in three terms. The product of either of the first two with an exponent is exact.
constexpr Table<3, 3> kLn2Steps = {{0x1.62e4p-1f, 0x1.7f7cp-20f, 0x1.1cf79ap-36f},
                                   {0x1.62e42fefa4p-1, -0x1.8432a1b0e2p-43, -0x1.8cff81a12a17ep-85}};

// 1 / k! from k = 1, as double words.
constexpr Table<24, 44> kInverseFactorials = {{0x1p0f,          0,
                                               0x1p-1f,         0,
                                               0x1.555556p-3f,  -0x1.555556p-28f,
                                               0x1.555556p-5f,  -0x1.555556p-30f,
                                               0x1.111112p-7f,  -0x1.dddddep-32f,
                                               0x1.6c16c2p-10f, -0x1.27d27ep-35f,
                                               0x1.a01a02p-13f, -0x1.7f97fap-39f,
                                               0x1.a01a02p-16f, -0x1.7f97fap-42f,
                                               0x1.71de3ap-19f, 0x1.55b1ccp-45f,
                                               0x1.27e4fcp-22f, -0x1.10ec14p-47f,
                                               0x1.ae6456p-26f, 0x1.fd5138p-52f,
                                               0x1.1eed8ep-29f, 0x1.ff1b12p-54f},
                                              {0x1p0,
                                               0,
                                               0x1p-1,
                                               0,
                                               0x1.5555555555555p-3,
                                               0x1.5555555555555p-57,
                                               0x1.5555555555555p-5,
                                               0x1.5555555555555p-59,
                                               0x1.1111111111111p-7,
                                               0x1.1111111111111p-63,
                                               0x1.6c16c16c16c17p-10,
                                               -0x1.f49f49f49f49fp-65,
                                               0x1.a01a01a01a01ap-13,
                                               0x1.a01a01a01a01ap-73,
                                               0x1.a01a01a01a01ap-16,
                                               0x1.a01a01a01a01ap-76,
                                               0x1.71de3a556c734p-19,
                                               -0x1.c154f8ddc6cp-73,
                                               0x1.27e4fb7789f5cp-22,
                                               0x1.cbbc05b4fa99ap-76,
                                               0x1.ae64567f544e4p-26,
                                               -0x1.c062e06d1f209p-80,
                                               0x1.1eed8eff8d898p-29,
                                               -0x1.2aec959e14c06p-83,
                                               0x1.6124613a86d09p-33,
                                               0x1.f28e0cc748ebep-87,
                                               0x1.93974a8c07c9dp-37,
                                               0x1.05d6f8a2efd1fp-92,
                                               0x1.ae7f3e733b81fp-41,
                                               0x1.1d8656b0ee8cbp-97,
                                               0x1.ae7f3e733b81fp-45,
                                               0x1.1d8656b0ee8cbp-101,
                                               0x1.952c77030ad4ap-49,
                                               0x1.ac981465ddc6cp-103,
                                               0x1.6827863b97d97p-53,
                                               0x1.eec01221a8b0bp-107,
                                               0x1.2f49b46814157p-57,
                                               0x1.2650f61dbdcb4p-112,
                                               0x1.e542ba4020225p-62,
                                               0x1.ea72b4afe3c2fp-120,
                                               0x1.71b8ef6dcf572p-66,
                                               -0x1.d043ae40c4647p-120,
                                               0x1.0ce396db7f853p-70,
                                               -0x1.aebcdbd20331cp-124}};

template <class S>
LANEWISE_HOT DoubleWord<S> wide_scale(DoubleWord<S> x, Vec<S> n) {
  return {scale(x.hi, n), scale(x.lo, n)};
}

// The argument n ln 2 + r, with r to the full precision of a double word.
template <class S>
struct WideExpArgument {
  Vec<S> n;
  DoubleWord<S> r;
};

template <class S>
LANEWISE_HOT WideExpArgument<S> reduce_exp_wide(Vec<S> x) {
  const Vec<S> n = round_even(x * entry<S>(kLog2E, 0));
  const DoubleWord<S> head = two_sum(neg_mul_add(n, entry<S>(kLn2Steps, 0), x), -n * entry<S>(kLn2Steps, 1));
  return {n, two_sum(head.hi, neg_mul_add(n, entry<S>(kLn2Steps, 2), head.lo))};
}

// ln(1 + ((e^high - 1) + e^low)), where the inner sum cancels. The two Taylor series of e^r - 1 run side by
// side, and their terms from kNarrowFrom on are too small to need a second word.
template <class S>
LANEWISE_RARE Vec<S> log_add_exp_near_zero(Vec<S> high, Vec<S> low) {
  constexpr int kNarrowFrom = kIsDouble<S> ? 26 : 14;
  const WideExpArgument<S> a = reduce_exp_wide(high), b = reduce_exp_wide(low);
  DoubleWord<S> a_series = {a.r.hi * horner<kNarrowFrom, 2>(a.r.hi, kInverseFactorials), zero<S>()};
  DoubleWord<S> b_series = {b.r.hi * horner<kNarrowFrom, 2>(b.r.hi, kInverseFactorials), zero<S>()};
#pragma GCC unroll 1
  for (int k = kNarrowFrom - 2; k >= 0; k -= 2) {
    a_series = wide_product(a.r, wide_sum(wide_entry<S>(kInverseFactorials, k), a_series));
    b_series = wide_product(b.r, wide_sum(wide_entry<S>(kInverseFactorials, k), b_series));
  }
  const Vec<S> one = splat<S>(1);
  const DoubleWord<S> terms =
      unordered_sum(wide_scale(normalised(wide_sum(one - power_of_two(-a.n), a_series)), a.n),
                    wide_scale(normalised(wide_sum(one, b_series)), b.n));
  const DoubleWord<S> sum = two_sum(terms.hi, terms.lo);
  return log1p_ordinary(sum.hi) + sum.lo;
}

// ln(1 + t) = k ln 2 + ln(1 + f), for t from 0 to 1. It never rounds 1 + t, so a tiny t keeps both words.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_log1p(DoubleWord<S> t) {
  const Mask<S> halved = t.hi > 0x1.a827ap-2;  // sqrt(2) - 1
  const Vec<S> k = select(halved, splat<S>(1), zero<S>());
  const DoubleWord<S> shifted = fast_two_sum(-k, t.hi);
  const DoubleWord<S> logarithm = add_octaves(k, log1p_reduced(select(halved, shifted.hi * 0.5, t.hi)));
  return {logarithm.hi, logarithm.lo + (shifted.lo + t.lo) / (t.hi + 1)};
}

// ln(e^a + e^b) = high + ln(1 + e^(low - high)), on double words. Lanes in which that sum loses more than two
// or three bits are computed again. A result below 2^-48 |high| in float64, or 2^-19 |high| in float32, has
// its error counted in ULP of that.
// Worst errors seen, with or without FMA:
//   float64: 1.16 ULP at -0.9478447782950743, -0.8667860205536431
//   float32: 1.14 ULP at -1.2089295e-06, -13.708301
template <class S>
LANEWISE_HOT Vec<S> log_add_exp(Vec<S> a, Vec<S> b) {
  const Vec<S> high = max(a, b), low = min_fast(a, b);
  const DoubleWord<S> gap = two_sum(low, -high);
  const DoubleWord<S> saturated = {splat<S>(-kExpSaturation<S>), zero<S>()};
  const auto [value, shifted_n] = exp_unrounded(select_words(gap.hi > saturated.hi, gap, saturated));
  const DoubleWord<S> logarithm = wide_log1p(wide_scale(normalised(value), shifted_n - kRoundingShift<S>));
  const DoubleWord<S> sum = two_sum(high, logarithm.hi);
  const Vec<S> y = select(is_finite(high), sum.hi + (sum.lo + logarithm.lo), high);
  const Mask<S> cancels = abs(y) * (S::kHasFma ? 8 : 4) < -high;
  if (any_true(cancels)) [[unlikely]]
    return select(cancels, log_add_exp_near_zero(high, low), y);
  return y;
}

}  // namespace lanewise::math
