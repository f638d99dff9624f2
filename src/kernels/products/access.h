// What all the kernels of products use to reach their operands.
#pragma once

#include "kernels/products/product_table.h"
#include "kernels/target.h"

namespace lanewise::LANEWISE_NAMESPACE {

using namespace products;

LANEWISE_INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

template <class T>
LANEWISE_INLINE T* row_of(Rows<T> rows, size_t index) {
  return rows.data + static_cast<ptrdiff_t>(index) * rows.stride;
}

template <class T>
LANEWISE_INLINE T* element_of(const Block<T>& block, size_t row, size_t col) {
  return block.data + static_cast<ptrdiff_t>(row) * block.row_stride +
         static_cast<ptrdiff_t>(col) * block.col_stride;
}

/// One value for the real parts of interleaved complex elements, and another for the imaginary parts.
template <class T>
LANEWISE_INLINE Vec<Native<T>> by_part(T re, T im) {
  return interleave_low(broadcast<Native<T>>(re), broadcast<Native<T>>(im));
}

}  // namespace lanewise::LANEWISE_NAMESPACE
