// A sparse matrix times a dense one, a strip of columns at a time. Each loop works from a copy of its
// `Lines`, which no store can change.
#pragma once

#include "kernels/sparse/lines.h"

namespace lanewise::LANEWISE_NAMESPACE {

template <class Strip, class T, class Dense>
[[gnu::noinline]] static void gather_strip(Rows<T> sums, const Lines<T>& lines, T sign, Dense b) {
  const Lines<T> a = lines;
  for (size_t line = 0, begin = start_of(a, 0); line < a.lines; line++) {
    const size_t end = end_of(a, line, begin);
    const auto entries = Entries<T, Strip::kWidth>::of(a, begin, end);
    entries.prefetch_ahead();
    sum_of<Strip>(entries, sign, b).store_at(row_of(sums, line));
    begin = end;
  }
}

template <class T, size_t kWidth>
static void gather_rows(Rows<T> sums, const Lines<T>& a, bool is_conjugated, Rows<const T> b, size_t cols) {
  const T sign = is_conjugated ? -1 : 1;
  if (cols == 1 && b.stride == kWidth)
    return gather_strip<Strip<T, kWidth, kWidth>>(sums, a, sign, PackedRows<const T, kWidth>{b.data});
  for_each_strip<T, kWidth>(0, kWidth * cols, [&]<class Strip>(size_t first) {
    gather_strip<Strip>(Rows<T>{sums.data + first, sums.stride}, a, sign,
                        Rows<const T>{b.data + first, b.stride});
  });
}

template <class Strip, class T, class Dense>
[[gnu::noinline]] static void scatter_strip(Dense sums, const Lines<T>& lines, T sign, Rows<const T> b) {
  const Lines<T> a = lines;
  for (size_t line = 0, begin = start_of(a, 0); line < a.lines; line++) {
    const size_t end = end_of(a, line, begin);
    const auto entries = Entries<T, Strip::kWidth>::of(a, begin, end);
    entries.prefetch_ahead();
    spread_over(sums, entries, sign, Strip::at(row_of(b, line)));
    begin = end;
  }
}

template <class T, size_t kWidth>
static void scatter_rows(Rows<double> sums, const Lines<T>& a, bool is_conjugated, Rows<const T> b,
                         size_t cols) {
  const T sign = is_conjugated ? -1 : 1;
  if (cols == 1 && sums.stride == kWidth)
    return scatter_strip<Strip<double, kWidth, kWidth>>(PackedRows<double, kWidth>{sums.data}, a, sign, b);
  for_each_strip<double, kWidth>(0, kWidth * cols, [&]<class Strip>(size_t first) {
    scatter_strip<Strip>(Rows<double>{sums.data + first, sums.stride}, a, sign,
                         Rows<const T>{b.data + first, b.stride});
  });
}

template <class T>
static void narrow_sums(T* to, const double* from, size_t count) {
  using S = Native<double>;
  size_t i = 0;
  for (; i + S::kLanes <= count; i += S::kLanes) store_narrow(to + i, load<S>(from + i));
  for (; i < count; i++) to[i] = static_cast<T>(from[i]);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
