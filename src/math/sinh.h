#pragma once

#include "math/steps/hyperbolic.h"

namespace lanewise::math {

// sinh x = (e^x - e^-x) / 2.
// Worst errors seen, with or without FMA:
//   float64: 1.45 ULP at 3.821880172056471
//   float32: 1.43 ULP at -3.8325226
template <class S>
LANEWISE_HOT Vec<S> sinh(Vec<S> x) {
  return hyperbolic<-1>(abs(x)) | sign_bit(x);
}

}  // namespace lanewise::math
