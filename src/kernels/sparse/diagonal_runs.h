// Real SpMV by diagonals, as in the DIA format, where each of many rows is the one before it shifted by one
// column, as in a band or a stencil. Each diagonal meets a contiguous part of the vector, so a lane can take
// a row. Every sum gets its terms in the same order as row by row, and thus has the same bits.
#pragma once

#include "kernels/sparse/shifts.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Narrower vectors gain less than their shuffles cost.
constexpr bool kTakesRuns = kLanesOf<double> >= 4;

/// A run has an odd number of diagonals, as any stencil has that is symmetric about its centre.
constexpr size_t kLeastDiagonals = 3;
constexpr size_t kMostDiagonals = 9;

constexpr size_t kLeastRunRows = 16;
constexpr size_t kMostRunRows = 128;

/// A larger matrix is likely to come from memory. That is quicker row by row, which reads each array at an
/// even pace, where a run reads one after another.
constexpr size_t kMostEntriesInRuns = size_t{1} << 20;

template <class T>
[[gnu::noinline]] static void add_products(double* sums, const double* a, const T* b, size_t count) {
  using S = Native<double>;
  const auto added = [&](size_t i) {
    return mul_add(load<S>(a + i), load_widen<S>(b + i), load<S>(sums + i));
  };
  // The last vector overlaps the one before it, so it is read before that is written.
  const size_t last = count - S::kLanes;
  const Vec<S> tail = added(last);
  for (size_t i = 0; i < last; i += S::kLanes) store(sums + i, added(i));
  store(sums + last, tail);
}

/// In as many rows as S has lanes, where each diagonal lies among the vectors that hold the values. An odd
/// count puts each of its values in another lane.
template <class S, size_t kCount>
struct DiagonalLanes {
  /// For each diagonal and vector, a bit for each lane that they share.
  uint64_t shared[kCount][kCount] = {};
  /// For each diagonal and row.
  Signed<typename S::Base> lanes[kCount][S::kLanes] = {};

  constexpr DiagonalLanes() {
    for (size_t entry = 0; entry < kCount * S::kLanes; entry++) {
      shared[entry % kCount][entry / S::kLanes] |= uint64_t{1} << entry % S::kLanes;
      lanes[entry % kCount][entry / kCount] = entry % S::kLanes;
    }
  }
};

template <class T, size_t kCount>
struct DiagonalRun {
  const uint32_t* indices;
  const T* values;
  size_t rows = 0;
  /// Where each diagonal starts. All of it is within range.
  size_t columns[kCount];

  /// The run with which `a` begins, at the entry `begin`. It has no rows if it would have too few.
  LANEWISE_MEMBER DiagonalRun(const Csr<T>& a, size_t begin)
      : indices(a.indices + begin), values(a.values + begin) {
    const size_t shifted = 1 + count_shifts(a, 0, begin, kCount, kMostRunRows - 1);
    if (shifted < kLeastRunRows) return;
    LANEWISE_UNROLL
    for (size_t i = 0; i < kCount; i++) {
      columns[i] = indices[i];
      if (columns[i] > a.inner_size || shifted > a.inner_size - columns[i]) return;
    }
    rows = shifted;
  }

