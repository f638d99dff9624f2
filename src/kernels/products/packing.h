// The packing of Goto's gemm: factors of any strides are copied into the panels that the micro-kernel reads.
// kWidth is the values in an element.
#pragma once

#include "kernels/products/blocking.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T>
LANEWISE_INLINE Block<T> part_of(const Block<T>& block, size_t row, size_t col, size_t rows, size_t cols) {
  return {element_of(block, row, col), rows, cols, block.row_stride, block.col_stride};
}

template <class T>
LANEWISE_INLINE void copy_values(T* to, const T* from, size_t count) {
  using S = Native<T>;
  if (count < S::kLanes) return store_partial(to, load_partial<S>(from, count), count);
  const size_t last = count - S::kLanes;
  for (size_t i = 0; i < last; i += S::kLanes) store(to + i, load<S>(from + i));
  store(to + last, load<S>(from + last));
}

template <class T, size_t kWidth>
static void copy_elements(Rows<T> to, Block<const T> from) {
  // A few columns at a time, so that their cache lines last from one row to the next.
  constexpr size_t kColumns = 8;
  for (size_t first = 0; first < from.cols; first += kColumns) {
    const size_t end = smaller(first + kColumns, from.cols);
    for (size_t i = 0; i < from.rows; i++) {
      for (size_t j = first; j < end; j++)
        __builtin_memcpy(row_of(to, i) + kWidth * j, element_of(from, i, j), kWidth * sizeof(T));
    }
  }
}

/// Transposes as many vectors as S has lanes: each round of interleaving rotates the bits of an index by one.
template <class S>
LANEWISE_INLINE void transpose(Vec<S> (&square)[S::kLanes]) {
  constexpr size_t kHalf = S::kLanes / 2;
  LANEWISE_UNROLL
  for (int round = 0; round < __builtin_ctz(S::kLanes); round++) {
    Vec<S> next[S::kLanes];
    LANEWISE_UNROLL
    for (size_t i = 0; i < kHalf; i++) {
      next[2 * i] = interleave_low(square[i], square[i + kHalf]);
      next[2 * i + 1] = interleave_high(square[i], square[i + kHalf]);
    }
    LANEWISE_UNROLL
    for (size_t i = 0; i < S::kLanes; i++) square[i] = next[i];
  }
}

/// Copies from contiguous columns, in squares whose lanes, of type Lane, are elements. The last squares
/// overlap those before them.
template <class Lane, size_t kWidth, class T>
static void copy_transposing(Rows<T> to, Block<const T> from) {
  using S = Native<Lane>;
  constexpr size_t kSide = S::kLanes;
  // Some lines of each column are used up at a time, which keeps the rows that are written in the cache.
  constexpr size_t kBand = 32;
  if (from.rows < kSide || from.cols < kSide) return copy_elements<T, kWidth>(to, from);
  for (size_t band = 0; band < from.rows; band += kBand) {
    for (size_t col = 0; col < from.cols; col += kSide) {
      const size_t j = smaller(col, from.cols - kSide);
      for (size_t row = band; row < smaller(band + kBand, from.rows); row += kSide) {
        const size_t i = smaller(row, from.rows - kSide);
        Vec<S> square[kSide];
        LANEWISE_UNROLL
        for (size_t n = 0; n < kSide; n++)
          square[n] = load<S>(reinterpret_cast<const Lane*>(element_of(from, i, j + n)));
        transpose<S>(square);
        LANEWISE_UNROLL
        for (size_t n = 0; n < kSide; n++)
          store(reinterpret_cast<Lane*>(row_of(to, i + n) + kWidth * j), square[n]);
      }
    }
  }
}

template <class T, size_t kWidth>
static void copy(Rows<T> to, const Block<const T>& from) {
  if (from.col_stride == kWidth) {
    for (size_t i = 0; i < from.rows; i++)
      copy_values(row_of(to, i), element_of(from, i, 0), kWidth * from.cols);
    return;
  }
  if constexpr (kLanesOf < T >> 1 && kWidth * sizeof(T) <= sizeof(double)) {
    if (from.row_stride == kWidth)
      return kWidth == 1 ? copy_transposing<T, kWidth>(to, from) : copy_transposing<double, kWidth>(to, from);
  }
  copy_elements<T, kWidth>(to, from);
}

