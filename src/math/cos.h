#pragma once

#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// cos x = sin(|x| + pi / 2), with the quarter turn added after the reduction.
// Worst errors seen, with or without FMA:
//   float64: 0.83 ULP at 0.8061547518069786
//   float32: 0.79 ULP at -0.83851457
template <class S>
LANEWISE_HOT Vec<S> cos(Vec<S> x) {
  return circular<cosine_of<S>>(abs(x));
}

template <class S>
struct CosPhases : SmallAnglePhase<S> {
  LANEWISE_HOT Vec<S> finish(Angle<S> angle, Vec<S> /*x*/) { return cosine_of(angle); }
};

}  // namespace lanewise::math
