#pragma once

#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// sin x, from |x| = n pi / 2 + r.
// Worst errors seen, with or without FMA:
//   float64: 0.82 ULP at 11.79732524492464
//   float32: 0.80 ULP at -24.34865
template <class S>
LANEWISE_HOT Vec<S> sin(Vec<S> x) {
  return circular<sine_of<S>>(abs(x)) ^ sign_bit(x);
}

template <class S>
struct SinPhases : SmallAnglePhase<S> {
  LANEWISE_HOT Vec<S> finish(Angle<S> angle, Vec<S> x) { return sine_of(angle) ^ sign_bit(x); }
};

}  // namespace lanewise::math
