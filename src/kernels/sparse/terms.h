// The way through the terms of a line of a sparse product.
#pragma once

#include "kernels/sparse/lines.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// `kCount` neighbouring terms times their weight. A product is always rounded before it is added.
template <size_t kWidth, size_t kCount, class T>
LANEWISE_INLINE auto weighted(const T* values, const T* weight) {
  using Values = Strip<double, kWidth, kWidth * kCount>;
  return Multiplicand<Values>(Values::at(values), 1).added_to(Values::zeros(), weight);
}

/// How many weights ahead the terms are fetched.
constexpr size_t kWeightsAhead = 8;

template <size_t kWidth, class T>
LANEWISE_INLINE void prefetch_line(const Lines<T>& terms, size_t line) {
  constexpr size_t kFetched = 16;
  const size_t begin = terms.starts[smaller(line, terms.lines)];
  prefetch_all<kFetched>(terms.indices + begin);
  prefetch_all<kWidth * kFetched>(terms.values + kWidth * begin);
}

/// Calls `action(place, product)` with each term that the weights from `first` to below `last` choose. Terms
/// are copied into a list a vector at a time: the end of each line of them would be a mispredicted branch,
/// and a list has only one.
template <size_t kWidth, class T, class Action>
LANEWISE_INLINE void for_each_term(const Lines<T>& weights, size_t first, size_t last, const Lines<T>& terms,
                                   Action action) {
  constexpr size_t kStep = kLanesOf<uint32_t>;
  constexpr size_t kMostListed = 512;
  uint32_t places[kMostListed + kStep];
  double products[kWidth * (kMostListed + kStep) + 1];
  size_t count = 0;
  const auto list = [&]<class S>(S, size_t entry, [[maybe_unused]] const T* weight) LANEWISE_LAMBDA {
    const Vec<S> last_place = broadcast<S>(static_cast<uint32_t>(terms.length - 1));
    store(places + count, min_fast(load<S>(terms.indices + entry), last_place));
    if constexpr (kWidth > 0)
      weighted<kWidth, S::kLanes>(terms.values + kWidth * entry, weight).store_at(products + kWidth * count);
  };
  const auto use_list = [&]() LANEWISE_LAMBDA {
    for (size_t i = 0; i < count; i++) action(places[i], products + kWidth * i);
    count = 0;
  };
  if (terms.length == 0) return;
  for (size_t i = first; i < last; i++) {
    if (i + kWeightsAhead < weights.entries) prefetch_line<kWidth>(terms, weights.indices[i + kWeightsAhead]);
    const size_t line = weights.indices[i];
    if (line >= terms.lines) [[unlikely]]
      continue;
    const T* const weight = weights.values + kWidth * i;
    for (size_t entry = terms.starts[line], end = terms.starts[line + 1]; entry < end;) {
      if (entry + uint64_t{kStep} <= terms.entries) [[likely]] {
        list(Native<uint32_t>(), entry, weight);
        count += smaller(kStep, end - entry);
        entry += kStep;
      } else {
        if (entry >= terms.entries) break;
        list(Style<Scalar, uint32_t>(), entry++, weight);
        count++;
      }
      if (count >= kMostListed) [[unlikely]]
        use_list();
    }
  }
  use_list();
}

}  // namespace lanewise::LANEWISE_NAMESPACE
