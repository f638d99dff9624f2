// Writes sums that the micro-kernel cannot write itself. Every path rounds alike.
#pragma once

#include "kernels/products/packing.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T>
LANEWISE_INLINE void combine_values(T* out, const T* sums, T beta, const T* addend, size_t count) {
  using S = Native<T>;
  size_t i = 0;
  for (; i + S::kLanes <= count; i += S::kLanes)
    store(out + i, load<S>(sums + i) + beta * load<S>(addend + i));
  for (; i < count; i++) out[i] = sums[i] + beta * addend[i];
}

template <class T, size_t kWidth>
LANEWISE_INLINE void combine_element(T* out, const T* sum, Scale<T> beta, const T* addend) {
  if (kWidth == 1 || beta.im == 0) {
    for (size_t part = 0; part < kWidth; part++) out[part] = sum[part] + beta.re * addend[part];
    return;
  }
  const T re = addend[0];
  const T im = addend[1];
  out[0] = sum[0] + (beta.re * re - beta.im * im);
  out[1] = sum[1] + (beta.re * im + beta.im * re);
}

template <class T, size_t kWidth>
static void combine(const Block<T>& target, Rows<const T> sums, Scale<T> beta, const Block<const T>& added) {
  // Copies, which no store can change.
  const Block<T> out = target;
  const Block<const T> addend = added;
  for (size_t i = 0; i < out.rows; i++) {
    const T* const row = row_of(sums, i);
    if (addend.data == nullptr && out.col_stride == kWidth) {
      copy_values(element_of(out, i, 0), row, kWidth * out.cols);
    } else if (addend.data == nullptr) {
      for (size_t j = 0; j < out.cols; j++)
        __builtin_memcpy(element_of(out, i, j), row + kWidth * j, kWidth * sizeof(T));
    } else if (out.col_stride == kWidth && addend.col_stride == kWidth && beta.im == 0) {
      combine_values(element_of(out, i, 0), row, beta.re, element_of(addend, i, 0), kWidth * out.cols);
    } else {
      for (size_t j = 0; j < out.cols; j++)
        combine_element<T, kWidth>(element_of(out, i, j), row + kWidth * j, beta, element_of(addend, i, j));
    }
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
