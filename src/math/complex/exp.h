#pragma once

#include "math/complex/complex.h"
#include "math/exp.h"
#include "math/steps/sine_cosine.h"

namespace lanewise::math {

template <class S>
LANEWISE_HOT Complex<S> point_on_circle(Angle<S> angle) {
  return {cosine_of(angle), sine_of(angle)};
}

// e^re times a sine or cosine, where e^re alone may overflow or underflow.
template <class S>
LANEWISE_HOT Vec<S> times_exp(Vec<S> factor, Vec<S> re) {
  const auto [shifted_n, r] = reduce_exp(clamp_magnitude(re, kExpSaturation<S>));
  const auto [significand, exponent] = decompose(factor);
  return scale_by_shifted(exp_reduced(r) * significand, shifted_n + exponent);
}

// A real part near or beyond the limits of exp, with the special cases of C99's Annex G.
template <class S>
LANEWISE_RARE Complex<S> exp_near_limits(Complex<S> z, Complex<S> unit) {
  const Mask<S> no_direction = is_infinite(z.re) & ~is_finite(z.im);
  const Vec<S> modulus = exp_near_limits(z.re);
  // The sign of a NaN differs between CPUs, so the zero does not copy it.
  const Vec<S> signed_zero = select(z.im < 0, splat<S>(-0.0), zero<S>());
  const Complex<S> limit = {modulus, select(z.re < 0, signed_zero, splat<S>(kNan<S>))};
  const Complex<S> scaled =
      select_complex(no_direction, limit, Complex<S>{times_exp(unit.re, z.re), times_exp(unit.im, z.re)});
  return select_complex(abs(z.re) <= kExpNormalLimit<S>, Complex<S>{modulus * unit.re, modulus * unit.im},
                        Complex<S>{scaled.re, select(z.im == 0, z.im, scaled.im)});
}

// e^z = e^re (cos im + i sin im).
template <class S>
LANEWISE_HOT Complex<S> exp(Complex<S> z) {
  Complex<S> unit = circular<point_on_circle<S>>(abs(z.im));
  unit.im = unit.im ^ sign_bit(z.im);
  if (!all_true(abs(z.re) <= kExpNormalLimit<S>)) [[unlikely]]
    return exp_near_limits(z, unit);
  const Vec<S> modulus = exp(z.re);
  return {modulus * unit.re, modulus * unit.im};
}

}  // namespace lanewise::math
