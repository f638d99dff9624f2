#pragma once

#include "lanewise/simd.h"

namespace lanewise::math {

// One complex number a lane, with the parts in separate registers.
template <class S>
struct Complex {
  simd::Vec<S> re, im;
};

}  // namespace lanewise::math
