#pragma once

#include "math/steps/arctangent.h"

namespace lanewise::math {

// atan x is the angle of the point (1, x).
// Worst errors seen, with or without FMA:
//   float64: 1.42 ULP at -0.5008660755356841
//   float32: 1.43 ULP at 0.5017882
template <class S>
LANEWISE_HOT Vec<S> atan(Vec<S> x) {
  return angle_of(reduce_slope(abs(x), splat<S>(1))) | sign_bit(x);
}

}  // namespace lanewise::math
