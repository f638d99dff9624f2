#pragma once

#include "math/steps/hyperbolic.h"

namespace lanewise::math {

// cosh x = (e^x + e^-x) / 2.
// Worst errors seen, with or without FMA:
//   float64: 1.45 ULP at -3.832935840672119
//   float32: 1.39 ULP at 3.1618185
template <class S>
LANEWISE_HOT Vec<S> cosh(Vec<S> x) {
  return hyperbolic<1>(abs(x));
}

}  // namespace lanewise::math
