// SpMV and SpMM, as Sparse BLAS usmv and usmm, a strip of dense columns at a time: CSR gathers, and CSC
// scatters.
#pragma once

#include "kernels/sparse/diagonal_runs.h"
#include "kernels/sparse/uneven_rows.h"

namespace lanewise::LANEWISE_NAMESPACE {

/// Dense rows up to this long go through all the sparse rows a strip at a time. Longer ones go through all
/// their strips a sparse row at a time, since a processor fetches ahead only in memory that is read in order.
constexpr size_t kNarrowRowBytes = 256;

/// A scattered sum is often read soon after it is written, which takes longer in vectors of over 256 bits.
constexpr size_t kScatteredLanes = kLanesOf<double> < 4 ? kLanesOf<double> : 4;

template <class Strip, class T, class Dense>
[[gnu::noinline]] static void gather_strip(Rows<T> sums, const Csr<T>& rows, T sign, Dense b) {
  for_each_row<Strip::kWidth>(rows, [&](auto entries) LANEWISE_LAMBDA {
    sum_of<Strip>(entries, sign, b).store_at(sums.data);
    sums.data += sums.stride;
  });
}

template <class T, size_t kWidth>
static void gather_vector(Rows<T> sums, const Csr<T>& a, T sign, const T* x) {
  const auto by_rows = [&](const Csr<T>& rows, size_t first) {
    gather_strip<Strip<T, kWidth, kWidth>>(Rows<T>{row_of(sums, first), sums.stride}, rows, sign,
                                           ContiguousRows<const T, kWidth>{x});
  };
  if constexpr (kWidth == 1 && kTakesRuns) {
    const auto by_diagonals = [=](const auto& run, size_t first)
                                  LANEWISE_LAMBDA { run.gather(sums.data + first, x); };
    if (sums.stride == 1) return for_each_run(a, by_diagonals, by_rows);
  }
  by_rows(a, 0);
}

template <class T, size_t kWidth>
static void gather_rows(Rows<T> sums, const Csr<T>& a, bool is_conjugated, Rows<const T> b, size_t cols) {
  const T sign = is_conjugated ? -1 : 1;
  if (cols == 1 && b.stride == kWidth) {
    return for_each_group<kWidth>(a, [&](const Csr<T>& group, size_t first, bool is_uneven) {
      const Rows<T> own = {row_of(sums, first), sums.stride};
      if (is_uneven) return gather_uneven(own, group, b.data);
      gather_vector<T, kWidth>(own, group, sign, b.data);
    });
  }
  if (kWidth * cols * sizeof(T) > kNarrowRowBytes) {
    return for_each_row<kWidth>(a, [&](auto entries) {
      for_each_strip<T, kWidth>(0, kWidth * cols, [&]<class Strip>(size_t first) LANEWISE_LAMBDA {
        sum_of<Strip>(entries, sign, Rows<const T>{b.data + first, b.stride}).store_at(sums.data + first);
      });
      sums.data += sums.stride;
    });
  }
  for_each_strip<T, kWidth>(0, kWidth * cols, [&]<class Strip>(size_t first) {
    gather_strip<Strip>(Rows<T>{sums.data + first, sums.stride}, a, sign,
                        Rows<const T>{b.data + first, b.stride});
  });
}

template <class Strip, class T, class Dense>
[[gnu::noinline]] static void scatter_strip(Dense sums, const Csr<T>& rows, T sign, Rows<const T> b) {
  for_each_row<Strip::kWidth>(rows, [&](auto entries) LANEWISE_LAMBDA {
    spread_over(sums, entries, sign, Strip::at(b.data));
    b.data += b.stride;
  });
}

template <class T, size_t kWidth>
static void scatter_vector(double* sums, const Csr<T>& a, T sign, Rows<const T> x) {
  const auto by_rows = [&](const Csr<T>& rows, size_t first) {
    scatter_strip<Strip<double, kWidth, kWidth>>(ContiguousRows<double, kWidth>{sums}, rows, sign,
                                                 Rows<const T>{row_of(x, first), x.stride});
  };
  if constexpr (kWidth == 1 && kTakesRuns) {
    const auto by_diagonals = [=](const auto& run, size_t first)
                                  LANEWISE_LAMBDA { run.scatter(sums, x.data + first); };
    if (x.stride == 1) return for_each_run(a, by_diagonals, by_rows);
  }
  by_rows(a, 0);
}

template <class T, size_t kWidth>
static void scatter_rows(Rows<double> sums, const Csr<T>& a, bool is_conjugated, Rows<const T> b,
                         size_t cols) {
  const T sign = is_conjugated ? -1 : 1;
  if (cols == 1 && sums.stride == kWidth) {
    return for_each_group<kWidth>(a, [&](const Csr<T>& group, size_t first, bool is_uneven) {
      const Rows<const T> own = {row_of(b, first), b.stride};
      if (is_uneven) return scatter_uneven(sums.data, group, own);
      scatter_vector<T, kWidth>(sums.data, group, sign, own);
    });
  }
  if (kWidth * cols * sizeof(double) > kNarrowRowBytes) {
    return for_each_row<kWidth>(a, [&](auto entries) {
      for_each_strip<double, kWidth,
                     kScatteredLanes>(0, kWidth * cols, [&]<class Strip>(size_t first) LANEWISE_LAMBDA {
        spread_over(Rows<double>{sums.data + first, sums.stride}, entries, sign, Strip::at(b.data + first));
      });
      b.data += b.stride;
    });
  }
  for_each_strip<double, kWidth, kScatteredLanes>(0, kWidth * cols, [&]<class Strip>(size_t first) {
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
