// Gustavson's product A B of two sparse matrices (SpGEMM; cs_multiply in CSparse), row by row in a sparse
// accumulator. It sums in float64 whatever the dtype.
#pragma once

#include "kernels/sparse/shifted_products.h"
#include "kernels/sparse/sorting.h"

namespace lanewise::LANEWISE_NAMESPACE {

static uint64_t count_rows(uint32_t* counts, const Pattern& whole_a, const Pattern& whole_b, uint32_t* marks,
                           uint32_t first_mark, uint64_t most) {
  // Entries with no values.
  const Csr<float> a = {whole_a, nullptr};
  const Csr<float> b = {whole_b, nullptr};
  uint64_t total = 0;
  for (size_t row = 0; row < a.outer_size && total <= most;) {
    const size_t begin = start_of(a, row);
    const size_t end = end_of(a, row, begin);
    const auto mark = static_cast<uint32_t>(first_mark + row);
    uint32_t count = 0;
    for_each_product<0>(a, begin, end, b, [&](size_t column, const double*) LANEWISE_LAMBDA {
      count += marks[column] < mark ? 1 : 0;
      marks[column] = mark;
    });
    const size_t alike = 1 + ShiftedProducts<float, 0>(a, row, begin, end, b).rows();
    for (size_t i = 0; i < alike; i++) counts[row++] = count;
    total += uint64_t{count} * alike;
  }
  return total;
}

/// Sums a row that is thought to have `expected` entries, sorts their columns, and gives their count.
template <class T, size_t kWidth>
[[gnu::noinline]] static size_t sum_row(const sparse::Accumulator& accumulator, uint32_t mark,
                                        size_t expected, const Csr<T>& whole_a, size_t begin, size_t end,
                                        const Csr<T>& whole_b) {
  using Sum = Strip<double, kWidth, kWidth>;
  const Csr<T> a = whole_a;
  const Csr<T> b = whole_b;
  const sparse::Accumulator spa = accumulator;
  const auto add = [&](size_t column, const double* product) LANEWISE_LAMBDA {
    double* const sum = spa.sums + kWidth * column;
    (Sum::at(sum) + Sum::at(product)).store_at(sum);
    spa.marks[column] = mark;
  };
  const Sorting sorting = cheapest_sorting(expected, b.inner_size);
  size_t count = 0;
  if (sorting == Sorting::kByMarks) {
    for_each_product<kWidth>(a, begin, end, b, add);
  } else {
    for_each_product<kWidth>(a, begin, end, b, [&](size_t column, const double* product) LANEWISE_LAMBDA {
      spa.columns[count] = static_cast<uint32_t>(column);
      count += spa.marks[column] < mark ? 1 : 0;
      add(column, product);
    });
  }
  return sort_columns(sorting, accumulator, count, b.inner_size, mark);
}

/// Moves the sums at the sorted columns into a row of the product.
template <class T, size_t kWidth>
LANEWISE_INLINE void write_row(uint32_t* indices, T* values, const sparse::Accumulator spa, size_t count) {
  for (size_t i = 0; i < count; i++) {
    double* const sum = spa.sums + kWidth * spa.sorted[i];
    write_value<kWidth>(values + kWidth * i, sum);
    Strip<double, kWidth, kWidth>::zeros().store_at(sum);
  }
  write_columns(indices, spa.sorted, count, 0);
}

template <class T, size_t kWidth>
static void fill_rows(const sparse::ProductRows<T>& out, const Csr<T>& a, const Csr<T>& b,
                      const sparse::Accumulator& spa, uint32_t first_mark) {
  for (size_t row = 0; row < a.outer_size; row++) {
    const size_t begin = start_of(a, row);
    const size_t end = end_of(a, row, begin);
    const size_t first = start_of(out.pattern, row);
    const size_t capacity = end_of(out.pattern, row, first) - first;
    const auto mark = static_cast<uint32_t>(first_mark + row);
    const size_t count = smaller(capacity, sum_row<T, kWidth>(spa, mark, capacity, a, begin, end, b));
    write_row<T, kWidth>(out.indices + first, out.values + kWidth * first, spa, count);

    ShiftedProducts<T, kWidth> shifted(a, row, begin, end, b);
    const size_t next = first + count;
    if (shifted.rows() == 0 || uint64_t{count} * shifted.rows() > out.pattern.entries - next) continue;
    shifted.write(out.indices + next, out.values + kWidth * next, spa.sorted, count);
    row += shifted.rows();
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
