#pragma once

#include "math/steps/arcsine.h"

namespace lanewise::math {

// acos x = pi / 2 + asin(-x). Beyond 1/2 the quarter turns cancel, and below -1/2 they make pi.
// Worst errors seen, with or without FMA:
//   float64: 1.11 ULP at 0.540487944664664
//   float32: 1.17 ULP at 0.5408602
template <class S>
LANEWISE_HOT Vec<S> acos(Vec<S> x) {
  const Mask<S> central = abs(x) <= 0.5;
  return arcsine_plus_eighths(-x, central,
                              select(central, splat<S>(2), splat<S>(2) - (splat<S>(2) | sign_bit(x))));
}

}  // namespace lanewise::math
