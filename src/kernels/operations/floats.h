// The bodies of the cheap operations on floats. Each gives the bits of its JavaScript twin.
#pragma once

#include "kernels/operations/common.h"
#include "math/complex/complex.h"
#include "math/rem.h"
#include "math/steps/ieee.h"

namespace lanewise::LANEWISE_NAMESPACE::floats {

using namespace common;
using math::is_finite;
using math::is_infinite;
using simd::ceil;
using simd::div;
using simd::floor;
using simd::round_even;
using simd::sqrt;
using simd::trunc;

/// Halves go up, and a negative value that rounds to zero gives -0. floor(x + 0.5) is wrong just below 0.5.
template <class S>
LANEWISE_INLINE Vec<S> round(Vec<S> x) {
  const Vec<S> below = floor(x);
  return select(x - below >= 0.5F, below + 1, below) | math::sign_bit(x);
}

/// True for -0. A NaN counts as positive, since its sign bit depends on the processor and JavaScript may drop
/// it.
template <class S>
LANEWISE_INLINE Mask<S> is_negative(Vec<S> x) {
  // As signed integers, the floats from -0 to -Infinity are the lowest.
  using Integer = typename SignedOf<S>::Base;
  constexpr Integer kFirstNan = -static_cast<Integer>(math::kFractionMask<S>);
  return reinterpret_mask<typename S::Base>(reinterpret<Integer>(x) < kFirstNan);
}

template <class S>
LANEWISE_INLINE Vec<S> copy_sign(Vec<S> magnitude, Vec<S> sign) {
  return math::copy_sign(magnitude, select(sign == sign, sign, zero<S>()));
}

/// Floats of one sign are in the order of their bits. A zero first takes the sign of its direction.
template <class S>
LANEWISE_INLINE Vec<S> next_after(Vec<S> x, Vec<S> toward) {
  const Vec<S> start = select(x == 0, math::sign_bit(toward), x);
  const auto bits = math::to_bits(start);
  const Mask<S> outward = (toward ^ math::sign_bit(start)) > abs(x);
  const Vec<S> next = select(outward, math::from_bits<S>(bits + 1), math::from_bits<S>(bits - 1));
  return select((x < toward) | (x > toward), next, select(x == x, toward, x));
}

template <class S>
LANEWISE_INLINE Vec<S> mod(Vec<S> a, Vec<S> b) {
  const Vec<S> remainder = math::rem(a, b);
  return select(remainder == 0, math::sign_bit(b),
                select(needs_borrow(remainder, b), remainder + b, remainder));
}

/// (a - rem) / b is a whole number but for rounding, so it is snapped to the nearest.
template <class S>
LANEWISE_INLINE Vec<S> floor_div(Vec<S> a, Vec<S> b) {
  const Vec<S> remainder = math::rem(a, b);
  const Vec<S> truncated = (a - remainder) / b;
  const Vec<S> nearly_whole = select(needs_borrow(remainder, b), truncated - 1, truncated);
  const Vec<S> below = floor(nearly_whole);
  const Vec<S> quotient = select(nearly_whole - below > 0.5F, below + 1, below);
  return select(b == 0, a / b, select(nearly_whole == 0, math::sign_bit(a ^ b), quotient));
}

template <class S>
LANEWISE_INLINE math::Complex<S> complex(Vec<S> re, Vec<S> im) {
  return {re, im};
}

}  // namespace lanewise::LANEWISE_NAMESPACE::floats
