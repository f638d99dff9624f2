// Sparse triangular substitution, as Sparse BLAS ussm, for a strip of right sides at a time.
#pragma once

#include "kernels/solvers/numbers.h"
#include "kernels/sparse/rows.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class Strip, class T>
LANEWISE_INLINE Strip divided(const Strip& x, const T* pivot) {
  if constexpr (Strip::kWidth == 1) {
    return x / *pivot;
  } else {
    using Element = solvers::Element<Pair<T>>;
    const solvers::Divisor<Pair<T>> divisor(Element{pivot[0], pivot[1]});
    T values[Strip::kSize];
    x.store_at(values);
    for (T* z = values; z < values + Strip::kSize; z += 2) {
      const auto [re, im] = divisor.into(solvers::spread(Element{z[0], z[1]}));
      z[0] = extract_lane(re, 0);
      z[1] = extract_lane(im, 0);
    }
    return Strip::at(values);
  }
}

/// A row takes the known elements from its own. A column takes its own from those that are still unknown.
template <class Strip, class T>
[[gnu::noinline]] static void substitute_strip(Rows<T> b, const sparse::Triangle<T>& triangle) {
  const auto [a, runs, is_by_rows, is_upper, is_unit] = triangle;
  for (size_t done = 0; done < a.outer_size; done++) {
    const size_t outer = is_upper ? a.outer_size - 1 - done : done;
    const auto [begin, end] = runs[outer];
    const auto entries = Entries<T, Strip::kWidth>::of(a, begin, end);
    Strip x = Strip::at(row_of(b, outer));
    if (is_by_rows) x = x + -sum_of<Strip>(entries, T(1), Rows<const T>{b.data, b.stride});
    if (!is_unit) x = divided(x, a.values + Strip::kWidth * (is_upper == is_by_rows ? begin - 1 : end));
    x.store_at(row_of(b, outer));
    if (!is_by_rows) spread_over(b, entries, T(1), -x);
  }
}

template <class T, size_t kWidth>
static void substitute_sparse(Rows<T> b, const sparse::Triangle<T>& triangle, size_t cols) {
  for_each_strip<T, kWidth>(0, kWidth * cols, [&]<class Strip>(size_t first) {
    substitute_strip<Strip>(Rows<T>{b.data + first, b.stride}, triangle);
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
