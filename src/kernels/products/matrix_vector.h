// A matrix times a vector, in which each element is used once: several rows are read at a time, where they
// lie. A sum's bits do not depend on the rows or the lanes beside it.
#pragma once

#include "kernels/products/blocking.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class T, size_t kWidth, size_t kRows>
LANEWISE_INLINE void add_dots_of(T* sums, Rows<const T> matrix, size_t depth, Rows<const T> x) {
  using S = Native<T>;
  // A row has two chains of sums: of its even and its odd vectors, or of its products with each x.
  constexpr size_t kSteps = 2 / kWidth;
  Vec<S> chains[kRows][2];
  LANEWISE_UNROLL
  for (size_t i = 0; i < kRows; i++) chains[i][0] = chains[i][1] = zero<S>();
  const auto add = [&](size_t at, size_t chain, auto read) __attribute__((always_inline)) {
    Vec<S> factors[kWidth];
    LANEWISE_UNROLL
    for (size_t w = 0; w < kWidth; w++) factors[w] = read(row_of(x, w) + at);
    LANEWISE_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      const Vec<S> values = read(row_of(matrix, i) + at);
      LANEWISE_UNROLL
      for (size_t w = 0; w < kWidth; w++)
        chains[i][chain + w] = mul_add(values, factors[w], chains[i][chain + w]);
    }
  };
  const auto whole = [](const T* p) { return load<S>(p); };
  size_t at = 0;
  for (; at + kSteps * S::kLanes <= depth; at += kSteps * S::kLanes) {
    LANEWISE_UNROLL
    for (size_t step = 0; step < kSteps; step++) add(at + step * S::kLanes, step, whole);
  }
  for (; at + S::kLanes <= depth; at += S::kLanes) add(at, 0, whole);
  if (at < depth) add(at, 0, [&](const T* p) { return load_partial<S>(p, depth - at); });
  LANEWISE_UNROLL
  for (size_t i = 0; i < kRows; i++) {
    if constexpr (kWidth == 1) {
      sums[i] += reduce_add(chains[i][0] + chains[i][1]);
    } else {
      sums[2 * i] += reduce_add(chains[i][0]);
      sums[2 * i + 1] += reduce_add(chains[i][1]);
    }
  }
}

template <class T, size_t kWidth>
static void add_dots(T* sums, Rows<const T> matrix, size_t rows, size_t depth, Rows<const T> x) {
  constexpr size_t kRows = 4;
  size_t i = 0;
  for (; i + kRows <= rows; i += kRows)
    add_dots_of<T, kWidth, kRows>(sums + kWidth * i, {row_of(matrix, i), matrix.stride}, depth, x);
  for (; i < rows; i++)
    add_dots_of<T, kWidth, 1>(sums + kWidth * i, {row_of(matrix, i), matrix.stride}, depth, x);
}

/// The rows of `sums` have room for whole vectors.
template <class T, size_t kWidth, size_t kRows>
LANEWISE_INLINE void add_rows_of(Rows<T> sums, Rows<const T> matrix, size_t cols, const T* x) {
  using S = Native<T>;
  Vec<S> factors[kRows * kWidth];
  LANEWISE_UNROLL
  for (size_t n = 0; n < kRows * kWidth; n++) factors[n] = broadcast<S>(x[n]);
  const auto add = [&](size_t at, auto read) __attribute__((always_inline)) {
    // The rows are added up first, so that a narrow matrix waits for one addition in kRows.
    Vec<S> subtotals[kWidth];
    LANEWISE_UNROLL
    for (size_t i = 0; i < kRows; i++) {
      const Vec<S> values = read(row_of(matrix, i) + at);
      LANEWISE_UNROLL
      for (size_t w = 0; w < kWidth; w++)
        subtotals[w] = i == 0 ? values * factors[w] : mul_add(values, factors[kWidth * i + w], subtotals[w]);
    }
    LANEWISE_UNROLL
    for (size_t w = 0; w < kWidth; w++)
      store(row_of(sums, w) + at, load<S>(row_of(sums, w) + at) + subtotals[w]);
  };
  size_t at = 0;
  for (; at + S::kLanes <= cols; at += S::kLanes) add(at, [](const T* p) { return load<S>(p); });
  if (at < cols) add(at, [&](const T* p) { return load_partial<S>(p, cols - at); });
}

template <class T, size_t kWidth>
static void add_rows(Rows<T> sums, Rows<const T> matrix, size_t rows, size_t cols, const T* x) {
  constexpr size_t kRows = 4;
  size_t i = 0;
  for (; i + kRows <= rows; i += kRows)
    add_rows_of<T, kWidth, kRows>(sums, {row_of(matrix, i), matrix.stride}, cols, x + kWidth * i);
  for (; i < rows; i++)
    add_rows_of<T, kWidth, 1>(sums, {row_of(matrix, i), matrix.stride}, cols, x + kWidth * i);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
