#pragma once

#include "math/steps/log_reduction.h"
#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// ln gamma(2 + t) = t P(t), for t from -1/2 to 1. Entries 0 and 1 are the first coefficient as a double word.
constexpr Table<11, 22> kLgamma = {
    {0x1.b0ee6p-2f, 0x1.2bfc84p-27f, 0x1.4a34ccp-2f, -0x1.13e03ap-4f, 0x1.513318p-6f, -0x1.e3ce6p-8f,
     0x1.7a4a7cp-9f, -0x1.3c9ec4p-10f, 0x1.1a625p-11f, -0x1.bfad6p-13f, 0x1.8307bep-15f},
    {0x1.b0ee6072093cep-2,  0x1.f8cc8eafdb2p-58,    0x1.4a34cc4a60fa4p-2,  -0x1.13e001a557641p-4,
     0x1.51322ac7d9812p-6,  -0x1.e404fc2181b75p-8,  0x1.7add6eac0b538p-9,  -0x1.38ac5c2f86661p-10,
     0x1.0b36b00e539efp-11, -0x1.d3fd4c9b3056fp-13, 0x1.a1278313ab36dp-14, -0x1.78de06ee9a8cdp-15,
     0x1.5811e9fbf94c1p-16, -0x1.3ccaf8d6d87cbp-17, 0x1.256e6b3bc7659p-18, -0x1.10a6e212606edp-19,
     0x1.0015d06b2a4f8p-20, -0x1.f2bb10bf3eb3fp-22, 0x1.ebea52082ad47p-23, -0x1.a545632b44e0fp-24,
     0x1.ec0f7aed794f7p-26, -0x1.106b35d60e68ap-28}};

// ln gamma(a) = (a - 1/2) (ln a - 1) + kStirlingConstant + P(1 / a^2) / a, for a >= 3.
constexpr Table<4, 12> kStirling = {
    {0x1.555556p-4f, -0x1.6c181cp-9f, 0x1.9da2b2p-11f, -0x1.f37c4p-12f},
    {0x1.5555555555555p-4, -0x1.6c16c16c11606p-9, 0x1.a01a017c25966p-11, -0x1.3813689d611d4p-11,
     0x1.b948f7951877ap-11, -0x1.f5b0a36d14144p-10, 0x1.9b16b5e3e760ep-8, -0x1.aa67580bdf0fap-6,
     0x1.d0c55410e1d74p-4, -0x1.af0523c7f17a1p-2, 0x1.10fdcb6a9d9d3p0, -0x1.4ee41e050692ep0}};
constexpr Table<2, 2> kStirlingConstant = {{0x1.acfe3ap-2f, -0x1.e6d052p-27f},
                                           {0x1.acfe390c97d69p-2, 0x1.3494bc9001442p-56}};

constexpr Table<2, 2> kLnPi = {{0x1.250d04p0f, 0x1.1cf438p-25f},
                               {0x1.250d048e7a1bdp0, 0x1.7abf2ad8d5088p-57}};

// Below this magnitude ln |gamma(x)| rounds as -ln |x| does, on either side of zero.
template <class S>
constexpr auto kLgammaTiny = by_type<S>(0x1p-30, 0x1p-60);

// ln(x.hi + x.lo) as a normalised double word, for positive finite x.hi.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_log(DoubleWord<S> x) {
  const auto [k, f] = reduce_log_of_any(x.hi);
  const DoubleWord<S> logarithm = add_octaves(k, log1p_reduced(f));
  return fast_two_sum(logarithm.hi, logarithm.lo + x.lo / x.hi);
}

// ln gamma(2 + t). The factor t keeps the relative error small at the zeros.
template <class S>
LANEWISE_HOT DoubleWord<S> lgamma_near_two(Vec<S> t) {
  const Vec<S> rest = mul_add(t, polynomial<2>(t, kLgamma), entry<S>(kLgamma, 1));
  return wide_product(t, fast_two_sum(entry<S>(kLgamma, 0), rest));
}

