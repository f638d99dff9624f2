// BLAS gemv, as dot products or as axpys. Each element is used once, so several rows are read at a time,
// without packing. A sum's bits do not depend on the sums beside it. kWidth is the values in an element.
#pragma once

#include "kernels/products/access.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// The matrix is cut into this many bands, and a row of each is read at once. Memory is then read in a few
/// long runs, which the CPU fetches faster than it does neighbouring rows side by side.
constexpr size_t kBands = 4;

/// For a target whose one lane cannot hold a complex element.
template <class T>
LANEWISE_INLINE void add_complex_product(T* sum, const T* a, const T* b) {
  sum[0] += a[0] * b[0] - a[1] * b[1];
  sum[1] += a[0] * b[1] + a[1] * b[0];
}

/// Calls `visit(at, read)` for each vector from `at` to `count`, where `read` loads no value past `count`.
template <class T, class Visit>
LANEWISE_INLINE void for_each_vector(size_t at, size_t count, Visit visit) {
  using S = Native<T>;
  for (; at + S::kLanes <= count; at += S::kLanes) visit(at, [](const T* p) { return load<S>(p); });
  if (at < count) visit(at, [&](const T* p) { return load_partial<S>(p, count - at); });
}

template <class T, size_t kWidth, size_t kRows>
LANEWISE_INLINE void add_dots_of(Rows<T> sums, Rows<const T> matrix, size_t count, const T* x) {
  using S = Native<T>;
  // A real row has a chain of sums for its even vectors and one for its odd vectors. A complex row has one
  // for the products of like parts and one for those of unlike parts.
  Vec<S> chains[kRows][2];
  // g++ loads a vector again for each use, which is dear where every load spans two cache lines. A conjugate
  // has to be kept in a register, and only moves the signs from the one chain to the other.
  constexpr bool kConjugates = kWidth == 2 && S::kBits == 512;
  LANEWISE_UNROLL
  for (size_t i = 0; i < kRows; i++) chains[i][0] = chains[i][1] = zero<S>();
  const auto add = [&](size_t at, auto read, size_t chain = 0) __attribute__((always_inline)) {
    const Vec<S> factors = read(x + at);
    LANEWISE_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      Vec<S> values = read(row_of(matrix, i) + at);
      if constexpr (kConjugates) values = values ^ by_part<T>(0, -0.0);
      chains[i][chain] = mul_add(values, factors, chains[i][chain]);
      if constexpr (kWidth == 2) chains[i][1] = mul_add(values, swap_pairs(factors), chains[i][1]);
    }
  };
  size_t at = 0;
  for (; kWidth == 1 && at + 2 * S::kLanes <= count; at += 2 * S::kLanes) {
    const auto whole = [](const T* p) { return load<S>(p); };
    add(at, whole, 0);
    add(at + S::kLanes, whole, 1);
  }
  for_each_vector<T>(at, count, add);
  LANEWISE_UNROLL
  for (size_t i = 0; i < kRows; i++) {
    if constexpr (kWidth == 1) {
      *row_of(sums, i) += reduce_add(chains[i][0] + chains[i][1]);
    } else {
      chains[i][kConjugates] = chains[i][kConjugates] * by_part<T>(1, -1);
      row_of(sums, i)[0] += reduce_add(chains[i][0]);
      row_of(sums, i)[1] += reduce_add(chains[i][1]);
    }
  }
}

template <class T, size_t kWidth, size_t kRows = kBands>
static void add_dots(T* sums, Rows<const T> matrix, size_t rows, size_t cols, const T* x) {
  if constexpr (kLanesOf<T> < kWidth) {
    for (size_t i = 0; i < rows; i++) {
      for (size_t j = 0; j < cols; j++)
        add_complex_product(sums + 2 * i, row_of(matrix, i) + 2 * j, x + 2 * j);
    }
  } else {
    const size_t height = rows / kRows;
    const auto apart = static_cast<ptrdiff_t>(height);
    for (size_t i = 0; i < height; i++) {
      add_dots_of<T, kWidth, kRows>({sums + kWidth * i, ptrdiff_t{kWidth} * apart},
                                    {row_of(matrix, i), apart * matrix.stride}, kWidth * cols, x);
    }
    if constexpr (kRows > 1) {
      const size_t done = kRows * height;
      if (done < rows)
        add_dots<T, kWidth, kRows / 2>(sums + kWidth * done, {row_of(matrix, done), matrix.stride},
                                       rows - done, cols, x);
    }
  }
}

template <class T, size_t kWidth, size_t kRows>
LANEWISE_INLINE void add_rows_of(T* sums, Rows<const T> matrix, size_t count, Rows<const T> x) {
  using S = Native<T>;
  Vec<S> factors[kRows * kWidth];
  LANEWISE_UNROLL
  for (size_t n = 0; n < kRows * kWidth; n++) factors[n] = broadcast<S>(row_of(x, n / kWidth)[n % kWidth]);
  for_each_vector<T>(
      0, count, [&](size_t at, auto read) __attribute__((always_inline)) {
        // The rows are added up first, by each part of x, so that a narrow matrix waits for few additions.
        Vec<S> subtotals[kWidth];
        LANEWISE_UNROLL
        for (size_t i = 0; i < kRows; i++) {
          const Vec<S> values = read(row_of(matrix, i) + at);
          LANEWISE_UNROLL
          for (size_t w = 0; w < kWidth; w++)
            subtotals[w] =
                i == 0 ? values * factors[w] : mul_add(values, factors[kWidth * i + w], subtotals[w]);
        }
        if constexpr (kWidth == 2)
          subtotals[0] = mul_add(swap_pairs(subtotals[1]), by_part<T>(-1, 1), subtotals[0]);
        store(sums + at, load<S>(sums + at) + subtotals[0]);
      });
}

template <class T, size_t kWidth, size_t kRows = kBands>
static void add_rows(T* sums, Rows<const T> matrix, size_t rows, size_t cols, const T* x) {
  if constexpr (kLanesOf<T> < kWidth) {
    for (size_t i = 0; i < rows; i++) {
      for (size_t j = 0; j < cols; j++)
        add_complex_product(sums + 2 * j, row_of(matrix, i) + 2 * j, x + 2 * i);
    }
  } else {
    const size_t height = rows / kRows;
    const auto apart = static_cast<ptrdiff_t>(height);
    for (size_t i = 0; i < height; i++) {
      add_rows_of<T, kWidth, kRows>(sums, {row_of(matrix, i), apart * matrix.stride}, kWidth * cols,
                                    {x + kWidth * i, ptrdiff_t{kWidth} * apart});
    }
    if constexpr (kRows > 1) {
      const size_t done = kRows * height;
      if (done < rows)
        add_rows<T, kWidth, kRows / 2>(sums, {row_of(matrix, done), matrix.stride}, rows - done, cols,
                                       x + kWidth * done);
    }
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
