// Copies between strided memory and the contiguous buffers that kernels work on.
#include "kernels/element_types.h"
#include "kernels/lookups.h"
#include "kernels/transposition.h"

namespace lanewise::LANEWISE_NAMESPACE {
namespace {

/// Gathers as many of a row's first elements as shuffles can, and gives their number. The steps that have
/// shuffles are the common ones: a constant, a reversal, and one channel of two.
template <class T>
LANEWISE_INLINE size_t gather_by_vectors(T* to, const T* from, ptrdiff_t step, size_t count) {
  using S = Native<T>;
  constexpr size_t kLanes = S::kLanes;
  size_t i = 0;
  if (step == 0) {
    for (const Vec<S> value = broadcast<S>(*from); i + kLanes <= count; i += kLanes) store(to + i, value);
  } else if (step == -1) {
    for (; i + kLanes <= count; i += kLanes) store(to + i, reverse(load<S>(from - i - (kLanes - 1))));
  } else if (step == 2) {
    // The second load ends one past the last element that it is for, so another element must follow.
    for (; i + kLanes < count; i += kLanes) {
      store(to + i, deinterleave_even(load<S>(from + 2 * i), load<S>(from + 2 * i + kLanes)));
    }
  }
  return i;
}

template <class T>
LANEWISE_INLINE void copy_elements(T* to, ptrdiff_t to_step, const T* from, ptrdiff_t from_step,
                                   size_t count) {
  if (to_step == 1 && from_step == 1) {
    __builtin_memcpy(to, from, count * sizeof(T));
    return;
  }
  size_t done = 0;
  if constexpr (!kIsPair<T>) {
    if (to_step == 1) done = gather_by_vectors(to, from, from_step, count);
  }
  _Pragma("GCC unroll 4") for (auto i = static_cast<ptrdiff_t>(done); i < static_cast<ptrdiff_t>(count);
                               i++) {
    // A complex64 is moved as 8 bytes, but is aligned only to 4.
    __builtin_memcpy(to + i * to_step, from + i * from_step, sizeof(T));
  }
}

/// The two rectangles differ only in their strides.
template <class T>
void copy_rows(T* to, const Rectangle& to_shape, const T* from, const Rectangle& from_shape) {
  for (ptrdiff_t row = 0; row < static_cast<ptrdiff_t>(to_shape.rows); row++) {
    copy_elements(to + row * to_shape.row_stride, to_shape.col_stride, from + row * from_shape.row_stride,
                  from_shape.col_stride, to_shape.cols);
  }
}

Rectangle contiguous(const Rectangle& shape) {
  return {shape.rows, shape.cols, static_cast<ptrdiff_t>(shape.cols), 1};
}

/// Whether the columns are contiguous, and the rectangle holds a square of vectors.
template <class T>
bool suits_transposition(const Rectangle& shape) {
  return shape.row_stride == 1 && shape.rows >= kSquareSide<T> && shape.cols >= kSquareSide<T>;
}

}  // namespace

void gather_rectangle(void* buffer, const void* strided, const Rectangle& shape, size_t bytes) {
  with_type_of_size(bytes, [&]<class T>() {
    auto* const to = static_cast<T*>(buffer);
    const auto* const from = static_cast<const T*>(strided);
    if constexpr (kTransposes<T>) {
      if (suits_transposition<T>(shape)) {
        return for_each_square<T>(shape, [=](ptrdiff_t row, ptrdiff_t col) {
          const auto cols = static_cast<ptrdiff_t>(shape.cols);
          transpose_square(to + row * cols + col, cols, from + col * shape.col_stride + row,
                           shape.col_stride);
        });
      }
    }
    copy_rows(to, contiguous(shape), from, shape);
  });
}

void scatter_rectangle(void* strided, const void* buffer, const Rectangle& shape, size_t bytes) {
  with_type_of_size(bytes, [&]<class T>() {
    auto* const to = static_cast<T*>(strided);
    const auto* const from = static_cast<const T*>(buffer);
    if constexpr (kTransposes<T>) {
      // Where columns overlap, the order of the writes decides what stays.
      const auto rows = static_cast<ptrdiff_t>(shape.rows);
      if (suits_transposition<T>(shape) && (shape.col_stride >= rows || shape.col_stride <= -rows)) {
        return for_each_square<T>(shape, [=](ptrdiff_t row, ptrdiff_t col) {
          const auto cols = static_cast<ptrdiff_t>(shape.cols);
          transpose_square(to + col * shape.col_stride + row, shape.col_stride, from + row * cols + col,
                           cols);
        });
      }
    }
    copy_rows(to, shape, from, contiguous(shape));
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
