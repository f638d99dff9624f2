#pragma once

#include "math/steps/hyperbolic.h"

namespace lanewise::math {

// cosh x = (e^x + e^-x) / 2.
template <class S>
LANEWISE_HOT Vec<S> cosh(Vec<S> x) {
  return hyperbolic<1>(abs(x));
}

}  // namespace lanewise::math
