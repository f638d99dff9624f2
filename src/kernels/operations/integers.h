// The bodies of the operations on integers. Arithmetic wraps, and a zero divisor gives 0.
#pragma once

#include "kernels/operations/common.h"

namespace lanewise::LANEWISE_NAMESPACE::integers {

using namespace common;
using simd::bit_and;
using simd::bit_not;
using simd::bit_or;
using simd::bit_xor;

// clang-format off
template <class S> LANEWISE_INLINE Vec<S> floor(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Vec<S> ceil(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Vec<S> round(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Vec<S> round_even(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Vec<S> trunc(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Mask<S> is_finite(Vec<S> x) { return x == x; }
template <class S> LANEWISE_INLINE Mask<S> is_infinite(Vec<S> x) { return x != x; }
template <class S> LANEWISE_INLINE Mask<S> is_negative(Vec<S> x) { return x < 0; }
template <class S> LANEWISE_INLINE Vec<S> fma(Vec<S> a, Vec<S> b, Vec<S> c) { return a * b + c; }
template <class S> LANEWISE_INLINE Vec<S> rem(Vec<S> a, Vec<S> b) { return simd::mod(a, b); }
// clang-format on

template <class S>
LANEWISE_INLINE Vec<S> mod(Vec<S> a, Vec<S> b) {
  const Vec<S> remainder = rem(a, b);
  if constexpr (!kIsSigned<typename S::Base>) return remainder;
  return select(needs_borrow(remainder, b), remainder + b, remainder);
}

template <class S>
LANEWISE_INLINE Vec<S> floor_div(Vec<S> a, Vec<S> b) {
  const Vec<S> quotient = a / b;
  if constexpr (!kIsSigned<typename S::Base>) return quotient;
  return select(needs_borrow(a - quotient * b, b) & (b != 0), quotient - 1, quotient);
}

template <class S>
constexpr auto kTopBit = static_cast<typename S::Base>(S::kGranularity - 1);

/// The lanes whose count shifts every bit out. Up to 32 bits, JavaScript first takes the count modulo 32.
template <class S>
LANEWISE_INLINE Mask<S> shifts_all_out(Vec<S> count) {
  constexpr auto kCountBits = static_cast<typename S::Base>(S::kGranularity == 64 ? -1 : 31);
  return (count & static_cast<typename S::Base>(kCountBits & ~kTopBit<S>)) != 0;
}

template <class S>
LANEWISE_INLINE Vec<S> shift_left(Vec<S> x, Vec<S> count) {
  return select(shifts_all_out(count), zero<S>(), shift_left_by_lane(x, count & kTopBit<S>));
}

template <class S>
LANEWISE_INLINE Vec<S> shift_right(Vec<S> x, Vec<S> count) {
  const Vec<S> fill = kIsSigned<typename S::Base> ? simd::shift_right(x, S::kGranularity - 1) : zero<S>();
  return select(shifts_all_out(count), fill, shift_right_by_lane(x, count & kTopBit<S>));
}

}  // namespace lanewise::LANEWISE_NAMESPACE::integers
