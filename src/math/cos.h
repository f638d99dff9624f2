#pragma once

#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// cos x = sin(|x| + pi / 2), with the quarter turn added after the reduction.
template <class S>
LANEWISE_HOT Vec<S> cos(Vec<S> x) {
  return circular<cosine_of<S>>(abs(x));
}

}  // namespace lanewise::math