/// Fills whole panels from contiguous rows, a few rows at a time, so that memory is read in long runs.
template <class T, size_t kWidth>
static void copy_rows_to_panels(T* to, size_t panel_step, Block<const T> from, size_t panels) {
  using S = Native<T>;
  constexpr size_t kBand = 8;
  for (size_t band = 0; band < from.rows; band += kBand) {
    const size_t end = smaller(band + kBand, from.rows);
    for (size_t panel = 0; panel < panels; panel++) {
      for (size_t i = band; i < end; i++) {
        const T* const source = element_of(from, i, 0) + panel * kTileCols<T>;
        T* const row = to + panel * panel_step + i * kWidth * kTileCols<T>;
        LANEWISE_UNROLL
        for (size_t j = 0; j < kTileCols<T>; j += S::kLanes) store(row + j, load<S>(source + j));
      }
    }
  }
}

template <class T>
LANEWISE_INLINE void scale_panel(T* panel, size_t rows, T factor) {
  using S = Native<T>;
  for (size_t i = 0; i < rows * kTileCols<T>; i += S::kLanes) store(panel + i, load<S>(panel + i) * factor);
}

/// Follows each row of a panel, z, with the row i z. Then (x + i y) z = x z + y (i z) is a real product of
/// twice the depth, whose left factor is the complex one as it lies in memory.
template <class T>
LANEWISE_INLINE void expand_panel(T* panel, size_t rows, const Adjustment<T> adjustment) {
  using S = Native<T>;
  const auto [re, im] = adjustment.scale;
  const T left_sign = adjustment.conjugate_left ? -1 : 1;
  const T right_sign = adjustment.conjugate_right ? -1 : 1;
  for (T* row = panel; row < panel + 2 * rows * kTileCols<T>; row += 2 * kTileCols<T>) {
    if constexpr (S::kLanes == 1) {
      for (T* z = row; z < row + kTileCols<T>; z += 2) {
        const T u = z[0];
        const T v = z[1] * right_sign;
        z[0] = im == 0 ? re * u : re * u - im * v;
        z[1] = im == 0 ? re * v : re * v + im * u;
        z[kTileCols<T>] = -left_sign * z[1];
        z[kTileCols<T> + 1] = left_sign * z[0];
      }
    } else {
      LANEWISE_UNROLL
      for (size_t j = 0; j < kTileCols<T>; j += S::kLanes) {
        const Vec<S> given = load<S>(row + j) * by_part<T>(1, right_sign);
        const Vec<S> z = im == 0 ? given * re : mul_add(swap_pairs(given), by_part<T>(-im, im), given * re);
        store(row + j, z);
        store(row + kTileCols<T> + j, swap_pairs(z) * by_part<T>(-left_sign, left_sign));
      }
    }
  }
}

template <class T, size_t kWidth>
static void pack(T* to, size_t panel_step, const Block<const T>& from, const Adjustment<T>& adjustment) {
  constexpr size_t kElements = kTileCols<T> / kWidth;
  const size_t copied = from.col_stride == kWidth ? from.cols / kElements : 0;
  copy_rows_to_panels<T, kWidth>(to, panel_step, from, copied);
  for (size_t col = 0; col < from.cols; col += kElements, to += panel_step) {
    if (col >= copied * kElements) {
      const size_t cols = smaller(kElements, from.cols - col);
      if (cols < kElements) __builtin_memset(to, 0, from.rows * kWidth * kTileCols<T> * sizeof(T));
      copy<T, kWidth>({to, kWidth * kTileCols<T>}, part_of(from, 0, col, from.rows, cols));
    }
    if constexpr (kWidth == 2)
      expand_panel(to, from.rows, adjustment);
    else if (adjustment.scale.re != 1)
      scale_panel(to, from.rows, adjustment.scale.re);
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
