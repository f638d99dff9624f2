#pragma once

#include "math/complex/complex.h"
#include "math/steps/scaling.h"

namespace lanewise::math {

// Zero, or of a size at which products of two such parts and their differences are normal.
template <class S>
LANEWISE_HOT Mask<S> is_moderate_part(Vec<S> x) {
  return is_within(abs(x), by_type<S>(0x1p-48, 0x1p-480), by_type<S>(0x1p60, 0x1p500)) | (x == 0);
}

template <class S>
LANEWISE_HOT Mask<S> is_moderate_division(Complex<S> x, Complex<S> y) {
  return is_moderate_part(x.re) & is_moderate_part(x.im) & is_moderate_part(y.re) & is_moderate_part(y.im) &
         ((y.re | y.im) != 0);
}

template <class S>
LANEWISE_HOT Complex<S> div_moderate(Complex<S> x, Complex<S> y) {
  const Vec<S> norm = y.re * y.re + y.im * y.im;
  return {(x.re * y.re + x.im * y.im) / norm, (x.im * y.re - x.re * y.im) / norm};
}

// a b + c d, at the exponent of the larger product.
template <class S>
LANEWISE_HOT Scaled<S> scaled_dot(Scaled<S> a, Scaled<S> b, Scaled<S> c, Scaled<S> d) {
  const Vec<S> first = a.exponent + b.exponent, second = c.exponent + d.exponent;
  const Vec<S> exponent = max_fast(first, second);
  return {scale(a.significand * b.significand, first - exponent) +
              scale(c.significand * d.significand, second - exponent),
          exponent};
}

// 1 for an infinite part and 0 for any other, with its sign.
template <class S>
LANEWISE_HOT Vec<S> direction_of_infinity(Vec<S> x) {
  return select(is_infinite(x), splat<S>(1), zero<S>()) | sign_bit(x);
}

// The same formula with the exponents kept apart, then the limits of C99's Annex G: a nonzero number over
// zero and an infinite one over a finite one are infinite, and a finite one over an infinite one is zero.
template <class S>
LANEWISE_RARE Complex<S> div_of_any(Complex<S> x, Complex<S> y) {
  const Mask<S> x_finite = is_finite(x.re) & is_finite(x.im), y_finite = is_finite(y.re) & is_finite(y.im);
  const Mask<S> to_infinity = (is_infinite(x.re) | is_infinite(x.im)) & y_finite;
  const Mask<S> to_zero = (is_infinite(y.re) | is_infinite(y.im)) & x_finite;
  const Scaled<S> a = decompose(select(to_infinity, direction_of_infinity(x.re), x.re));
  const Scaled<S> b = decompose(select(to_infinity, direction_of_infinity(x.im), x.im));
  const Scaled<S> c = decompose(select(to_zero, direction_of_infinity(y.re), y.re));
  const Scaled<S> d = decompose(select(to_zero, direction_of_infinity(y.im), y.im));
  const Scaled<S> norm = scaled_dot(c, c, d, d);
  const Scaled<S> re = scaled_dot(a, c, b, d);
  const Scaled<S> im = scaled_dot(b, c, Scaled<S>{-a.significand, a.exponent}, d);

  const Vec<S> infinity = splat<S>(kInfinity<S>);
  const Vec<S> limit = select(to_infinity, infinity, select(to_zero, zero<S>(), splat<S>(1)));
  const Mask<S> by_zero = (y.re | y.im) == 0;
  const Vec<S> pole = infinity | sign_bit(y.re);
  return {select(by_zero, x.re * pole,
                 scale(re.significand / norm.significand * limit, re.exponent - norm.exponent)),
          select(by_zero, x.im * pole,
                 scale(im.significand / norm.significand * limit, im.exponent - norm.exponent))};
}

template <class S>
LANEWISE_RARE Complex<S> div_mixed(Complex<S> x, Complex<S> y) {
  return select_complex(is_moderate_division(x, y), div_moderate(x, y), div_of_any(x, y));
}

// x / y = x conj(y) / |y|^2, without FMA, so that x / x is 1. Neither part overflows or underflows early.
template <class S>
LANEWISE_HOT Complex<S> div(Complex<S> x, Complex<S> y) {
  if (!all_true(is_moderate_division(x, y))) [[unlikely]]
    return div_mixed(x, y);
  return div_moderate(x, y);
}

}  // namespace lanewise::math