  /// Calls `visit(row, diagonals)` with a vector of each diagonal at a time. The last overlap those before.
  template <class S, class Visit>
  LANEWISE_MEMBER void for_each_block(Visit visit) const {
    static constexpr DiagonalLanes<S, kCount> kWhere;
    for (size_t next = 0; next < rows; next += S::kLanes) {
      const size_t row = smaller(next, rows - S::kLanes);
      prefetch_all<kCount * S::kLanes>(values + row * kCount + kPrefetchedEntries);
      prefetch_all<kCount * S::kLanes>(indices + (row + kMostRunRows) * kCount + kPrefetchedEntries);
      Vec<S> stored[kCount];
      LANEWISE_UNROLL
      for (size_t i = 0; i < kCount; i++) stored[i] = load_widen<S>(values + row * kCount + i * S::kLanes);
      Vec<S> diagonals[kCount];
      LANEWISE_UNROLL
      for (size_t i = 0; i < kCount; i++) {
        Vec<S> mixed = stored[i / S::kLanes];
        LANEWISE_UNROLL
        for (size_t j = i / S::kLanes + 1; j < kCount; j++) {
          if (kWhere.shared[i][j] != 0)
            mixed = select(mask_from_bits<S>(kWhere.shared[i][j]), stored[j], mixed);
        }
        diagonals[i] = permute(mixed, load<SignedOf<S>>(kWhere.lanes[i]));
      }
      visit(row, diagonals);
    }
  }

  /// Sets an element of `sums` for each row.
  LANEWISE_MEMBER void gather(T* sums, const T* x) const {
    using S = Native<T>;
    for_each_block<S>([&](size_t row, const Vec<S>* diagonals) LANEWISE_LAMBDA {
      Vec<S> sum = zero<S>();
      LANEWISE_UNROLL
      for (size_t i = 0; i < kCount; i++) sum = mul_add(diagonals[i], load<S>(x + columns[i] + row), sum);
      store(sums + row, sum);
    });
  }

  /// Takes an element of `x` for each row. Diagonals go one after another, since a load waits long for a
  /// store that it partly overlaps; and the last goes first, since it reaches a column from the earliest row.
  LANEWISE_MEMBER void scatter(double* sums, const T* x) const {
    using S = Native<double>;
    alignas(S::kAlignment) double whole[kCount][kMostRunRows];
    for_each_block<S>([&](size_t row, const Vec<S>* diagonals) LANEWISE_LAMBDA {
      LANEWISE_UNROLL
      for (size_t i = 0; i < kCount; i++) store(whole[i] + row, diagonals[i]);
    });
    for (size_t i = kCount; i-- > 0;) add_products(sums + columns[i], whole[i], x, rows);
  }
};

/// Gives the rows of the run with which `a` begins, having called `visit` with it; or 0 if there is none.
template <size_t kCount = kLeastDiagonals, class T, class Visit>
[[gnu::noinline]] static size_t visit_run(const Csr<T>& a, size_t begin, size_t count, Visit visit) {
  if (count == kCount) {
    const DiagonalRun<T, kCount> run(a, begin);
    if (run.rows > 0) visit(run);
    return run.rows;
  }
  if constexpr (kCount < kMostDiagonals) return visit_run<kCount + 2>(a, begin, count, visit);
  return 0;
}

/// Calls `by_diagonals(run, first)` with each run that it finds, and `by_rows(rows, first)` with the rows
/// between. The longer it finds none, the more seldom it looks.
template <class T, class ByDiagonals, class ByRows>
LANEWISE_INLINE void for_each_run(const Csr<T>& a, ByDiagonals by_diagonals, ByRows by_rows) {
  const bool are_long = a.indptr[a.outer_size] - a.indptr[0] > 2 * kMostDiagonals * a.outer_size;
  if (are_long || a.entries > kMostEntriesInRuns) return by_rows(a, 0);
  for (size_t first = 0, passed = 0; first < a.outer_size;) {
    Csr<T> rest = rows_from(a, first);
    const size_t begin = start_of(rest, 0);
    const size_t taken = visit_run(rest, begin, end_of(rest, 0, begin) - begin,
                                   [=](const auto& run) LANEWISE_LAMBDA { by_diagonals(run, first); });
    if (taken > 0) {
      first += taken;
      passed = 0;
    } else {
      rest.outer_size = smaller(rest.outer_size, 8 * passed + 2);
      by_rows(rest, first);
      first += rest.outer_size;
      passed += rest.outer_size;
    }
  }
}

}  // namespace lanewise::LANEWISE_NAMESPACE
