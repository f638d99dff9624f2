// The largest column sum of magnitudes, against which a condition number is measured.
#pragma once

#include "kernels/solvers/sheet.h"
#include "math/complex/abs.h"

namespace lanewise::LANEWISE_NAMESPACE::solvers {

template <class E>
LANEWISE_INLINE Reals<E> magnitude(Lanes<E> x) {
  if constexpr (kIsPair<E>)
    return math::abs(math::Complex<Native<RealOf<E>>>{x.re, x.im});
  else
    return abs(x.re);
}

template <class E>
static double norm1(const Panel& a, bool is_hermitian, void* scratch) {
  using T = RealOf<E>;
  using S = Native<T>;
  const size_t length = (a.cols + kStep<E> - 1) / kStep<E> * kStep<E>;
  T* const sums = static_cast<T*>(scratch);
  __builtin_memset(sums, 0, length * sizeof(T));
  for (size_t i = 0; i < a.rows; i++) {
    const size_t count = is_hermitian ? i + 1 : a.cols;
    const Line<E> row = padded_copy<E>({{1, count, 0, a.col_stride}, &at<E>(a, i, 0)}, sums + length)[0];
    if (is_hermitian) row.set(i, from_real<E>(row.get(i).re));
    Vec<S> total = zero<S>();
    for (size_t j = 0; j < count; j += S::kLanes) {
      const Vec<S> sizes = magnitude<E>(row.read(j));
      store(sums + j, load<S>(sums + j) + sizes);
      total = total + sizes;
    }
    // Row i, up to the diagonal, is also how column i starts.
    if (is_hermitian) sums[i] = reduce_add(total);
  }
  Vec<S> peak = zero<S>();
  for (size_t j = 0; j < length; j += S::kLanes) peak = max(peak, load<S>(sums + j));
  return reduce_max(peak);
}

}  // namespace lanewise::LANEWISE_NAMESPACE::solvers
