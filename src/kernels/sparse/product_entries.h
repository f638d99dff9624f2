// Writes the entries of a sparse product.
#pragma once

#include "kernels/sparse/strip.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Writes `count` columns, each `shift` further on. The last vector overlaps the one before it.
template <class S = Native<uint32_t>>
LANEWISE_INLINE void write_columns(uint32_t* to, const uint32_t* columns, size_t count, uint32_t shift) {
  if constexpr (S::kLanes > 1) {
    using Half = decltype(style_for<uint32_t, S::kLanes / 2>());
    if (count < S::kLanes) return write_columns<Half>(to, columns, count, shift);
  }
  for (size_t next = 0; next < count; next += S::kLanes) {
    const size_t i = smaller(next, count - S::kLanes);
    store(to + i, load<S>(columns + i) + shift);
  }
}

template <size_t kWidth, class T>
LANEWISE_INLINE void write_value(T* to, const double* sum) {
  LANEWISE_UNROLL
  for (size_t part = 0; part < kWidth; part++) to[part] = static_cast<T>(sum[part]);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
