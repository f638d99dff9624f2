#pragma once

#include "math/steps/double_word.h"

namespace lanewise::math {

// The angle n pi / 2 + r, with |r| <= pi / 4 or very little more.
template <class S>
struct Angle {
  Vec<S> shifted_n;  // n + kRoundingShift; only the last two bits count
  DoubleWord<S> r;
};

template <class S>
LANEWISE_HOT Angle<S> select_angle(Mask<S> mask, Angle<S> yes, Angle<S> no) {
  return {select(mask, yes.shifted_n, no.shifted_n), select_words(mask, yes.r, no.r)};
}

}  // namespace lanewise::math
