#pragma once

#include "math/complex/complex.h"
#include "math/steps/length.h"

namespace lanewise::math {

template <class S>
LANEWISE_HOT Vec<S> abs_moderate(Vec<S> re, Vec<S> im) {
  return sqrt(mul_add(re, re, im * im));
}

// |z| = sqrt(re^2 + im^2), without early overflow or underflow.
template <class S>
LANEWISE_HOT Vec<S> abs(Complex<S> z) {
  return length<abs_moderate<S>>(z.re, z.im);
}

}  // namespace lanewise::math
