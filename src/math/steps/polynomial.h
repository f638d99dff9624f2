#pragma once

#include "math/steps/lanes.h"

namespace lanewise::math {

// c[kFirst] + c[kFirst + kStep] x + c[kFirst + 2 kStep] x^2 + ..., by Horner's rule.
template <int kFirst, int kStep, class S, int kFloats, int kDoubles>
LANEWISE_HOT Vec<S> horner(Vec<S> x, const Table<kFloats, kDoubles>& c) {
  if constexpr (kFirst + kStep < (kIsDouble<S> ? kDoubles : kFloats)) {
    return mul_add(horner<kFirst + kStep, kStep>(x, c), x, entry<S>(c, kFirst));
  } else {
    return entry<S>(c, kFirst);
  }
}

// c[kFirst] + c[kFirst + 1] x + ... The even and the odd terms of a long polynomial are two chains in x^2,
// which halves the latency.
template <int kFirst = 0, class S, int kFloats, int kDoubles>
LANEWISE_HOT Vec<S> polynomial(Vec<S> x, const Table<kFloats, kDoubles>& c) {
  if constexpr ((kIsDouble<S> ? kDoubles : kFloats) - kFirst < 5) {
    return horner<kFirst, 1>(x, c);
  } else {
    const Vec<S> square = x * x;
    return mul_add(horner<kFirst + 1, 2>(square, c), x, horner<kFirst, 2>(square, c));
  }
}

}  // namespace lanewise::math
