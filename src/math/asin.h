#pragma once

#include "math/steps/arcsine.h"

namespace lanewise::math {

// asin x, by a polynomial up to 1/2 and by pi / 2 - 2 asin(sqrt((1 - x) / 2)) beyond.
// Worst errors seen, with or without FMA:
//   float64: 1.12 ULP at 0.5559452003082466
//   float32: 1.19 ULP at 0.53833985
template <class S>
LANEWISE_HOT Vec<S> asin(Vec<S> x) {
  const Vec<S> a = abs(x);
  const Mask<S> central = a <= 0.5;
  return arcsine_plus_eighths(a, central, select(central, zero<S>(), splat<S>(2))) | sign_bit(x);
}

}  // namespace lanewise::math
