// A line of a sparse product is the one before it moved by one place if its weights and all their terms are.
// Such lines need neither counting nor sorting. Their sums get the same terms in the same order as otherwise.
#pragma once

#include "kernels/sparse/product_entries.h"
#include "kernels/sparse/shifts.h"
#include "kernels/sparse/terms.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// The lines of that kind that follow a line, which is their model.
template <class T, size_t kWidth>
class ShiftedProducts {
 public:
  /// The model has the weights from `begin` to below `end`.
  LANEWISE_MEMBER ShiftedProducts(const Lines<T>& weights, size_t model, size_t begin, size_t end,
                                  const Lines<T>& terms)
      : weights_(Entries<T, kWidth>::of(weights, begin, end)), terms_(terms) {
    if (begin == end || end == weights.entries || weights.indices[begin] + 1 != weights.indices[end]) return;
    if (weights_.count <= kMostWeights) find(count_shifts(weights, model, begin, weights_.count, kMostLines));
  }

  LANEWISE_MEMBER size_t lines() const { return lines_; }

  /// Writes these lines, given the sorted places of the model. That uses up the terms.
  [[gnu::noinline]] void write(uint32_t* indices, T* values, const uint32_t* places, size_t count) {
    using Sum = Strip<double, kWidth, kWidth>;
    const size_t lines = lines_;
    for (size_t line = 0; line < lines; line++)
      write_places(indices + line * count, places, count, static_cast<uint32_t>(line + 1));
    for (size_t entry = 0; entry < count; entry++) {
      double sums[kWidth * kMostLines];
      __builtin_memset(sums, 0, kWidth * lines * sizeof *sums);
      for (size_t i = 0; i < weights_.count; i++) {
        auto& [next, end, size] = chosen_[i];
        if (next == end || terms_.indices[next] != places[entry]) continue;
        const T* weight = weights_.values + kWidth * i;
        const T* term = terms_.values + kWidth * next++;
        const size_t weight_step = kWidth * weights_.count;
        const size_t term_step = kWidth * size;
        LANEWISE_UNROLL_BY_FOUR
        for (double* sum = sums; sum < sums + kWidth * lines; sum += kWidth) {
          term += term_step;
          weight += weight_step;
          (Sum::at(sum) + weighted<kWidth, 1>(term, weight)).store_at(sum);
        }
      }
      LANEWISE_UNROLL_BY_FOUR
      for (size_t line = 0; line < lines; line++)
        write_value<kWidth>(values + kWidth * (line * count + entry), sums + kWidth * line);
    }
  }

 private:
  static constexpr size_t kMostWeights = 64;
  static constexpr size_t kLeastLines = 4;
  static constexpr size_t kMostLines = 64;

  /// The entries of a line of terms that are still to be used, and how many it has in all.
  struct Chosen {
    size_t next;
    size_t end;
    size_t size;
  };

  [[gnu::noinline]] void find(size_t lines) {
    for (size_t i = 0; i < weights_.count && lines >= kLeastLines; i++) {
      const size_t line = weights_.indices[i];
      if (line >= terms_.lines) return;
      const size_t begin = start_of(terms_, line);
      const size_t end = end_of(terms_, line, begin);
      chosen_[i] = {begin, end, end - begin};
      lines = count_shifts(terms_, line, begin, end - begin, lines);
    }
    if (lines >= kLeastLines) lines_ = lines;
  }

  const Entries<T, kWidth> weights_;
  const Lines<T>& terms_;
  size_t lines_ = 0;
  Chosen chosen_[kMostWeights];
};

}  // namespace lanewise::LANEWISE_NAMESPACE
