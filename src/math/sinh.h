#pragma once

#include "math/steps/hyperbolic.h"

namespace lanewise::math {

// sinh x = (e^x - e^-x) / 2.
template <class S>
LANEWISE_HOT Vec<S> sinh(Vec<S> x) {
  return hyperbolic<-1>(abs(x)) | sign_bit(x);
}

}  // namespace lanewise::math
