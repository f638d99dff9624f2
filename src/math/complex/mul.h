#pragma once

#include "math/complex/complex.h"
#include "math/steps/lanes.h"

namespace lanewise::math {

// (a + b i)(c + d i) = (a c - b d) + (a d + b c) i, with each step rounded, as a JavaScript loop has it.
template <class S>
LANEWISE_HOT Complex<S> mul(Complex<S> x, Complex<S> y) {
  return {x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re};
}

// The same bits for numbers as they lie in memory, with re and im in neighbouring lanes, which spares a
// kernel the shuffles across its registers. S has at least two lanes.
template <class S>
LANEWISE_HOT Vec<S> mul_interleaved(Vec<S> x, Vec<S> y) {
  const Vec<S> minus_on_real = interleave_low(splat<S>(-0.0), zero<S>());
  return duplicate_even(x) * y + ((duplicate_odd(x) * swap_pairs(y)) ^ minus_on_real);
}

}  // namespace lanewise::math
