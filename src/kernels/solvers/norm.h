// The 1-norm, which is the largest column sum of magnitudes, as LAPACK lange and lanhe.
#pragma once

#include "kernels/solvers/packed_panel.h"
#include "math/complex/abs.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

template <class E>
LANEWISE_INLINE Reals<E> magnitude(Lanes<E> x) {
  if constexpr (kIsPair<E>)
    return math::abs(math::Complex<Native<RealOf<E>>>{x.re, x.im});
  else
    return abs(x.re);
}

/// Adds the magnitudes in a single row to `sums`, which has a vector to spare, and gives their total. Of the
/// element at `diagonal`, if there is one, only the real part counts.
template <class E>
static RealOf<E> add_magnitudes(RealOf<E>* sums, const Panel& row, size_t diagonal, void* workspace) {
  using S = Native<RealOf<E>>;
  Vec<S> total = zero<S>();
  const auto add = [&](Line<E> values, size_t first, size_t end) __attribute__((always_inline)) {
    for (size_t j = first; j < end; j += S::kLanes) {
      const Vec<S> sizes = magnitude<E>(values.read(j - first));
      store(sums + j, load<S>(sums + j) + sizes);
      total = total + sizes;
    }
  };
  // Whole vectors of contiguous reals are read where they lie, and the rest from a copy.
  const size_t direct = !kIsPair<E> && row.col_stride == 1 ? row.cols - row.cols % S::kLanes : 0;
  add({&at<E>(row, 0, 0).re, 0}, 0, direct);
  if (direct < row.cols) {
    const Line<E> rest = padded_copy<E>(columns_of<E>(row, direct, row.cols), workspace)[0];
    if (kIsPair<E> && diagonal < row.cols) rest.set(diagonal, from_real<E>(rest.get(diagonal).re));
    add(rest, direct, row.cols);
  }
  return reduce_add(total);
}

template <class E>
static double norm1(const Panel& a, bool is_hermitian, void* workspace) {
  using T = RealOf<E>;
  using S = Native<T>;
  const size_t length = (a.cols / kStep<E> + 2) * kStep<E>;
  T* const sums = static_cast<T*>(workspace);
  __builtin_memset(sums, 0, length * sizeof(T));
  for (size_t i = 0; i < a.rows; i++) {
    if (!is_hermitian) {
      add_magnitudes<E>(sums, {{1, a.cols, 0, a.col_stride}, &at<E>(a, i, 0)}, a.cols, sums + length);
    } else if (a.row_stride == 1) {
      // Column i, from the diagonal on, is also how row i ends.
      const T above = sums[i];
      sums[i] =
          above + add_magnitudes<E>(sums + i, {{1, a.rows - i, 0, 1}, &at<E>(a, i, i)}, 0, sums + length);
    } else {
      // Row i, up to the diagonal, is also how column i starts.
      sums[i] = add_magnitudes<E>(sums, {{1, i + 1, 0, a.col_stride}, &at<E>(a, i, 0)}, i, sums + length);
    }
  }
  Vec<S> peak = zero<S>();
  for (size_t j = 0; j < length; j += S::kLanes) peak = max(peak, load<S>(sums + j));
  return reduce_max(peak);
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
