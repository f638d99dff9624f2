// A short cut in Gustavson's A B. A row of the product is the one before it shifted by one column if its row
// of A, and all the rows of B that this selects, are. Such rows need neither counting nor sorting. Their sums
// get the same terms in the same order as otherwise.
#pragma once

#include "kernels/sparse/product_entries.h"
#include "kernels/sparse/row_products.h"
#include "kernels/sparse/shifts.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// The rows of that kind that follow a row, which is their model.
template <class T, size_t kWidth>
class ShiftedProducts {
 public:
  /// The model has the entries of A from `begin` to below `end`.
  LANEWISE_MEMBER ShiftedProducts(const Csr<T>& a, size_t model, size_t begin, size_t end, const Csr<T>& b)
      : a_(Entries<T, kWidth>::of(a, begin, end)), b_(b) {
    if (begin == end || end == a.entries || a.indices[begin] + 1 != a.indices[end]) return;
    if (a_.count <= kMostEntries) find(count_shifts(a, model, begin, a_.count, kMostRows));
  }

  LANEWISE_MEMBER size_t rows() const { return rows_; }

  /// Writes these rows, given the sorted columns of the model. It can be called only once.
  [[gnu::noinline]] void write(uint32_t* indices, T* values, const uint32_t* columns, size_t count) {
    using Sum = Strip<double, kWidth, kWidth>;
    const size_t rows = rows_;
    for (size_t row = 0; row < rows; row++)
      write_columns(indices + row * count, columns, count, static_cast<uint32_t>(row + 1));
    for (size_t entry = 0; entry < count; entry++) {
      double sums[kWidth * kMostRows];
      __builtin_memset(sums, 0, kWidth * rows * sizeof *sums);
      for (size_t i = 0; i < a_.count; i++) {
        auto& [next, end, size] = chosen_[i];
        if (next == end || b_.indices[next] != columns[entry]) continue;
        const T* a_value = a_.values + kWidth * i;
        const T* b_value = b_.values + kWidth * next++;
        const size_t a_step = kWidth * a_.count;
        const size_t b_step = kWidth * size;
        LANEWISE_UNROLL_BY_FOUR
        for (double* sum = sums; sum < sums + kWidth * rows; sum += kWidth) {
          b_value += b_step;
          a_value += a_step;
          (Sum::at(sum) + scaled_entries<kWidth, 1>(b_value, a_value)).store_at(sum);
        }
      }
      LANEWISE_UNROLL_BY_FOUR
      for (size_t row = 0; row < rows; row++)
        write_value<kWidth>(values + kWidth * (row * count + entry), sums + kWidth * row);
    }
  }

 private:
  static constexpr size_t kMostEntries = 64;
  static constexpr size_t kLeastRows = 4;
  static constexpr size_t kMostRows = 64;

  /// The entries of a row of B that are still to be used, and how many it has in all.
  struct Chosen {
    size_t next;
    size_t end;
    size_t size;
  };

  [[gnu::noinline]] void find(size_t rows) {
    for (size_t i = 0; i < a_.count && rows >= kLeastRows; i++) {
      const size_t row = a_.indices[i];
      if (row >= b_.outer_size) return;
      const size_t begin = start_of(b_, row);
      const size_t end = end_of(b_, row, begin);
      chosen_[i] = {begin, end, end - begin};
      rows = count_shifts(b_, row, begin, end - begin, rows);
    }
    if (rows >= kLeastRows) rows_ = rows;
  }

  const Entries<T, kWidth> a_;
  const Csr<T>& b_;
  size_t rows_ = 0;
  Chosen chosen_[kMostEntries];
};

}  // namespace lanewise::LANEWISE_NAMESPACE
