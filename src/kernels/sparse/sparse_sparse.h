// Gustavson's product of two sparse matrices: each line is summed in a dense one, in float64 whatever the
// dtype. lib/backend/sparse.ts says what weights and terms are.
#pragma once

#include "kernels/sparse/lines.h"
#include "kernels/sparse/sorting.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Calls `visit(entry, place)` for the entries of the line of `terms` that a weight chooses.
template <class Visit>
LANEWISE_INLINE void for_each_term(const Pattern& terms, size_t line, Visit visit) {
  if (line >= terms.lines) [[unlikely]]
    return;
  const size_t end = start_of(terms, line + 1);
  for (size_t entry = terms.starts[line]; entry < end; entry++) {
    const size_t place = terms.indices[entry];
    if (place < terms.length) [[likely]]
      visit(entry, place);
  }
}

static uint64_t count_lines(uint32_t* counts, const Pattern& all_weights, const Pattern& all_terms,
                            uint32_t* marks, uint32_t mark, uint64_t most) {
  const Pattern weights = all_weights;
  const Pattern terms = all_terms;
  uint64_t total = 0;
  for (size_t line = 0, begin = start_of(weights, 0); line < weights.lines && total <= most; line++, mark++) {
    const size_t end = end_of(weights, line, begin);
    uint32_t count = 0;
    for (size_t weight = begin; weight < end && count < terms.length; weight++) {
      for_each_term(terms, weights.indices[weight], [&](size_t, size_t place) {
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

/// Sums the terms of some weights, lists the places that they reach, and gives how many there are.
template <class T, size_t kWidth>
[[gnu::noinline]] static size_t sum_terms(const sparse::DenseLine& dense, uint32_t mark,
                                          const Lines<T>& weights, size_t begin, size_t end,
                                          const Lines<T>& all_terms) {
  using Element = Strip<double, kWidth, kWidth>;
  const Lines<T> terms = all_terms;
  uint32_t* const marks = dense.marks;
  uint32_t* const places = dense.places;
  double* const sums = dense.sums;
  size_t count = 0;
  for (size_t weight = begin; weight < end; weight++) {
    const Multiplicand<Element> x(Element::at(weights.values + kWidth * weight), 1);
    for_each_term(terms, weights.indices[weight], [&](size_t entry, size_t place) {
      places[count] = static_cast<uint32_t>(place);
      count += marks[place] < mark ? 1 : 0;
      marks[place] = mark;
      x.add_to(sums + kWidth * place, terms.values + kWidth * entry);
    });
  }
  return count;
}

template <class T, size_t kWidth>
static void fill_lines(const sparse::ProductLines<T>& product, const Lines<T>& weights, const Lines<T>& terms,
                       const sparse::DenseLine& dense, uint32_t mark) {
  const sparse::ProductLines<T> out = product;
  double* const sums = dense.sums;
  size_t first = start_of(out.pattern, 0);
  const auto move_out = [&](size_t rank, uint32_t place) {
    out.indices[first + rank] = place;
    LANEWISE_UNROLL
    for (size_t part = 0; part < kWidth; part++) {
      out.values[kWidth * (first + rank) + part] = static_cast<T>(sums[kWidth * place + part]);
      sums[kWidth * place + part] = 0;
    }
  };
  for (size_t line = 0, begin = start_of(weights, 0); line < weights.lines; line++, mark++) {
    const size_t end = end_of(weights, line, begin);
    const size_t count = sum_terms<T, kWidth>(dense, mark, weights, begin, end, terms);
    if (count != end_of(out.pattern, line, first) - first) [[unlikely]]
      return;
    if (count <= kMostRanked) {
      const uint32_t* const places = dense.places;
      uint32_t* const ranks = dense.spare;
      rank_places(ranks, places, count);
      for (size_t i = 0; i < count; i++) move_out(ranks[i], places[i]);
    } else {
      const uint32_t* const places = sorted_places(dense, count, terms.length, mark);
      for (size_t i = 0; i < count; i++) move_out(i, places[i]);
    }
    first += count;
    begin = end;
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
