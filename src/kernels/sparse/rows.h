// The inner loops of SpMV and SpMM: a sparse row as a dot product (Sparse BLAS usdot) or an axpy (usaxpy) on
// strips of a dense matrix.
#pragma once

#include "kernels/sparse/sparse_table.h"
#include "kernels/sparse/strip.h"

namespace lanewise::LANEWISE_NAMESPACE {

using sparse::Csr;
using sparse::Pattern;

/// The first entries of a row are visited by straight code, which spends no instruction on counting.
constexpr size_t kUnrolledEntries = 8;

/// More entries than this are worth several sums that take turns, to hide the latency of each.
constexpr size_t kMostInOneSum = 48;

/// More entries than this are summed by halves, so that the error grows with the logarithm of their number.
constexpr size_t kMostInOnePass = 256;

/// How many entries ahead of a row the matrix is fetched.
constexpr size_t kPrefetchedEntries = 256;

template <size_t kCount, class T>
LANEWISE_INLINE void prefetch_all(const T* values) {
  constexpr size_t kInCacheLine = 64 / sizeof(T);
  LANEWISE_UNROLL
  for (size_t i = 0; i < kCount; i += kInCacheLine) prefetch<Native<T>>(values + i);
}

LANEWISE_INLINE size_t start_of(const Pattern& a, size_t row) { return smaller(a.indptr[row], a.entries); }

/// The end of a row that starts at the entry `begin`.
LANEWISE_INLINE size_t end_of(const Pattern& a, size_t row, size_t begin) {
  const size_t end = a.indptr[row + 1];
  if (end < begin || end > a.entries) [[unlikely]]
    return begin;
  return end;
}

template <class T>
LANEWISE_INLINE Csr<T> rows_from(Csr<T> a, size_t first) {
  a.indptr += first;
  a.outer_size -= first;
  return a;
}

/// Neighbouring entries of a row that has `inner_size` columns.
template <class T, size_t kWidth>
struct Entries {
  const uint32_t* indices;
  const T* values;
  size_t count;
  size_t inner_size;

  LANEWISE_MEMBER static Entries of(const Csr<T>& a, size_t begin, size_t end) {
    return {a.indices + begin, a.values + kWidth * begin, end - begin, a.inner_size};
  }

  LANEWISE_MEMBER Entries part(size_t begin, size_t end) const {
    return {indices + begin, values + kWidth * begin, end - begin, inner_size};
  }

  LANEWISE_MEMBER void prefetch_ahead() const {
    prefetch<Native<uint32_t>>(indices + kPrefetchedEntries);
    prefetch<Native<T>>(values + kWidth * kPrefetchedEntries);
  }

  /// Calls `action(index, value)` with an entry, or gives false if its index is out of range.
  template <class Action>
  LANEWISE_MEMBER bool visit(size_t entry, Action action) const {
    const size_t index = indices[entry];
    if (index >= inner_size) [[unlikely]]
      return false;
    action(static_cast<ptrdiff_t>(index), values + kWidth * entry);
    return true;
  }

  /// Visits up to `kMost` entries, and gives whether there may be more.
  template <size_t kMost, class Action>
  LANEWISE_MEMBER bool visit_first(Action action) const {
    LANEWISE_UNROLL
    for (size_t entry = 0; entry < kMost + 1; entry++) {
      if (entry == count || (entry < kMost && !visit(entry, action))) return false;
    }
    return true;
  }

  template <class Action>
  LANEWISE_MEMBER void visit_unrolled(Action action) const {
    Entries rest = *this;
    while (rest.template visit_first<kUnrolledEntries>(action))
      rest = rest.part(kUnrolledEntries, rest.count);
  }

  template <class Action>
  LANEWISE_MEMBER void visit_from(size_t entry, Action action) const {
    while (entry < count && visit(entry, action)) entry++;
  }
};

/// Calls `visit` with the entries of one row after another, until one ends out of order.
template <size_t kWidth, class T, class Visit>
LANEWISE_INLINE void for_each_row(const Csr<T> a, Visit visit) {
  size_t begin = a.indptr[0];
  for (const uint32_t* next = a.indptr + 1; next <= a.indptr + a.outer_size; next++) {
    const size_t end = *next;
    if (end > a.entries || end < begin) [[unlikely]]
      return;
    const auto entries = Entries<T, kWidth>::of(a, begin, end);
    entries.prefetch_ahead();
    visit(entries);
    begin = end;
  }
}

/// A wide strip has enough work for each entry to hide a loop.
template <class Strip>
constexpr size_t kUnrolledFor = Strip::kVectors <= Strip::kWidth ? kUnrolledEntries : 0;

/// A sum of entries times strips. The entries' imaginary parts have a sum of their own, which is turned once.
template <class Strip>
struct StripSum {
  using T = typename Strip::Base;

