// Reduction of a >= 0 by pi / 2, in three tiers: small angles inline, large ones on vectors of doubles, and
// huge ones lane by lane.
#pragma once

#include "math/steps/huge_angle_reduction.h"

namespace lanewise::math {

constexpr Table<1, 1> kTwoOverPi = {{0x1.45f306p-1f}, {0x1.45f306dc9c883p-1}};

// pi / 2 in four terms. The products of the first three with n are exact, and the first two add up to one
// float, so that subtracting them is exact too (Cody and Waite).
constexpr Table<4, 4> kHalfPiSteps = {{0x1.922p0f, -0x1.28p-18f, -0x1.777ap-25f, -0x1.73dcb4p-43f},
                                      {0x1.921fb54p0, 0x1.10b46p-30, 0x1.1a62633p-54, 0x1.45c06e0e68948p-86}};

template <class S>
constexpr auto kSmallAngleLimit = by_type<S>(400, 6.5e6);

constexpr double kLargeAngleLimit = 0x1p40;

template <class S>
LANEWISE_HOT Vec<S> shifted_quadrant(Vec<S> a) {
  return mul_add(a, entry<S>(kTwoOverPi, 0), splat<S>(kRoundingShift<S>));
}

template <class S>
LANEWISE_HOT Angle<S> reduce_small_angle(Vec<S> a) {
  const Vec<S> shifted_n = shifted_quadrant(a);
  const Vec<S> n = shifted_n - kRoundingShift<S>;
  const Vec<S> first = entry<S>(kHalfPiSteps, 0), second = entry<S>(kHalfPiSteps, 1),
               third = entry<S>(kHalfPiSteps, 2);
  const Vec<S> exact = S::kHasFma ? neg_mul_add(n, first + second, a) : (a - n * first) - n * second;
  const Vec<S> hi = neg_mul_add(n, third, exact);
  return {shifted_n, {hi, neg_mul_add(n, entry<S>(kHalfPiSteps, 3), neg_mul_add(n, third, exact - hi))}};
}

// The first phase of a circular function, as kernels/phased.h runs it.
template <class S>
struct SmallAnglePhase {
  LANEWISE_HOT Mask<S> is_ordinary(Vec<S> x) { return abs(x) <= kSmallAngleLimit<S>; }
  LANEWISE_HOT Angle<S> reduce(Vec<S> x) { return reduce_small_angle(abs(x)); }
};

// For doubles up to kLargeAngleLimit: the same, with full terms and their products as double words.
template <class S>
LANEWISE_HOT Angle<S> reduce_large_angle(Vec<S> a) {
  const Vec<S> shifted_n = shifted_quadrant(a);
  const Vec<S> n = shifted_n - kRoundingShift<S>;
  const DoubleWord<S> second = two_product(-n, entry<S>(kHalfPi, 1));
  const DoubleWord<S> r = two_sum(residual(n, entry<S>(kHalfPi, 0), a), second.hi);
  return {shifted_n, fast_two_sum(r.hi, r.lo + neg_mul_add(n, entry<S>(kHalfPi, 2), second.lo))};
}

// For doubles of any size. Infinity and NaN give NaN.
template <class S>
LANEWISE_HOT Angle<S> reduce_large_or_huge_angle(Vec<S> a) {
  const Angle<S> large = reduce_large_angle(a);
  const uint64_t huge_lanes = mask_to_bits((a > kLargeAngleLimit) & is_finite(a));
  if (huge_lanes == 0) return large;

  double angles[S::kLanes], shifted_n[S::kLanes], hi[S::kLanes], lo[S::kLanes];
  store(angles, a);
  store(shifted_n, large.shifted_n);
  store(hi, large.r.hi);
  store(lo, large.r.lo);
  for (uint64_t lanes = huge_lanes; lanes != 0; lanes &= lanes - 1) {
    const int i = __builtin_ctzll(lanes);
    const Angle<OneDouble> huge = reduce_huge_angle(angles[i]);
    store(shifted_n + i, huge.shifted_n);
    store(hi + i, huge.r.hi);
    store(lo + i, huge.r.lo);
  }
  return {load<S>(shifted_n), {load<S>(hi), load<S>(lo)}};
}

// The float angle that two vectors of double angles round to.
template <class S, class D>
LANEWISE_HOT Angle<S> narrow_angle(Angle<D> low, Angle<D> high) {
  const Vec<D> shift = splat<D>(kRoundingShift<D>);
  const Vec<D> last_two_bits = shift | from_bits<D>(broadcast<UnsignedOf<D>>(3));
  const Vec<S> n = narrow((low.shifted_n & last_two_bits) - shift, (high.shifted_n & last_two_bits) - shift);
  const Vec<S> hi = narrow(low.r.hi, high.r.hi);
  return {n + kRoundingShift<S>, {hi, narrow(low.r.hi - widen_low(hi), high.r.hi - widen_high(hi))}};
}

template <class S>
LANEWISE_RARE Angle<S> reduce_any_angle(Vec<S> a) {
  const Mask<S> small = a <= kSmallAngleLimit<S>;
  if constexpr (kIsDouble<S>) {
    return select_angle(small, reduce_small_angle(a), reduce_large_or_huge_angle(a));
  } else {
    const auto low = reduce_large_or_huge_angle(widen_low(a));
    const auto high = S::kLanes == 1 ? low : reduce_large_or_huge_angle(widen_high(a));
    return select_angle(small, reduce_small_angle(a), narrow_angle<S>(low, high));
  }
}

// A circular function of a >= 0, where kFinish computes it from the reduced angle.
template <auto kFinish, class S>
LANEWISE_RARE auto circular_of_any(Vec<S> a) {
  return kFinish(reduce_any_angle(a));
}

template <auto kFinish, class S>
LANEWISE_HOT auto circular(Vec<S> a) {
  if (!all_true(a <= kSmallAngleLimit<S>)) [[unlikely]]
    return circular_of_any<kFinish>(a);
  return kFinish(reduce_small_angle(a));
}

}  // namespace lanewise::math
