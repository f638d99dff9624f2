// Bodies that are the same for integers and floats.
#pragma once

#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE::common {

using simd::abs;
using simd::add;
using simd::mul;
using simd::neg;
using simd::sub;

// clang-format off
template <class S> LANEWISE_INLINE Vec<S> square(Vec<S> x) { return x * x; }
template <class S> LANEWISE_INLINE Vec<S> minimum(Vec<S> a, Vec<S> b) { return min(a, b); }
template <class S> LANEWISE_INLINE Vec<S> maximum(Vec<S> a, Vec<S> b) { return max(a, b); }

template <class S> LANEWISE_INLINE Vec<S> real(Vec<S> x) { return x; }
template <class S> LANEWISE_INLINE Vec<S> imag(Vec<S>) { return zero<S>(); }
template <class S> LANEWISE_INLINE Vec<S> conj(Vec<S> x) { return x; }

template <class S> LANEWISE_INLINE Mask<S> eq(Vec<S> a, Vec<S> b) { return a == b; }
template <class S> LANEWISE_INLINE Mask<S> ne(Vec<S> a, Vec<S> b) { return a != b; }
template <class S> LANEWISE_INLINE Mask<S> lt(Vec<S> a, Vec<S> b) { return a < b; }
template <class S> LANEWISE_INLINE Mask<S> le(Vec<S> a, Vec<S> b) { return a <= b; }
template <class S> LANEWISE_INLINE Mask<S> gt(Vec<S> a, Vec<S> b) { return a > b; }
template <class S> LANEWISE_INLINE Mask<S> ge(Vec<S> a, Vec<S> b) { return a >= b; }
template <class S> LANEWISE_INLINE Mask<S> is_nan(Vec<S> x) { return x != x; }
// clang-format on

/// Zeros and NaN stay as they are.
template <class S>
LANEWISE_INLINE Vec<S> sign(Vec<S> x) {
  const Vec<S> one = broadcast<S>(1);
  return select(x > 0, one, select(x < 0, -one, x));
}

/// Whether a truncated remainder has the wrong sign for a floored one.
template <class S>
LANEWISE_INLINE Mask<S> needs_borrow(Vec<S> remainder, Vec<S> divisor) {
  return (remainder != 0) & ((remainder < 0) ^ (divisor < 0));
}

}  // namespace lanewise::LANEWISE_NAMESPACE::common