  Strip by_re = Strip::zeros();
  Strip by_im = Strip::zeros();

  /// The action that adds an entry times its strip of `b`.
  template <class Dense>
  LANEWISE_MEMBER auto adding(Dense b) {
    return [this, b](ptrdiff_t index, const T* value) LANEWISE_LAMBDA {
      const Strip x = Strip::at(b.data + index * b.stride);
      by_re = by_re.plus_multiple(value[0], x);
      if constexpr (Strip::kWidth == 2) by_im = by_im.plus_multiple(value[1], x);
    };
  }

  LANEWISE_MEMBER Strip total(T sign) const {
    if constexpr (Strip::kWidth == 2) return by_re + by_im.turned(sign);
    return by_re;
  }
};

/// As `sum_of`. The entries come member by member, so that a caller can keep them in registers.
template <class Strip, class T, class Dense>
[[gnu::noinline]] static Strip sum_of_many(const uint32_t* indices, const T* values, size_t count,
                                           size_t inner_size, T sign, Dense b) {
  if (count > kMostInOnePass) {
    const size_t half = count / 8 * 4;
    const Strip first = sum_of_many<Strip>(indices, values, half, inner_size, sign, b);
    return first + sum_of_many<Strip>(indices + half, values + Strip::kWidth * half, count - half, inner_size,
                                      sign, b);
  }
  constexpr size_t kChains = Strip::kVectors * Strip::kWidth;
  constexpr size_t kSums = kChains < 4 ? 4 / kChains : 1;
  const Entries<T, Strip::kWidth> entries = {indices, values, count, inner_size};
  StripSum<Strip> sums[kSums];
  size_t entry = 0;
  for (; entry + kSums <= count; entry += kSums) {
    LANEWISE_UNROLL
    for (size_t i = 0; i < kSums; i++) entries.visit(entry + i, sums[i].adding(b));
  }
  entries.visit_from(entry, sums[0].adding(b));
  Strip total = sums[0].total(sign);
  LANEWISE_UNROLL
  for (size_t i = 1; i < kSums; i++) total = total + sums[i].total(sign);
  return total;
}

/// The sum of some entries, each times the strip of `b` at its index. Their imaginary parts count `sign`
/// times.
template <class Strip, class T, class Dense>
LANEWISE_INLINE Strip sum_of(Entries<T, Strip::kWidth> entries, T sign, Dense b) {
  StripSum<Strip> sum;
  if (!entries.template visit_first<kUnrolledFor<Strip>>(sum.adding(b))) return sum.total(sign);
  const auto rest = entries.part(kUnrolledFor<Strip>, entries.count);
  if (rest.count > kMostInOneSum) [[unlikely]]
    return sum.total(sign) +
           sum_of_many<Strip>(rest.indices, rest.values, rest.count, rest.inner_size, sign, b);
  rest.visit_from(0, sum.adding(b));
  return sum.total(sign);
}

/// A strip that many entries multiply, whose imaginary parts count `sign` times.
template <class Strip>
class Multiplicand {
  using Base = typename Strip::Base;

 public:
  LANEWISE_MEMBER Multiplicand(const Strip& x, Base sign) : x_(x), turned_(x) {
    if constexpr (Strip::kWidth == 2) turned_ = x.turned(sign);
  }

  template <class T>
  LANEWISE_MEMBER Strip added_to(Strip sum, const T* entry) const {
    sum = sum.plus_multiple(entry[0], x_);
    if constexpr (Strip::kWidth == 2) sum = sum.plus_multiple(entry[1], turned_);
    return sum;
  }

  template <class T>
  LANEWISE_MEMBER void add_to(Base* target, const T* entry) const {
    added_to(Strip::at(target), entry).store_at(target);
  }

 private:
  Strip x_;
  Strip turned_;
};

/// Adds each of some entries, times `x`, to the strip of `sums` at its index.
template <class Strip, class T, class Dense>
LANEWISE_INLINE void spread_over(Dense sums, Entries<T, Strip::kWidth> entries, T sign, const Strip& x) {
  const Multiplicand<Strip> multiplicand(x, sign);
  const auto add = [&](ptrdiff_t index, const T* value)
                       LANEWISE_LAMBDA { multiplicand.add_to(sums.data + index * sums.stride, value); };
  if constexpr (kUnrolledFor<Strip> == 0)
    entries.visit_from(0, add);
  else
    entries.visit_unrolled(add);
}

}  // namespace lanewise::LANEWISE_NAMESPACE
