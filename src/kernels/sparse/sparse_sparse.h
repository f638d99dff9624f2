// Gustavson's product of two sparse matrices, summed in float64 whatever the dtype. lib/backend/sparse.ts
// says what weights and terms are.
#pragma once

#include "kernels/sparse/lines.h"
#include "kernels/sparse/sorting.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Calls `action(place, value)` with the entries of the line of `terms` that a weight chooses.
template <size_t kWidth, class T, class Action>
LANEWISE_INLINE void for_each_term(const Lines<T>& terms, size_t line, Action action) {
  if (line >= terms.lines) [[unlikely]]
    return;
  const size_t begin = terms.starts[line];
  const size_t end = terms.starts[line + 1];
  if (end > terms.entries || end < begin) [[unlikely]]
    return;
  Entries<T, kWidth>::of(terms, begin, end).visit_unrolled(action);
}

static uint64_t count_lines(uint32_t* counts, const Pattern& all_weights, const Pattern& all_terms,
                            uint32_t* marks, uint32_t mark, uint64_t most) {
  const Pattern weights = all_weights;
  // An entry with no values.
  const Lines<float> terms = {all_terms, nullptr};
  uint64_t total = 0;
  for (size_t line = 0, begin = start_of(weights, 0); line < weights.lines && total <= most; line++, mark++) {
    const size_t end = end_of(weights, line, begin);
    uint32_t count = 0;
    for (size_t weight = begin; weight < end && count < terms.length; weight++) {
      for_each_term<0>(terms, weights.indices[weight], [&](ptrdiff_t place, const float*) LANEWISE_LAMBDA {
        count += marks[place] < mark ? 1 : 0;
        marks[place] = mark;
      });
    }
    counts[line] = count;
    total += count;
    begin = end;
  }
  return total;
}

/// Sums the terms of some weights in `open`, and gives how many entries that makes.
template <class T, size_t kWidth>
[[gnu::noinline]] static size_t sum_terms(const sparse::OpenLine& open, const uint32_t* chosen,
                                          const T* weights, size_t weight_count, const Lines<T>& all_terms) {
  using Element = Strip<double, kWidth, kWidth>;
  const Lines<T> terms = all_terms;
  const size_t first = open.first;
  uint32_t* const last_entries = open.last_entries;
  uint32_t* const places = open.places;
  double* const sums = open.sums;
  size_t count = 0;
  for (const uint32_t* const end = chosen + weight_count; chosen != end; chosen++, weights += kWidth) {
    const Multiplicand<Element> x(Element::at(weights), 1);
    for_each_term<kWidth>(terms, *chosen, [&](ptrdiff_t place, const T* value) LANEWISE_LAMBDA {
      const size_t entry = last_entries[place];
      if (entry >= first) return x.add_to(sums + kWidth * (entry - first), value);
      last_entries[place] = static_cast<uint32_t>(first + count);
      places[count] = static_cast<uint32_t>(place);
      x.added_to(Element::zeros(), value).store_at(sums + kWidth * count++);
    });
  }
  return count;
}

template <class T, size_t kWidth>
LANEWISE_INLINE void write_line(uint32_t* indices, T* values, const sparse::OpenLine open, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const size_t rank = open.ranks[i];
    indices[rank] = open.places[i];
    LANEWISE_UNROLL
    for (size_t part = 0; part < kWidth; part++)
      values[kWidth * rank + part] = static_cast<T>(open.sums[kWidth * i + part]);
  }
}

template <class T, size_t kWidth>
static void fill_lines(const sparse::ProductLines<T>& out, const Lines<T>& weights, const Lines<T>& terms,
                       sparse::OpenLine& open) {
  // Up to here the numbers of a line's entries fit in 32 bits. Only corrupt starts lead further.
  constexpr size_t kLastFirst = size_t{1} << 31;
  size_t written = start_of(out.pattern, 0);
  for (size_t line = 0, begin = start_of(weights, 0); line < weights.lines && open.first <= kLastFirst;
       line++) {
    const size_t end = end_of(weights, line, begin);
    const size_t count = sum_terms<T, kWidth>(open, weights.indices + begin, weights.values + kWidth * begin,
                                              end - begin, terms);
    if (count == end_of(out.pattern, line, written) - written) [[likely]] {
      rank_places(open, count, terms.length);
      write_line<T, kWidth>(out.indices + written, out.values + kWidth * written, open, count);
      written += count;
    }
    open.first += count;
    begin = end;
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
