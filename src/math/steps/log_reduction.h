// The steps that the logarithms share: x = 2^k (1 + f), with 1 + f between sqrt(1/2) and sqrt(2).
#pragma once

#include "math/steps/constants.h"
#include "math/steps/double_word.h"
#include "math/steps/polynomial.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// ln(1 + f) = 2 atanh(s / 2) = s + s^3 P(s^2), where s = f / (1 + f / 2).
constexpr Table<3, 7> kLog = {
    {0x1.55557ap-4f, 0x1.995ed2p-7f, 0x1.31e136p-9f},
    {0x1.5555555555593p-4, 0x1.999999997fac3p-7, 0x1.2492494217a8cp-9, 0x1.c71c51eb7ec1bp-12,
     0x1.746644e0a06a1p-14, 0x1.39a122bef4ddp-16, 0x1.2f0b56dd3dad1p-18}};

// The argument 2^k (1 + f).
template <class S>
struct LogArgument {
  Vec<S> k, f;
};

template <class S>
LANEWISE_HOT bool all_positive_normal(Vec<S> x) {
  return all_true(is_within(x, kMinNormal<S>, kMaxFinite<S>));
}

// For positive normal x. The offset makes the fraction carry into the exponent at sqrt(2).
template <class S>
LANEWISE_HOT LogArgument<S> reduce_log(Vec<S> x) {
  const Bits<S> lowest = to_bits(splat<S>(0x1.6a09e6p-1));
  const Bits<S> offset = to_bits(x) + (to_bits(splat<S>(1)) - lowest);
  return {exponent_field<S>(offset), from_bits<S>((offset & kFractionMask<S>)+lowest) - 1};
}

// For subnormal x too.
template <class S>
LANEWISE_HOT LogArgument<S> reduce_log_of_any(Vec<S> x) {
  const auto [normal, offset] = lift_subnormal(x);
  const auto [k, f] = reduce_log(normal);
  return {k + offset, f};
}

// ln(1 + f) as s + a tail of up to a hundredth of it. The rounded s misses its equation by e = f - s - s f /
// 2, which moves the logarithm by about e (1 - s / 2).
template <class S>
LANEWISE_HOT DoubleWord<S> log1p_reduced(Vec<S> f) {
  const Vec<S> half_f = f * 0.5;
  const Vec<S> s = f / (half_f + 1);
  const Vec<S> e = neg_mul_add(s, half_f, f - s);
  const Vec<S> square = s * s;
  return {s, mul_add(square * s, polynomial(square, kLog), neg_mul_add(s * 0.5, e, e))};
}

// k ln 2 + ln(1 + f), given the second term.
template <class S>
LANEWISE_HOT DoubleWord<S> add_octaves(Vec<S> k, DoubleWord<S> log1p_f) {
  const DoubleWord<S> sum = fast_two_sum(k * entry<S>(kLn2, 0), log1p_f.hi);
  return {sum.hi, mul_add(k, entry<S>(kLn2, 1), sum.lo) + log1p_f.lo};
}

// ln(2^octaves (x.hi + x.lo)) = ln(2^octaves x.hi) + x.lo / x.hi, for normal x.hi with x.lo near its last
// bit.
template <class S>
LANEWISE_HOT Vec<S> log_of_sum(DoubleWord<S> x, Vec<S> octaves) {
  const auto [k, f] = reduce_log(x.hi);
  const DoubleWord<S> logarithm = add_octaves(k + octaves, log1p_reduced(f));
  return logarithm.hi + (logarithm.lo + x.lo / x.hi);
}

// Adding -0 changes no value, so it compiles to nothing.
template <class S>
LANEWISE_HOT Vec<S> log_of_sum(DoubleWord<S> x) {
  return log_of_sum(x, splat<S>(-0.0));
}

// Puts the logarithms of zero, infinity, negative numbers and NaN into y, which holds the others.
template <class S>
LANEWISE_HOT Vec<S> with_log_special_cases(Vec<S> x, Vec<S> y) {
  const Vec<S> special = select(x == 0, splat<S>(-kInfinity<S>), select(x < 0, splat<S>(kNan<S>), x));
  return select((x > 0) & (x < kInfinity<S>), y, special);
}

// A logarithm to any base, where kFinish computes it from the reduced argument.
template <auto kFinish, class S>
LANEWISE_RARE Vec<S> logarithm_of_any(Vec<S> x) {
  return with_log_special_cases(x, kFinish(reduce_log_of_any(x)));
}

template <auto kFinish, class S>
LANEWISE_HOT Vec<S> logarithm(Vec<S> x) {
  if (!all_positive_normal(x)) [[unlikely]]
    return logarithm_of_any<kFinish>(x);
  return kFinish(reduce_log(x));
}

}  // namespace lanewise::math
