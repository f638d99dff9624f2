#pragma once

#include "math/complex/complex.h"
#include "math/steps/lanes.h"

namespace lanewise::math {

// (a + b i)(c + d i) = (a c - b d) + (a d + b c) i, with each step rounded, as a JavaScript loop has it.
template <class S>
LANEWISE_HOT Complex<S> mul(Complex<S> x, Complex<S> y) {
  return {x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

}  // namespace lanewise::math