// For a >= 3.
template <class S>
LANEWISE_HOT DoubleWord<S> lgamma_by_stirling(Vec<S> a, DoubleWord<S> log_a) {
  // The remainder is negligible beyond the limit, which keeps its powers from underflowing.
  const Vec<S> inverse = splat<S>(1) / min_fast(a, splat<S>(kIntegerThreshold<S>));
  const Vec<S> remainder =
      mul_add(inverse, polynomial(inverse * inverse, kStirling), entry<S>(kStirlingConstant, 1));
  const DoubleWord<S> product = wide_product(a - 0.5, fast_two_sum(log_a.hi - 1, log_a.lo));
  const DoubleWord<S> sum = unordered_sum(product, fast_two_sum(entry<S>(kStirlingConstant, 0), remainder));
  // The exact product fails near overflow, and only the reflection of smaller arguments needs it.
  return select_words(a < kIntegerThreshold<S>, sum, DoubleWord<S>{product.hi, zero<S>()});
}

// For positive finite a. Below 3, gamma(a) is gamma(2 + t) divided by a (a + 1), by a or by 1. One logarithm
// serves for that divisor in some lanes and for Stirling's formula in the others.
template <class S>
LANEWISE_HOT DoubleWord<S> lgamma_of_positive(Vec<S> a) {
  const Vec<S> one = splat<S>(1);
  const Mask<S> two_steps = a < 0.5, no_step = (a >= 1.5) & (a < 3), large = a >= 3;
  const Vec<S> first_factor = select(no_step, one, a);
  const DoubleWord<S> logarithm = wide_log(
      select_words(two_steps, wide_sum(a, two_product(a, a)), DoubleWord<S>{first_factor, zero<S>()}));
  const DoubleWord<S> stirling = any_true(large) ? lgamma_by_stirling(a, logarithm) : logarithm;
  if (all_true(large)) return stirling;
  const Vec<S> t = select(two_steps, a, select(no_step, a - 2, a - 1));
  return select_words(large, stirling, unordered_sum(lgamma_near_two(t), negated(logarithm)));
}

// sin(pi f), for f from 0 to 1/2.
template <class S>
LANEWISE_HOT DoubleWord<S> wide_sin_pi(Vec<S> f) {
  const Mask<S> by_cosine = f > 0.25;
  const Vec<S> eighths = select(by_cosine, splat<S>(0.5) - f, f) * 4;
  const auto [sine, cosine] =
      sine_cosine_reduced(normalised(wide_product(eighths, wide_entry<S>(kQuarterPi))));
  return normalised(select_words(by_cosine, cosine, sine));
}

// ln |gamma(-a)| = ln pi - ln |a sin(pi a)| - ln gamma(a). The terms cancel near the zeros below -2.
template <class S>
LANEWISE_HOT Vec<S> lgamma_by_reflection(Vec<S> a, DoubleWord<S> lgamma_a) {
  const Vec<S> distance = abs(a - round_even(a));
  const DoubleWord<S> sum = unordered_sum(wide_log(wide_product(a, wide_sin_pi(distance))), lgamma_a);
  const Vec<S> y = rounded(unordered_sum(wide_entry<S>(kLnPi), negated(sum)));
  return select(distance == 0, splat<S>(kInfinity<S>), y);
}

// ln |gamma(x)|, on double words. It is too long to gain from being inlined. For negative x, a result below
// 1/2 in magnitude has its error counted in ULP of 1/2.
// Worst errors seen, with or without FMA:
//   float64: 2.43 ULP at 1.4936244055241288
//   float32: 2.59 ULP at 1.4839883
template <class S>
[[gnu::noinline]] static Vec<S> lgamma(Vec<S> x) {
  const Vec<S> a = abs(x);
  const DoubleWord<S> lgamma_a = lgamma_of_positive(a);
  const Mask<S> reflected = x < -kLgammaTiny<S>;
  Vec<S> y = rounded(lgamma_a);
  if (any_true(reflected)) y = select(reflected, lgamma_by_reflection(a, lgamma_a), y);
  return select(is_finite_nonzero(x), y, a + kInfinity<S>);
}

}  // namespace lanewise::math
