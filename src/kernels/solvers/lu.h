// Unblocked LU with partial pivoting of a narrow panel, as LAPACK getf2, the leaf of getrf; and its row
// swaps, as laswp.
#pragma once

#include "kernels/solvers/packed_panel.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

/// |re| + |im|, by which LAPACK also picks pivots.
template <class E>
LANEWISE_INLINE Reals<E> pivot_size(Lanes<E> x) {
  if constexpr (kIsPair<E>)
    return abs(x.re) + abs(x.im);
  else
    return abs(x.re);
}

/// The first NaN from `from` on, or else the first of the largest. The zeros after the line never win.
template <class E>
static size_t find_pivot(Line<E> column, size_t from, size_t to) {
  using S = Native<RealOf<E>>;
  Vec<S> peak = zero<S>();
  for (size_t i = from; i < to; i += kStep<E>) {
    Vec<S> local = pivot_size<E>(column.read(i));
    LANEWISE_UNROLL for (size_t g = 1; g < kGroup<E>; g++) {
      local = max(local, pivot_size<E>(column.read(i + g * kWidth<E>)));
    }
    peak = max(peak, local);
  }
  peak = broadcast<S>(reduce_max(peak));
  for (size_t i = from; i < to; i += kWidth<E>) {
    const Vec<S> size = pivot_size<E>(column.read(i));
    const Mask<S> found = (size == peak) | unordered(size, size);
    if (any_true(found)) return i + first_true(found);
  }
  return from;
}

/// Crout's order: step j finishes column j of L and row j of U, each of which is written once. An element
/// gets the same arithmetic in either, so equal rows cancel exactly. Products are rounded, since FMA would
/// keep the error of a multiplier such as 1/3, and leave [[1, 2], [3, 6]] a pivot of 1e-16 instead of 0.
template <class E>
static void lu_panel(const Panel& a, int32_t* distances, void* workspace) {
  const PackedPanel<E> upper = padded_panel<E>(a.cols, a.cols, workspace);
  const PackedPanel<E> columns =
      padded_copy<E>(transposed(a), static_cast<E*>(workspace) + packed_elements(a.cols, kMaxPanelWidth));
  Element<E> coefficients[kMaxPanelWidth];
  for (size_t j = 0; j < a.cols; j++) {
    const Line<E> column = columns[j];
    for (size_t k = 0; k < j; k++) {
      coefficients[k] = upper[k].get(j);
      column.set(k, coefficients[k]);
    }
    subtract_earlier_lines<E, true>(columns, j, coefficients, j, a.rows);

    const size_t row = find_pivot(column, j, a.rows);
    distances[j] = static_cast<int32_t>(row - j);
    for (size_t k = 0; k < a.cols; k++) {
      coefficients[k] = columns[k].get(row);
      columns[k].set(row, columns[k].get(j));
      columns[k].set(j, coefficients[k]);
      upper[j].set(k, coefficients[k]);
    }
    if (any_true(pivot_size<E>(spread(coefficients[j])) != 0)) divide(column, coefficients[j], j + 1, a.rows);
    subtract_earlier_lines<E, true>(upper, j, coefficients, j + 1, a.cols);
  }
  unpack(columns, transposed(a));
}

template <class E>
LANEWISE_INLINE void swap_two_rows(const Panel& a, size_t first, size_t second) {
  using S = Native<RealOf<E>>;
  size_t j = 0;
  if (a.col_stride == 1) {
    RealOf<E>* const x = &at<E>(a, first, 0).re;
    RealOf<E>* const y = &at<E>(a, second, 0).re;
    j = a.cols - a.cols % kWidth<E>;
    _Pragma("GCC unroll 2") for (size_t i = 0; i < j * kParts<E>; i += S::kLanes) {
      const Vec<S> displaced = load<S>(x + i);
      store(x + i, load<S>(y + i));
      store(y + i, displaced);
    }
  }
  for (; j < a.cols; j++) {
    const Element<E> displaced = at<E>(a, first, j);
    at<E>(a, first, j) = at<E>(a, second, j);
    at<E>(a, second, j) = displaced;
  }
}

template <class E>
static void swap_rows(const Panel& a, const int32_t* distances, size_t count, bool is_backwards) {
  // Where the columns are what is contiguous, a few of them stay in the cache for all the swaps.
  const size_t width = a.col_stride == 1 ? a.cols : 4;
  for (size_t first = 0; first < a.cols; first += width) {
    const Panel strip = columns_of<E>(a, first, width);
    for (size_t step = 0; step < count; step++) {
      const size_t i = is_backwards ? count - 1 - step : step;
      const auto distance = static_cast<uint32_t>(__atomic_load_n(distances + i, __ATOMIC_RELAXED));
      if (distance != 0 && distance < a.rows - i) swap_two_rows<E>(strip, i, i + distance);
    }
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
