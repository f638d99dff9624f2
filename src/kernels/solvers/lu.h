// Elimination with partial pivoting in a narrow panel, and the row swaps that go with it.
#pragma once

#include "kernels/solvers/sheet.h"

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

/// Each column in turn takes the updates of all before it, so it is written only once.
template <class E>
static void lu_panel(const Panel& a, int32_t* distances, void* scratch) {
  const Sheet<E> columns = padded_copy<E>(transposed(a), scratch);
  for (size_t j = 0; j < a.cols; j++) {
    const Line<E> column = columns[j];
    // The part above the diagonal gets the same arithmetic as that below, so equal rows cancel exactly.
    Lanes<E> upper[kMaxPanelWidth];
    for (size_t i = 0; i < j; i++) upper[i] = spread(column.get(i));
    for (size_t k = 0; k < j; k++) {
      const Lanes<E> solved = upper[k];
      column.set(k, each_part(solved, [](Reals<E> part) { return extract_lane(part, 0); }));
      for (size_t i = k + 1; i < j; i++)
        upper[i] = minus_product(upper[i], spread(columns[k].get(i)), solved);
    }
    subtract_earlier_lines(columns, j, upper, j, a.rows);

    const size_t row = find_pivot(column, j, a.rows);
    const Element<E> pivot = column.get(row);
    distances[j] = static_cast<int32_t>(row - j);
    for (size_t k = 0; k < a.cols && row != j; k++) {
      const Element<E> displaced = columns[k].get(j);
      columns[k].set(j, columns[k].get(row));
      columns[k].set(row, displaced);
    }
    if (any_true(pivot_size<E>(spread(pivot)) != 0)) divide(column, pivot, j + 1, a.rows);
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
