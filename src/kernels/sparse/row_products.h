// The inner loop of Gustavson's A B: the products that make up one row of the result.
#pragma once

#include "kernels/sparse/rows.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// `kCount` neighbouring entries of B times one of A. A product is always rounded before it is added.
template <size_t kWidth, size_t kCount, class T>
LANEWISE_INLINE auto scaled_entries(const T* values, const T* a_value) {
  using Values = Strip<double, kWidth, kWidth * kCount>;
  return Multiplicand<Values>(Values::at(values), 1).added_to(Values::zeros(), a_value);
}

/// How many entries of A ahead the rows of B are prefetched.
constexpr size_t kEntriesAhead = 8;

template <size_t kWidth, class T>
LANEWISE_INLINE void prefetch_row(const Csr<T>& b, size_t row) {
  constexpr size_t kFetched = 16;
  const size_t begin = b.indptr[smaller(row, b.outer_size)];
  prefetch_all<kFetched>(b.indices + begin);
  prefetch_all<kWidth * kFetched>(b.values + kWidth * begin);
}

/// Calls `action(column, product)` with each product of an entry of A, from `first` to below `last`, and an
/// entry in its row of B. Products go into a list a vector at a time: the end of each row of B would be a
/// mispredicted branch, and a list has only one.
template <size_t kWidth, class T, class Action>
LANEWISE_INLINE void for_each_product(const Csr<T>& a, size_t first, size_t last, const Csr<T>& b,
                                      Action action) {
  constexpr size_t kStep = kLanesOf<uint32_t>;
  constexpr size_t kMostListed = 512;
  uint32_t columns[kMostListed + kStep];
  double products[kWidth * (kMostListed + kStep) + 1];
  size_t count = 0;
  const auto list = [&]<class S>(S, size_t entry, [[maybe_unused]] const T* a_value) LANEWISE_LAMBDA {
    const Vec<S> last_column = broadcast<S>(static_cast<uint32_t>(b.inner_size - 1));
    store(columns + count, min_fast(load<S>(b.indices + entry), last_column));
    if constexpr (kWidth > 0)
      scaled_entries<kWidth, S::kLanes>(b.values + kWidth * entry, a_value)
          .store_at(products + kWidth * count);
  };
  const auto use_list = [&]() LANEWISE_LAMBDA {
    for (size_t i = 0; i < count; i++) action(columns[i], products + kWidth * i);
    count = 0;
  };
  if (b.inner_size == 0) return;
  for (size_t i = first; i < last; i++) {
    if (i + kEntriesAhead < a.entries) prefetch_row<kWidth>(b, a.indices[i + kEntriesAhead]);
    const size_t row = a.indices[i];
    if (row >= b.outer_size) [[unlikely]]
      continue;
    const T* const a_value = a.values + kWidth * i;
    for (size_t entry = b.indptr[row], end = b.indptr[row + 1]; entry < end;) {
      if (entry + uint64_t{kStep} <= b.entries) [[likely]] {
        list(Native<uint32_t>(), entry, a_value);
        count += smaller(kStep, end - entry);
        entry += kStep;
      } else {
        if (entry >= b.entries) break;
        list(Style<Scalar, uint32_t>(), entry++, a_value);
        count++;
      }
      if (count >= kMostListed) [[unlikely]]
        use_list();
    }
  }
  use_list();
}

}  // namespace lanewise::LANEWISE_NAMESPACE
