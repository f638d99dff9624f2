// The bodies of the cheap operations on floats. Each gives the bits of its JavaScript twin.
#pragma once

#include "kernels/operations/common.h"
#include "math/complex/complex.h"
#include "math/rem.h"
#include "math/steps/ieee.h"

namespace lanewise::LANEWISE_NAMESPACE::floats {

using namespace common;
using math::is_finite;
using simd::ceil;
using simd::div;
using simd::floor;
using simd::sqrt;
using simd::trunc;

/// Halves go up, and a negative value that rounds to zero gives -0. floor(x + 0.5) is wrong just below 0.5.
template <class S>
LANEWISE_INLINE Vec<S> round(Vec<S> x) {
  const Vec<S> below = floor(x);
  return select(x - below >= 0.5F, below + 1, below) | math::sign_bit(x);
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
