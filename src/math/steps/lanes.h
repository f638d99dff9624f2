// What every maths function is written in: the primitives, and constants that follow the lane type.
#pragma once

#include <stdint.h>

#include "lanewise/simd.h"

// A hot path is inlined into the kernel's loop. A rare path stays out of line, and gives the lanes that did
// not need it the same bits as the hot path, so that no result depends on its neighbours.
#define LANEWISE_HOT [[gnu::always_inline]] static inline
#define LANEWISE_RARE [[gnu::noinline]] static

namespace lanewise::math {

using namespace simd;

template <class S>
constexpr bool kIsDouble = sizeof(typename S::Base) == 8;

// One of two values, by the lane type.
template <class S>
LANEWISE_HOT constexpr typename S::Base by_type(double for_float, double for_double) {
  return static_cast<typename S::Base>(kIsDouble<S> ? for_double : for_float);
}

template <class S>
LANEWISE_HOT Vec<S> splat(double value) {
  return broadcast<S>(static_cast<typename S::Base>(value));
}

// Coefficients, or the terms of a constant, in both types. `npm run coefficients` writes the values.
template <int kFloats, int kDoubles>
struct Table {
  float floats[kFloats];
  double doubles[kDoubles];
};

template <class S, int kFloats, int kDoubles>
LANEWISE_HOT Vec<S> entry(const Table<kFloats, kDoubles>& table, int index) {
  if constexpr (kIsDouble<S>) {
    return broadcast<S>(table.doubles[index]);
  } else {
    return broadcast<S>(table.floats[index]);
  }
}

}  // namespace lanewise::math
