#pragma once

#include "math/steps/arctangent.h"

namespace lanewise::math {

// atan x is the angle of the point (1, x).
template <class S>
LANEWISE_HOT Vec<S> atan(Vec<S> x) {
  return angle_of(reduce_slope(abs(x), splat<S>(1))) | sign_bit(x);
}

}  // namespace lanewise::math
