#pragma once

#include "math/steps/sine_cosine.h"

namespace lanewise::math {

// sin x, from |x| = n pi / 2 + r.
template <class S>
LANEWISE_HOT Vec<S> sin(Vec<S> x) {
  return circular<sine_of<S>>(abs(x)) ^ sign_bit(x);
}

}  // namespace lanewise::math
