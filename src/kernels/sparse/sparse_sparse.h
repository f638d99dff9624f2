// Gustavson's product of two sparse matrices, summed in float64 whatever the dtype. lib/backend/sparse.ts
// says what weights and terms are.
#pragma once

#include "kernels/sparse/shifted_products.h"
#include "kernels/sparse/sorting.h"

namespace lanewise::LANEWISE_NAMESPACE {

static uint64_t count_lines(uint32_t* counts, const Pattern& all_weights, const Pattern& all_terms,
                            uint32_t* marks, uint32_t first_mark, uint64_t most) {
  // Entries with no values.
  const Lines<float> weights = {all_weights, nullptr};
  const Lines<float> terms = {all_terms, nullptr};
  uint64_t total = 0;
  for (size_t line = 0; line < weights.lines && total <= most;) {
    const size_t begin = start_of(weights, line);
    const size_t end = end_of(weights, line, begin);
    const auto mark = static_cast<uint32_t>(first_mark + line);
    uint32_t count = 0;
    for_each_term<0>(weights, begin, end, terms, [&](size_t place, const double*) LANEWISE_LAMBDA {
      count += marks[place] < mark ? 1 : 0;
      marks[place] = mark;
    });
    const size_t alike = 1 + ShiftedProducts<float, 0>(weights, line, begin, end, terms).lines();
    for (size_t i = 0; i < alike; i++) counts[line++] = count;
    total += uint64_t{count} * alike;
  }
  return total;
}

/// Sums a line that is thought to have `expected` entries, sorts their places, and gives their count.
template <class T, size_t kWidth>
[[gnu::noinline]] static size_t sum_line(const sparse::OpenLine& line, uint32_t mark, size_t expected,
                                         const Lines<T>& all_weights, size_t begin, size_t end,
                                         const Lines<T>& all_terms) {
  using Sum = Strip<double, kWidth, kWidth>;
  const Lines<T> weights = all_weights;
  const Lines<T> terms = all_terms;
  const sparse::OpenLine open = line;
  const auto add = [&](size_t place, const double* product) LANEWISE_LAMBDA {
    double* const sum = open.sums + kWidth * place;
    (Sum::at(sum) + Sum::at(product)).store_at(sum);
    open.marks[place] = mark;
  };
  const Sorting sorting = cheapest_sorting(expected, terms.length);
  size_t count = 0;
  if (sorting == Sorting::kByMarks) {
    for_each_term<kWidth>(weights, begin, end, terms, add);
  } else {
    for_each_term<kWidth>(weights, begin, end, terms,
                          [&](size_t place, const double* product) LANEWISE_LAMBDA {
                            open.places[count] = static_cast<uint32_t>(place);
                            count += open.marks[place] < mark ? 1 : 0;
                            add(place, product);
                          });
  }
  return sort_places(sorting, line, count, terms.length, mark);
}

/// Moves the sums at the sorted places into a line of the product.
template <class T, size_t kWidth>
LANEWISE_INLINE void write_line(uint32_t* indices, T* values, const sparse::OpenLine open, size_t count) {
  for (size_t i = 0; i < count; i++) {
    double* const sum = open.sums + kWidth * open.sorted[i];
    write_value<kWidth>(values + kWidth * i, sum);
    Strip<double, kWidth, kWidth>::zeros().store_at(sum);
  }
  write_places(indices, open.sorted, count, 0);
}

template <class T, size_t kWidth>
static void fill_lines(const sparse::ProductLines<T>& out, const Lines<T>& weights, const Lines<T>& terms,
                       const sparse::OpenLine& open, uint32_t first_mark) {
  for (size_t line = 0; line < weights.lines; line++) {
    const size_t begin = start_of(weights, line);
    const size_t end = end_of(weights, line, begin);
    const size_t first = start_of(out.pattern, line);
    const size_t room = end_of(out.pattern, line, first) - first;
    const auto mark = static_cast<uint32_t>(first_mark + line);
    const size_t count = smaller(room, sum_line<T, kWidth>(open, mark, room, weights, begin, end, terms));
    write_line<T, kWidth>(out.indices + first, out.values + kWidth * first, open, count);

    ShiftedProducts<T, kWidth> shifted(weights, line, begin, end, terms);
    const size_t next = first + count;
    if (shifted.lines() == 0 || uint64_t{count} * shifted.lines() > out.pattern.entries - next) continue;
    shifted.write(out.indices + next, out.values + kWidth * next, open.sorted, count);
    line += shifted.lines();
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
