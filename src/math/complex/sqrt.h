#pragma once

#include "math/complex/abs.h"

namespace lanewise::math {

// sqrt((|re| + |z|) / 2): the part of the root that is larger in magnitude. Nothing cancels in it.
template <class S>
LANEWISE_HOT Vec<S> larger_part_of_root(Vec<S> re, Vec<S> im) {
  return sqrt((abs(re) + abs_moderate(re, im)) * 0.5);
}

template <class S>
LANEWISE_HOT Complex<S> arrange_root(Complex<S> z, Vec<S> larger, Vec<S> smaller) {
  const Mask<S> left = z.re < 0;
  return {select(left, smaller, larger), select(left, larger, smaller) | sign_bit(z.im)};
}

// An infinite imaginary part makes both parts infinite, whatever the real part is.
template <class S>
LANEWISE_RARE Complex<S> sqrt_of_any(Complex<S> z) {
  const Vec<S> exponent = length_exponent(z.re, z.im);
  const Vec<S> factor = power_of_two(-exponent);
  const Vec<S> root = larger_part_of_root(z.re * factor, z.im * factor) * power_of_two(exponent * 0.5);
  const Vec<S> infinity = splat<S>(kInfinity<S>);
  const Vec<S> larger = select(is_infinite(z.re) | is_infinite(z.im), infinity, root);
  const Vec<S> smaller = select(larger == 0, larger, abs(z.im) / (larger + larger));
  return arrange_root(z, larger, select(is_infinite(z.im), infinity, smaller));
}

// The root in the right half plane. The sign of a zero imaginary part picks the side of the cut.
template <class S>
LANEWISE_HOT Complex<S> sqrt(Complex<S> z) {
  if (!all_true(has_moderate_length(z.re, z.im))) [[unlikely]]
    return sqrt_of_any(z);
  const Vec<S> larger = larger_part_of_root(z.re, z.im);
  return arrange_root(z, larger, abs(z.im) / (larger + larger));
}

}  // namespace lanewise::math
