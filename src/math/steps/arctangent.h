// The steps that atan and atan2 share.
#pragma once

#include "math/steps/constants.h"
#include "math/steps/ieee.h"
#include "math/steps/polynomial.h"

namespace lanewise::math {

// atan t = t + t^3 P(t^2), for |t| <= 1/2.
constexpr Table<5, 12> kAtan = {
    {-0x1.555514p-2f, 0x1.997bb2p-3f, -0x1.22527p-3f, 0x1.a053dap-4f, -0x1.a50a3ep-5f},
    {-0x1.5555555555518p-2, 0x1.99999999914d8p-3, -0x1.249249216fdc5p-3, 0x1.c71c7096893c3p-4,
     -0x1.745cf54e5af31p-4, 0x1.3b1145443ae11p-4, -0x1.10f3674ceeb97p-4, 0x1.dfed12a00d925p-5,
     -0x1.a3a7959c4dc2dp-5, 0x1.571e493183435p-5, -0x1.c1fbdcda57a38p-6, 0x1.4c2a164f56697p-7}};

// The angle eighths pi / 4 + atan t.
template <class S>
struct Slope {
  Vec<S> eighths, t;
};

// Turns (x, y) in the first quadrant back by 0, 1 or 2 eighths of a turn. The middle sector spans the slopes
// from 1/2 to 2, where y - x is exact.
template <class S>
LANEWISE_HOT Slope<S> reduce_slope(Vec<S> y, Vec<S> x) {
  const Mask<S> flat = y + y <= x;
  const Mask<S> steep = x + x < y;
  const Vec<S> rise = select(flat, y, select(steep, -x, y - x));
  const Vec<S> run = select(flat, x, select(steep, y, y + x));
  return {select(flat, zero<S>(), select(steep, splat<S>(2), splat<S>(1))), rise / run};
}

template <class S>
LANEWISE_HOT Vec<S> angle_of(Slope<S> slope) {
  const auto [eighths, t] = slope;
  const Vec<S> square = t * t;
  const Vec<S> tail = mul_add(square * t, polynomial(square, kAtan), eighths * entry<S>(kQuarterPi, 1));
  return mul_add(eighths, entry<S>(kQuarterPi, 0), t + tail);
}

}  // namespace lanewise::math
