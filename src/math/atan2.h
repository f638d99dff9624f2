#pragma once

#include "math/steps/arctangent.h"

namespace lanewise::math {

// The slope where |y| + |x| is zero, overflows or is NaN, by way of a point in the same direction.
template <class S>
LANEWISE_RARE Slope<S> reduce_any_slope(Vec<S> y, Vec<S> x) {
  const Vec<S> one = splat<S>(1);
  const Mask<S> both_infinite = is_infinite(y) & is_infinite(x);
  const Mask<S> origin = (y == 0) & (x == 0);
  const Vec<S> factor = select((y > 1) & (x > 1), splat<S>(0.25), one);
  return reduce_slope(select(both_infinite, one, y * factor),
                      select(both_infinite | origin, one, x * factor));
}

// The angle of the point (x, y). Left of the axis it is pi minus that of the mirror image.
// Worst errors seen, with or without FMA:
//   float64: 1.63 ULP at -0.337142994544643, 0.6650285980321793
//   float32: 1.59 ULP at -0.36014038, 0.71474385
template <class S>
LANEWISE_HOT Vec<S> atan2(Vec<S> y, Vec<S> x) {
  const Vec<S> sum = abs(y) + abs(x);
  Slope<S> slope;
  if (all_true((sum > 0) & (sum < kInfinity<S>))) [[likely]] {
    slope = reduce_slope(abs(y), abs(x));
  } else {
    slope = reduce_any_slope(abs(y), abs(x));
  }
  const Vec<S> eighths = select(has_sign_bit(x), splat<S>(4) - slope.eighths, slope.eighths);
  return angle_of(Slope<S>{eighths, slope.t ^ sign_bit(x)}) | sign_bit(y);
}

}  // namespace lanewise::math
