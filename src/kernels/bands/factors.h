// Unblocked band LU with partial pivoting (LAPACK gbtf2, the leaf of gbtrf), its solve (gbtrs) and band
// Cholesky (pbtf2, of pbtrf), a column at a time. A row of the `Band` is a column of the matrix.
#pragma once

#include "kernels/bands/access.h"

namespace lanewise::LANEWISE_NAMESPACE::bands {

/// `y -= factor * x` over `part`. Products are rounded, as in the dense LU, so equal rows cancel exactly.
template <class E>
LANEWISE_INLINE void subtract_multiple(Row<E> y, Row<E> x, Element<E> factor, Interval part) {
  ptrdiff_t i = part.begin;
  for (; i + kStep<E> <= part.end; i += kStep<E>)
    write<E>(&y[i], minus_rounded_product(read<E>(&y[i]), read<E>(&x[i]), spread(factor)));
  for (; i < part.end; i++) y[i] = y[i] - x[i] * factor;
}

template <class E>
LANEWISE_INLINE void divide_part(Row<E> x, Element<E> divisor, Interval part) {
  ptrdiff_t i = part.begin;
  for (; i + kStep<E> <= part.end; i += kStep<E>) write<E>(&x[i], Divisor<E>(divisor).into(read<E>(&x[i])));
  for (; i < part.end; i++) x[i] = quotient<E>(x[i], divisor);
}

/// |re| + |im|, by which LAPACK also picks pivots.
template <class E>
LANEWISE_INLINE double size_of(Element<E> x) {
  if constexpr (kIsPair<E>)
    return __builtin_fabs(x.re) + __builtin_fabs(x.im);
  else
    return __builtin_fabs(x.re);
}

template <class E>
LANEWISE_INLINE void exchange(Element<E>& a, Element<E>& b) {
  const Element<E> displaced = a;
  a = b;
  b = displaced;
}

LANEWISE_INLINE Interval below_diagonal(const Band& a, ptrdiff_t j) {
  return {j + 1, columns_of_row(a, j).end};
}

template <class E>
static void lu_band(const Band& band, int32_t* distances) {
  const Band a = band;
  const ptrdiff_t upper = -a.low - a.high;
  // One past the last column that the swaps so far have filled.
  ptrdiff_t filled = 0;
  for (ptrdiff_t j = 0; j < a.rows; j++) {
    const Row<E> column = row_of<E>(a, j);
    const Interval below = below_diagonal(a, j);
    ptrdiff_t pivot = j;
    double peak = size_of<E>(column[j]);
    // The first NaN wins, or else the first of the largest.
    for (ptrdiff_t i = below.begin; i < below.end && !__builtin_isnan(peak); i++) {
      if (size_of<E>(column[i]) <= peak) continue;
      pivot = i;
      peak = size_of<E>(column[i]);
    }
    distances[j] = static_cast<int32_t>(pivot - j);
    if (pivot + upper >= filled) filled = pivot + upper < a.rows ? pivot + upper + 1 : a.rows;
    if (pivot != j) {
      for (ptrdiff_t k = j; k < filled; k++) exchange<E>(row_of<E>(a, k)[j], row_of<E>(a, k)[pivot]);
    }
    if (peak != 0) divide_part<E>(column, column[j], below);
    for (ptrdiff_t k = j + 1; k < filled; k++) {
      const Row<E> later = row_of<E>(a, k);
      subtract_multiple<E>(later, column, later[j], below);
    }
  }
}

template <class E>
static void eliminate_band(void* vector, const Band& band, const int32_t* distances, bool is_transposed) {
  const Band a = band;
  const Row<E> x = {static_cast<Element<E>*>(vector), 0};
  for (ptrdiff_t step = 0; step < a.rows; step++) {
    const ptrdiff_t j = is_transposed ? a.rows - 1 - step : step;
    const Row<E> column = row_of<E>(a, j);
    const Interval below = below_diagonal(a, j);
    if (is_transposed) {
      for (ptrdiff_t i = below.begin; i < below.end; i++) x[j] = x[j] - column[i] * x[i];
    }
    const ptrdiff_t pivot = j + __atomic_load_n(distances + j, __ATOMIC_RELAXED);
    if (pivot > j && pivot < below.end) exchange<E>(x[j], x[pivot]);
    if (!is_transposed) subtract_multiple<E>(x, column, x[j], below);
  }
}

template <class E>
static ptrdiff_t cholesky_band(const Band& band) {
  const Band a = band;
  for (ptrdiff_t j = 0; j < a.rows; j++) {
    const Row<E> column = row_of<E>(a, j);
    const Interval below = below_diagonal(a, j);
    if (column[j].re <= 0) return j;
    column[j] = from_real<E>(root(column[j].re));
    divide_part<E>(column, column[j], below);
    for (ptrdiff_t k = below.begin; k < below.end; k++)
      subtract_multiple<E>(row_of<E>(a, k), column, conjugate(column[k]), {k, below.end});
  }
  return -1;
}

}  // namespace lanewise::LANEWISE_NAMESPACE::bands
