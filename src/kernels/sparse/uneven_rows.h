// A real matrix times a vector, where short rows differ in size. The end of each would be a mispredicted
// branch, which costs more than its entries do. So one loop runs through the entries of a whole group of
// rows, and another through the rows, each of which takes a window of a buffer whatever its size.
#pragma once

#include "kernels/sparse/rows.h"

namespace lanewise::LANEWISE_NAMESPACE {

constexpr size_t kGroupRows = 64;

/// The most entries that a group of short rows has.
constexpr size_t kGroupEntries = 16 * kGroupRows;

/// The values in a window: whole vectors, enough for most short rows.
template <class T>
constexpr size_t kWindow = (11 / kLanesOf<T> + 1) * kLanesOf<T>;

/// Whether the sizes of the first few rows follow no short period. A processor
/// learns such a period, and even the whole of a small matrix that is used again and again.
LANEWISE_INLINE bool is_uneven(const Pattern& a) {
  constexpr size_t kLeastEntries = size_t{1} << 15;
  constexpr size_t kSampled = 16;
  const uint32_t* const indptr = a.indptr;
  if (a.entries < kLeastEntries || a.outer_size < kGroupRows) return false;
  for (size_t period = 1; period <= 3; period++) {
    size_t changes = 0;
    for (size_t i = 0; i < kSampled; i++)
      changes += indptr[i + 1] - indptr[i] != indptr[i + period + 1] - indptr[i + period] ? 1 : 0;
    if (changes <= kSampled * 5 / 8) return false;
  }
  return true;
}

/// Calls `visit(rows, first, is_uneven)` with each group of short and uneven rows, and with the other
/// rows.
template <size_t kWidth, class T, class Visit>
LANEWISE_INLINE void for_each_group(const Csr<T>& a, Visit visit) {
  if (kWidth == 2 || kLanesOf<T> == 1) return visit(a, 0, false);
  bool is_grouped = false;
  for (size_t first = 0; first < a.outer_size;) {
    Csr<T> part = rows_from(a, first);
    if (first % sparse::kStretchRows == 0) is_grouped = is_uneven(part);
    part.outer_size = smaller(part.outer_size, is_grouped ? kGroupRows : sparse::kStretchRows);
    visit(part, first, is_grouped && part.indptr[part.outer_size] - part.indptr[0] <= kGroupEntries);
    first += part.outer_size;
  }
}

/// A group that ends after kGroupEntries at the latest, whatever its index pointers say.
template <class T>
LANEWISE_INLINE Csr<T> bounded(Csr<T> group, size_t first) {
  const size_t last = end_of(group, group.outer_size - 1, first);
  group.entries = smaller(last, first + kGroupEntries);
  return group;
}

/// Calls `action(entry, index, value)` with each, or gives false at an index that is out of range.
template <class T, class Action>
LANEWISE_INLINE bool visit_all(Entries<T, 1> entries, Action action) {
  LANEWISE_UNROLL_BY_FOUR
  for (size_t entry = 0; entry < entries.count; entry++) {
    if (!entries.visit(entry, [&](ptrdiff_t index, const T* value) { action(entry, index, *value); }))
      return false;
  }
  return true;
}

/// A window of set bits and then one of clear bits.
template <class T>
struct WindowMasks {
  Signed<T> lanes[2 * kWindow<T>] = {};

  constexpr WindowMasks() {
    for (size_t i = 0; i < kWindow<T>; i++) lanes[i] = -1;
  }
};

template <class T>
[[gnu::noinline]] static void gather_uneven(Rows<T> sums, const Csr<T>& group, const T* x) {
  using S = Native<T>;
  static constexpr WindowMasks<T> kMasks;
  const size_t first = start_of(group, 0);
  const Csr<T> a = bounded(group, first);
  T products[kGroupEntries + kWindow<T>];
  const auto multiply = [&](size_t entry, ptrdiff_t index, T value) { products[entry] = value * x[index]; };
  if (!visit_all(Entries<T, 1>::of(a, first, a.entries), multiply)) return;
  for (size_t row = 0, begin = first; row < a.outer_size; row++) {
    const size_t end = end_of(a, row, begin);
    Vec<S> sum = zero<S>();
    for (; end - begin > kWindow<T>; begin += kWindow<T>) {
      LANEWISE_UNROLL
      for (size_t i = 0; i < kWindow<T>; i += S::kLanes) sum = sum + load<S>(products + (begin - first) + i);
    }
    const T* const masks = reinterpret_cast<const T*>(kMasks.lanes) + kWindow<T> - (end - begin);
    LANEWISE_UNROLL
    for (size_t i = 0; i < kWindow<T>; i += S::kLanes)
      sum = sum + (load<S>(products + (begin - first) + i) & load<S>(masks + i));
    *row_of(sums, row) = reduce_add(sum);
    begin = end;
  }
}

/// Each row fills windows with its element of `x`, and the next row overwrites what was too much.
template <class T>
[[gnu::noinline]] static void scatter_uneven(double* sums, const Csr<T>& group, Rows<const T> x) {
  using S = Native<T>;
  using Lane = Vec<Style<Scalar, double>>;
  const size_t first = start_of(group, 0);
  const Csr<T> a = bounded(group, first);
  T factors[kGroupEntries + kWindow<T>];
  size_t begin = first;
  for (size_t row = 0; row < a.outer_size; row++) {
    const size_t end = end_of(a, row, begin);
    const Vec<S> factor = broadcast<S>(*row_of(x, row));
    do {
      LANEWISE_UNROLL
      for (size_t i = 0; i < kWindow<T>; i += S::kLanes) store(factors + (begin - first) + i, factor);
      begin += kWindow<T>;
    } while (begin < end);
    begin = end;
  }
  visit_all(Entries<T, 1>::of(a, first, begin), [&](size_t entry, ptrdiff_t index, T value) {
    sums[index] = fused(Lane{value}, Lane{factors[entry]}, Lane{sums[index]}).raw;
  });
}

}  // namespace lanewise::LANEWISE_NAMESPACE
