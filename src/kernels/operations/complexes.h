// The bodies of the operations on complex numbers.
#pragma once

#include "kernels/target.h"
#include "math/complex/abs.h"
#include "math/complex/div.h"
#include "math/complex/exp.h"
#include "math/complex/log.h"
#include "math/complex/mul.h"
#include "math/complex/pow.h"
#include "math/complex/sqrt.h"

namespace lanewise::LANEWISE_NAMESPACE::complexes {

using math::abs;
using math::Complex;
using math::div;
using math::exp;
using math::log;
using math::mul;
using math::pow;
using math::sqrt;

// clang-format off
template <class S> LANEWISE_INLINE Complex<S> add(Complex<S> a, Complex<S> b) { return {a.re + b.re, a.im + b.im}; }
template <class S> LANEWISE_INLINE Complex<S> sub(Complex<S> a, Complex<S> b) { return {a.re - b.re, a.im - b.im}; }
template <class S> LANEWISE_INLINE Complex<S> neg(Complex<S> z) { return {-z.re, -z.im}; }
template <class S> LANEWISE_INLINE Complex<S> conj(Complex<S> z) { return {z.re, -z.im}; }
template <class S> LANEWISE_INLINE Complex<S> square(Complex<S> z) { return mul(z, z); }
template <class S> LANEWISE_INLINE Vec<S> real(Complex<S> z) { return z.re; }
template <class S> LANEWISE_INLINE Vec<S> imag(Complex<S> z) { return z.im; }

template <class S> LANEWISE_INLINE Mask<S> eq(Complex<S> a, Complex<S> b) { return (a.re == b.re) & (a.im == b.im); }
template <class S> LANEWISE_INLINE Mask<S> ne(Complex<S> a, Complex<S> b) { return ~eq(a, b); }
template <class S> LANEWISE_INLINE Mask<S> is_nan(Complex<S> z) { return ~eq(z, z); }
// clang-format on

template <class S>
LANEWISE_INLINE Mask<S> is_finite(Complex<S> z) {
  return math::is_finite(z.re) & math::is_finite(z.im);
}

template <class S>
LANEWISE_INLINE Mask<S> is_infinite(Complex<S> z) {
  return math::is_infinite(z.re) | math::is_infinite(z.im);
}

template <class S>
LANEWISE_INLINE Complex<S> round_even(Complex<S> z) {
  return {simd::round_even(z.re), simd::round_even(z.im)};
}

// These take re and im in neighbouring lanes.

template <class S>
LANEWISE_INLINE Vec<S> square_interleaved(Vec<S> z) {
  return math::mul_interleaved(z, z);
}

template <class S>
LANEWISE_INLINE Vec<S> conj_interleaved(Vec<S> z) {
  return z ^ interleave_low(zero<S>(), -zero<S>());
}

}  // namespace lanewise::LANEWISE_NAMESPACE::complexes
