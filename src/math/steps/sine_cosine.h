// The sine and cosine of a reduced angle.
#pragma once

#include "math/steps/angle_reduction.h"
#include "math/steps/polynomial.h"

namespace lanewise::math {

// sin r = r + r^3 P(r^2)
constexpr Table<3, 6> kSin = {{-0x1.555546p-3f, 0x1.11077cp-7f, -0x1.9955aep-13f},
                              {-0x1.5555555555549p-3, 0x1.111111110f89ep-7, -0x1.a01a019c146a6p-13,
                               0x1.71de357932ab4p-19, -0x1.ae5e66d7753c4p-26, 0x1.5d930ec513f13p-33}};

// cos r = 1 - r^2 / 2 + r^4 P(r^2)
constexpr Table<3, 6> kCos = {{0x1.55554ap-5f, -0x1.6c0c2ep-10f, 0x1.99eacp-16f},
                              {0x1.555555555554cp-5, -0x1.6c16c16c1521bp-10, 0x1.a01a019cbe9f1p-16,
                               -0x1.27e4f811e9c0bp-22, 0x1.1ee9f0a01f08cp-29, -0x1.8fb0c1fd0897dp-37}};

// sin r and cos r, each as a leading term and a tail of up to an eighth of it.
template <class S>
struct SineCosine {
  DoubleWord<S> sine, cosine;
};

// r.lo enters to first order: it adds r.lo cos(r.hi) to the sine and takes r.lo sin(r.hi) from the cosine.
template <class S>
LANEWISE_HOT SineCosine<S> sine_cosine_reduced(DoubleWord<S> r) {
  const Vec<S> square = r.hi * r.hi;
  const Vec<S> half = splat<S>(0.5);
  const Vec<S> parabola = neg_mul_add(square, half, splat<S>(1));
  const Vec<S> parabola_error = neg_mul_add(square, half, splat<S>(1) - parabola);
  const Vec<S> sine_tail = mul_add(square * r.hi, polynomial(square, kSin), r.lo * parabola);
  const Vec<S> cosine_tail =
      mul_add(square * square, polynomial(square, kCos), neg_mul_add(r.hi, r.lo, parabola_error));
  return {{r.hi, sine_tail}, {parabola, cosine_tail}};
}

template <class S>
LANEWISE_HOT Mask<S> is_odd_quadrant(Vec<S> shifted_n) {
  return reinterpret_mask<typename S::Base>((to_bits(shifted_n) & 1) == 1);
}

// sin(n pi / 2 + r) is sin r, cos r, -sin r and -cos r in turn.
template <class S>
LANEWISE_HOT Vec<S> sine_of(Angle<S> angle) {
  const auto [sine, cosine] = sine_cosine_reduced(angle.r);
  const Vec<S> second_bit_as_sign =
      sign_bit(from_bits<S>(shift_left(to_bits(angle.shifted_n), 8 * sizeof(Word<S>) - 2)));
  return select(is_odd_quadrant(angle.shifted_n), rounded(cosine), rounded(sine)) ^ second_bit_as_sign;
}

template <class S>
LANEWISE_HOT Vec<S> cosine_of(Angle<S> angle) {
  return sine_of(Angle<S>{angle.shifted_n + 1, angle.r});
}

}  // namespace lanewise::math
